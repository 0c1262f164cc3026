"""Saved codes over times, addresses and the like."""

import json
from datetime import date, datetime, time, timedelta, timezone
from ipaddress import ip_address, ip_interface, ip_network
from uuid import UUID
from zoneinfo import ZoneInfo, available_timezones

import numpy as np
import pytest
from backends import run_python
from released import GOLDEN
from test_stored import sealed_code

import alphafast as af
from alphafast._cli import main
from alphafast.variations import AIFVCode, aifv

SYMBOLS = [
    date(2024, 2, 29),
    datetime.max,
    datetime(2024, 1, 1, tzinfo=timezone.utc),
    datetime(2024, 1, 1, tzinfo=timezone(-timedelta(hours=5, seconds=1))),
    time(1, 2, 3, 4),
    time(1, tzinfo=timezone.utc),
    timedelta.min,
    timedelta.max,
    UUID(int=2**127 + 5),
    ip_address("192.0.2.1"),
    ip_address("fe80::1%2"),
    ip_network("2001:db8::/32"),
    ip_interface("192.0.2.1/24"),
    np.datetime64(2**63 - 1, "ns"),
    np.datetime64("2023-05"),
    np.timedelta64(-3, "25s"),
    ("a", (date.min, 2**70)),
]


def loaded_symbol(stored, version=2):
    fields = {"format": "alphafast-code", "version": version, "lengths": [1], "symbols": [stored]}
    return af.Code.from_bytes(sealed_code(fields).encode()).symbols[0]


def test_golden_files():
    code = af.optimal_code(range(len(SYMBOLS)), symbols=SYMBOLS)
    loaded = af.Code.load(GOLDEN / "code-v2.json")
    assert repr(loaded.symbols) == repr(tuple(SYMBOLS))
    assert [loaded[symbol] for symbol in SYMBOLS] == code.codewords()
    assert code.to_bytes() == (GOLDEN / "code-v2.json").read_bytes()
    trees = aifv({date(2024, 1, 1): 9, date(2024, 1, 2): 1}).code
    assert AIFVCode.load(GOLDEN / "aifv-v2.json") == trees
    assert trees.to_bytes() == (GOLDEN / "aifv-v2.json").read_bytes()


@pytest.mark.parametrize("fold", [0, 1])
def test_a_zone_is_kept_where_the_clocks_change(fold):
    if "Europe/Oslo" not in available_timezones():
        pytest.skip("needs the database of time zones")
    zone = ZoneInfo("Europe/Oslo")
    times = [datetime(2024, *day, 2, 30, tzinfo=zone, fold=fold) for day in [(3, 31), (10, 27)]]
    code = af.optimal_code(dict.fromkeys(times, 1))
    assert repr(af.Code.from_bytes(code.to_bytes()).symbols) == repr(tuple(times))


@pytest.mark.parametrize("zone", ["Nowhere/Known", "Europe", "../zone", "Asia/Tokyo", "\0"])
def test_the_offset_stands_in_for_a_zone_that_is_unknown_or_disagrees(zone):
    found = loaded_symbol({"datetime": ["2024-01-01T01:00:00+01:00", zone]})
    assert found == datetime(2024, 1, 1, tzinfo=timezone.utc)


@pytest.mark.parametrize(
    "stored",
    [
        {"date": "2024-01-01"},
        {"date": ["2024-02-30"]},
        {"datetime": ["2024-01-01"]},
        {"timedelta": [10**10, 0, 0]},
        {"timedelta": [0.5, 0, 0]},
        {"timedelta": [True, 0, 0]},
        {"uuid": [5]},
        {"ip_address": [5]},
        {"ip_network": ["192.0.2.1/24"]},
        {"datetime64": [1, "s", 0]},
        {"datetime64": [1, "s/0", 1]},
        {"timedelta64": [2**63, "s", 1]},
        {"eval": ["1"]},
    ],
    ids=str,
)
def test_bad_parts_are_refused(stored):
    with pytest.raises(ValueError, match="damaged"):
        loaded_symbol(stored)


def test_version_1_has_no_such_tags():
    with pytest.raises(ValueError, match="damaged: missing or unknown 'date'"):
        loaded_symbol({"date": ["2024-01-01"]}, 1)


def test_the_command_line_spells_them(tmp_path, capsys):
    path = str(tmp_path / "saved")
    af.optimal_code({timedelta(-1): 1, timedelta(2): 3}).save(path)
    assert main(["build", path, "--format", "json"]) == 0
    assert json.loads(capsys.readouterr().out)["symbols"] == ["-1 day, 0:00:00", "2 days, 0:00:00"]
    assert main(["build", path, "--format", "csv"]) == 0
    assert '"\'-1 day, 0:00:00",1,1,0' in capsys.readouterr().out
    path = str(GOLDEN / "code-v2.json")
    for form in "table", "json", "csv", "dot", "svg", "code", "c":
        assert main(["build", path, "--format", form]) == 0
    assert main(["check", path, path]) == main(["explain", path]) == 0


@pytest.mark.slow
def test_only_pandas_symbols_need_pandas():
    result = run_python(f"""
import sys, alphafast as af
from alphafast._cli import main
af.Code.load({str(GOLDEN / "code-v2.json")!r}).to_bytes()
print("pandas" in sys.modules)
sys.modules["pandas"] = None
print(main(["build", {str(GOLDEN / "code-v2-pandas.json")!r}]))
""")
    assert result.stdout == "False\n2\n"
    assert "loading it needs pandas" in result.stderr
