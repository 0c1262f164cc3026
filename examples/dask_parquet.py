"""Sorts a Parquet data set by several columns, with Dask.

python examples/dask_parquet.py SOURCE TARGET COLUMN [COLUMN:desc ...]

Dask shares rows among partitions by the first sort column alone, so one with few values leaves a
few huge partitions. One key for all the columns splits them evenly.
It is written too, with its codec, so that later rows can be merged in by it.
"""

import sys
from pathlib import Path

import dask.dataframe as dd

import alphafast as af

SAMPLE_ROWS = 50_000


def sort(frame, names, descending=()):
    wanted = frame[names]
    sample = wanted.sample(frac=min(1, SAMPLE_ROWS / len(frame)), random_state=0).compute()
    # Train once: keys from two codecs do not sort together.
    codec = af.RowCodec.train(sample, descending=descending, nulls_last=names)
    keyed = frame.assign(key=wanted.map_partitions(codec.encode_table))
    # This finds the cuts now. Left to to_parquet, that hangs a local cluster before Python 3.12.
    return keyed.sort_values("key").optimize(), codec


def main(source, target, *columns):
    # NumPy's types would turn integers into floats, and round them, wherever there is a null.
    frame = dd.read_parquet(source, dtype_backend="pyarrow")
    names = [column.removesuffix(":desc") for column in columns]
    descending = [name for name, column in zip(names, columns) if name != column]
    if "key" in frame.columns:
        sys.exit(f"{source} already has a column named key")
    ordered, codec = sort(frame, names, descending)
    ordered.to_parquet(target, write_index=False)
    # Parquet's readers pass over a name that starts with an underscore.
    codec.save(Path(target, "_key.codec"))


if __name__ == "__main__":
    if len(sys.argv) < 4:
        sys.exit(__doc__)
    main(*sys.argv[1:])
