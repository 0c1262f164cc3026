"""Sorts a Parquet data set by several columns, with Dask.

python examples/dask_parquet.py SOURCE TARGET COLUMN [COLUMN:desc ...]

Dask shares rows among partitions by the first sort column alone, so one with few values leaves a
few huge partitions. One key for all the columns splits them evenly. It is not written out.
"""

import sys

import dask.dataframe as dd

import alphafast as af

SAMPLE_ROWS = 50_000
KEY = "_sort_key"


def sort(frame, names, descending=()):
    wanted = frame[names]
    sample = wanted.sample(frac=min(1, SAMPLE_ROWS / len(frame)), random_state=0).compute()
    # Train once: keys from two codecs do not sort together.
    codec = af.RowCodec.train(sample, descending=descending)
    keyed = frame.assign(**{KEY: wanted.map_partitions(codec.encode_table)})
    # This finds the cuts now. Left to to_parquet, that hangs a local cluster before Python 3.12.
    return keyed.sort_values(KEY).optimize().drop(columns=KEY)


def main(source, target, *columns):
    # NumPy's types would turn integers into floats, and round them, wherever there is a null.
    frame = dd.read_parquet(source, dtype_backend="pyarrow")
    names = [column.removesuffix(":desc") for column in columns]
    descending = [name for name, column in zip(names, columns) if name != column]
    sort(frame, names, descending).to_parquet(target, write_index=False)


if __name__ == "__main__":
    main(*sys.argv[1:])
