"""Adds a column of compressed sort keys to a Parquet data set, a partition at a time, with Dask.

python examples/dask_parquet.py SOURCE TARGET COLUMN [COLUMN ...]
"""

import sys
from pathlib import Path

import dask.dataframe as dd

import alphafast as af

SAMPLE_ROWS = 50_000


def main(source, target, *columns):
    frame = dd.read_parquet(source)
    wanted = frame[list(columns)]
    sample = wanted.sample(frac=min(1, SAMPLE_ROWS / len(frame)), random_state=0).compute()
    # Train once: keys from two codecs do not sort together.
    codec = af.RowCodec.train(sample)
    frame.assign(key=wanted.map_partitions(codec.encode_table)).to_parquet(target)
    # Parquet's readers pass over a name that starts with an underscore.
    codec.save(Path(target, "_key.codec"))
    print(f"{codec} has the fingerprint {codec.fingerprint}")


if __name__ == "__main__":
    main(*sys.argv[1:])
