"""RowCodec against DuckDB's sort keys, on one thread."""

import duckdb
import numpy as np
import pyarrow as pa
import pytest

import alphafast as af


def geoip(data_file):
    lines = data_file("geoip").read_text().splitlines()
    starts, _, countries = zip(*(line.split(",") for line in lines if line[0] != "#"))
    return pa.table({"country": countries, "start": list(map(int, starts))}), ["start"]


def unicode_data(data_file):
    lines = data_file("unicode-data").read_text().splitlines()
    codes, names, categories = zip(*(line.split(";")[:3] for line in lines))
    return pa.table(
        {"category": categories, "name": names, "code": [int(c, 16) for c in codes]}
    ), []


@pytest.mark.parametrize(("name", "read"), [("IPv4 ranges", geoip), ("Unicode", unicode_data)])
def test_against_duckdb(name, read, data_file, race, report):
    table, descending = read(data_file)
    orders = {c: "descending" if c in descending else "ascending" for c in table.column_names}
    table, in_sample = table.sort_by(list(orders.items())), np.arange(len(table)) % 10 == 5
    codec = af.RowCodec.train(table.filter(in_sample), descending=descending)
    rest = table.filter(~in_sample)
    keys, rows = codec.encode_table(rest), list(zip(*rest.to_pydict().values()))
    assert keys.to_pylist() == sorted(keys.to_pylist())

    # The peer reads its own table, and gives Arrow as we do.
    database = duckdb.connect(config={"threads": 1})
    database.from_arrow(rest).create("t")
    parts = (f"{c}, '{'DESC' if c in descending else 'ASC'} NULLS FIRST'" for c in orders)
    query = f"SELECT create_sort_key({', '.join(parts)}) FROM t"
    encode, peer, decode, one_by_one = race(
        lambda: codec.encode_table(rest),
        lambda: database.sql(query).to_arrow_table(),
        lambda: codec.decode_table(keys),
        lambda: list(map(codec.encode, rows)),
    )
    theirs, ours = (
        sum(map(len, column.to_pylist())) / len(rest)
        for column in (database.sql(query).to_arrow_table()[0], keys)
    )
    cells = {
        "DuckDB, bytes a key": theirs,
        "RowCodec, bytes a key": ours,
        "times smaller": theirs / ours,
        "file, kB": len(codec.to_bytes()) / 1000,
        "tables, kB": codec.nbytes / 1000,
        "`encode_table`, times as long as DuckDB": encode / peer,
        "`encode_table`, ns a row": encode * 1e9 / len(rest),
        "`decode_table`, ns a row": decode * 1e9 / len(rest),
        "`encode` of one tuple, ns": one_by_one * 1e9 / len(rest),
    }
    for row, value in cells.items():
        report("Rows", row, {name: value})
