import bz2
import gzip
import io
from collections import Counter, OrderedDict, defaultdict
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from pprint import pformat

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alphafast._cli.reading import WEIGHTS, Dialect, Reading, read_column

CLEAN = {"a": 2400, "b": Decimal("12.5"), "é": 9}
BARE = {0: 24, 1: 12, 2: 9}
CSV = "symbol,weight\nb,12.5\na,2400\né,9\n"


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.mark.slow
@pytest.mark.parametrize(
    "content",
    [
        CSV,
        CSV.replace("\n", "\r\n"),
        CSV.replace("\n", "\r").rstrip(),
        CSV.replace(",", "\t"),
        CSV.replace(",", " | "),
        CSV.replace(",", "    "),
        CSV.replace(",", ", "),
        CSV.replace("\n", ",,\n,,,\n\n"),
        CSV.partition("\n")[2],
        *(CSV.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        "Letter counts, 2025\n\n" + CSV,
        "Letter counts 2025\n" + CSV.replace(",", " "),
        "# made in 2025\n" + CSV + "Total,2421.5\n",
        "sep=;\nZeichen;Anzahl\na;2.400\nb;12,5\né;9\n",
        "a;2\u202f400\nb;12,5\né;9\n",
        "a\t2'400\nb\t1.25E+01\né\t+9\n",
        '"a","2,400"\n"b","12.5"\n"é","9"\n',
        "a,240000%\nb,1250 %\né,900%\n",
        "id,Count,Letter,share,note\n1,2400,a,0.9,x\n2,12.5,b,0.05\n3,9,é,0.05,y\n",
        ",symbol,amount\n0,a,2400\n1,b,12.5\n2,é,9\n",
        "2400 a\n12.5 b\n9 é\n",
        "a,b,é\n2400,12.5,9\n",
        ",a,b,é\n0,2400,12.5,9\n",
        ",0\na,2400\nb,12.5\né,9\n",
        '"Var1" "Freq"\n"1" "a" 2400\n"2" "b" 12.5\n"3" "é" 9\n',
        "a: 2400\nb: 12.5\né: 9\n",
        "a = 2400\nb = 12.5\né = 9\n",
        "a=2400\nb=12.5\né=9\n",
        "a -> 2400\nb -> 12.5\né -> 9\n",
        "a=2400; b=12.5\né=9\n",
        "a:2400 b:12.5 é:9",
        "a 2400 b 12.5 é 9",
        "Counter({'a': 2400, 'b': 12.5, 'é': 9})\n",
        "k,n,,k.1,n.1\na,2400,,é,9\nb,12.5\n",
        "word,0\na,2400\nb,12.5\né,9\n",
        "   k  count\n2  a   2400\n0  b   12.5\n1  é      9\n\n[3 rows x 2 columns]\n",
        " k | count \n---+-------\n a |  2400\n b |  12.5\n é |     9\n(3 rows)\n\n",
        "+-+-+\n| k | n |\n+-+-+\n| a | 2400 |\n| b | 12.5 |\n| é | 9 |\n+-+-+\n3 rows in set\n",
        "a 2400\nb 12.5\né 9\nSource: the census of 2020\n",
        "a 2400\nb 12.5 (estimated)\né 9\n",
        CSV + "\nMade by us\n",
        CSV + "All,2421.5\n",
        CSV.encode("cp1252"),
        f"```csv\n{CSV}```\n",
        gzip.compress(CSV.encode("utf-16"), mtime=0),
        "'a',2400\n'b',12.5\n'é',9\n",
        "| letter | n |\n|---|--:|\n| a | 2400 |\n| b | 12.5 |\n| é | 9 |\n",
        "Table 1\nletter probability\na 2400\nb 12.5\né 9\n",
        "letter,count\nTotal,2421.5\na,2400\nb,12.5\né,9\n",
        "letter,share,cumulative count\na,2400,1\nb,12.5,2\né,9,3\n",
        '{"k": {"0": "a", "1": "b", "2": "é"}, "count": {"0": 2400, "1": 12.5, "2": 9}}',
        '{"columns": ["k", "n"], "index": [0, 1, 2], "data": [["a", 2400], ["b", 12.5], ["é", 9]]}',
        '{"b": 12.5, "a": 2400, "é": 9}',
        '[["b", 12.5], ["a", 2400], ["é", 9]]',
        '{"title": "x", "weights": {"b": 12.5, "a": 2400, "é": 9}}',
        '{"symbols": ["b", "a", "é"], "weights": [12.5, 2400, 9]}',
        '{"key": "a", "n": 2400}\n{"key": "b", "n": 12.5}\n{"n": 9, "key": "é"}\n',
    ],
)
def test_every_form_gives_the_clean_files_weights(build, content):
    assert build(content) == list(CLEAN.items())


@pytest.mark.parametrize(
    "content",
    [
        "24\n12\n9",
        "weight\n 24\n 12\n  9\n",
        "24,\n12,\n9,\n",
        "24 12 9",
        "My letter counts\n24 12 9",
        "count,percent\n24,53%\n12,27%\n9,20%\n",
        "n,f(n)\n0,24\n1,12\n2,9\n",
        "value,count,note\n0,24,ok\n1,12,high\n2,9,low\n",
        "rank,value,count\n1,2,9\n2,1,12\n3,0,24\n",
        "# count value\n24 0\n12 1\n9 2\n",
        "2400 %\n1200 %\n900 %\n",
        "24, 12, 9\n",
        "24,0;12,0;9,0",
        "[24, 12, 9]",
        npy([24, 12, 9]),
        npy(np.array([[24], [12], [9]], ">f4")),
    ],
)
def test_bare_numbers(build, content):
    assert build(content) == list(BARE.items())


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        (
            "      3  \n     12 a b\n12345678 c\n      1 \n",
            {"": 1, " ": 3, "a b": 12, "c": 12345678},
        ),
        ("      3 10\n     12 9\n", {9: 12, 10: 3}),
        ('count,symbol\n5,a\n3," "\n', {" ": 3, "a": 5}),
        ("symbol,count\n# of items,3\na,2\n", {"# of items": 3, "a": 2}),
        ("the,count,of\n5,2,9\n", {"count": 2, "of": 9, "the": 5}),
        ("a,1\n ,2\n", {" ": 2, "a": 1}),
        ("a 1\n  2\nb 3\n", {" ": 2, "a": 1, "b": 3}),
        ('\' \' 2\n"a b" 1\n" 4\n', {" ": 2, '"': 4, "a b": 1}),
        ('" a",1\na,2\n",",3\n"""",4\n"\n",5\n', {"\n": 5, " a": 1, '"': 4, ",": 3, "a": 2}),
        ("Rome 1\nNew York 2\nOslo 3\n", {"New York": 2, "Oslo": 3, "Rome": 1}),
        ("    Oslo 3\nNew York 2\n    Rome 1\n", {"New York": 2, "Oslo": 3, "Rome": 1}),
        ("{\n  'a,}': 1,\n  'b': 2,\n}\n", {"a,}": 1, "b": 2}),
        ("f([x]),3\ng([y]),4 (rare)\n", {"f([x])": 3, "g([y])": 4}),
        ("k:1,v:2,7\nk:2,v:3,9\n", {"k:1": 7, "k:2": 9}),
        ("[ 1\n# 2\n, 3\n; 4\na 5\n", {"#": 2, ",": 3, ";": 4, "[": 1, "a": 5}),
        ("10,5\n9,3\n-2,1\n", {-2: 1, 9: 3, 10: 5}),
        ("count,0\n2,7\n9,1\n", {2: 7, 9: 1}),
        ("b,0\na,0\nc,1\nd,2\n", {"a": 0, "b": 0, "c": 1, "d": 2}),
        ("2: 0\n0: 1\n7: 3\n", {0: 1, 2: 0, 7: 3}),
        ("10 5\n9.5 3\n", {"9.5": 3, "10": 5}),
        ("0,25\n0,5\n", {0: Decimal("0.25"), 1: Decimal("0.5")}),
        ("a,1.125\nb,2\n", {"a": Decimal("1.125"), "b": 2}),
        (
            "a 0.1000000000000000000000000000001\n",
            {"a": Decimal("0.1000000000000000000000000000001")},
        ),
        ("a 1/3\nb 2/3\n", {"a": "1/3", "b": "2/3"}),
    ],
)
def test_awkward_symbols_and_numbers(build, content, expected):
    assert build(content) == list(expected.items())


@pytest.mark.parametrize(
    ("content", "options", "expected"),
    [
        ("слово,1\n".encode("cp1251"), ["--encoding", "cp1251"], {"слово": 1}),
        ("a;1,200\nb;3\n", ["--decimal", "point"], {"a": 1200, "b": 3}),
        ("a\t1.200\nb\t3\n", ["--decimal", "comma"], {"a": 1200, "b": 3}),
        ("a;1.200\nb;3.400\n", ["--decimal", "comma"], {"a": 1200, "b": 3400}),
        ("a,1\r\nb,2\r\nmade by\r\nus\r\n", ["--skip-last", "2"], {"a": 1, "b": 2}),
        ("a 1,5\nb 2,5\n", ["--delimiter", "space"], {"a": 1.5, "b": 2.5}),
        ("1,200\n3,400\n", ["--delimiter", "comma"], {1: 200, 3: 400}),
        ("a,1,2\nb,3,4\n", ["--weight-column", "3"], {"a": 2, "b": 4}),
        ("1 234\n12 000\n", ["--delimiter", "none"], {0: 1234, 1: 12000}),
        ("12,5%\n50,0%\n", ["--delimiter", "none"], {0: 0.125, 1: 0.5}),
        ("Table 1\n\na 5\nb 2\n", ["--skip", "1"], {"a": 5, "b": 2}),
        ("1 a 5\n2 b 2\n", ["--weight-column", "3"], {"a": 5, "b": 2}),
        ("x,n/a\nb,1\n", ["--skip", "1"], {"b": 1}),
        ("Made in 2025\na 1\nb 2\n", ["--skip", "1"], {"a": 1, "b": 2}),
        ("weight,note\n1,ok\n2,ok\n", ["--symbol-column", "none"], {0: 1, 1: 2}),
    ],
)
def test_an_ambiguous_file_names_the_option_that_settles_it(build, content, options, expected):
    assert options[0] in build(content)
    assert build(content, *options) == list(expected.items())


@pytest.mark.slow
@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "found no weights"),
        ("a,1\nb,x\n", "line 2: the weight 'x' is not a number"),
        ('"a\n",1\nb,-1\n', "line 3: the weight '-1' is negative"),
        ("symbol,weight\napple,\nb,1\n", "line 2: the weight is missing"),
        ("letter,amount\napple,about 5\nb,1\n", "line 2: the weight 'about 5' is not"),
        ("weight\nabout 5\n1\n2\n", "line 2: the weight 'about 5' is not"),
        ("a,1\nb,2\na,3\n", "line 3: the symbol 'a' is already on line 1"),
        ("a,1\nb,1,234\nc,2\n", "line 2: 3 cells where 2"),
        ("a 1\nb 1 234\nc 2\n", "line 2: 'b 1 234' has several numbers"),
        ("a;1,5\nb;2.5\n", "line 2: the weight '2.5' does not have ','"),
        ("a,5%\nb,5\n", "line 2: the weight '5' has no % sign"),
        pytest.param("a,1\nb," + "9" * 10**6, "line 2: the weight '999", id="digits"),
        pytest.param("a," + "9" * 20_001, "more than the limit of 20,000 digits", id="limit"),
        ("a\t1\nb\t5 million\n", "line 2: the weight '5 million' is not"),
        ("a\t1\nb\t5 to 7\n", "line 2: the weight '5 to 7' is not"),
        ("word\na    5\n   ..\nz    1\nLength: 99, dtype: int64\n", "line 3: the weight"),
        ("é,1\n".encode() + b"\xe9a,2\n", "line 2: byte 0xe9 is not valid utf-8"),
        (b"\1\0\xfe\x93\7", "binary, in an unknown format"),
        (bz2.compress(CSV.encode()), "the file is bzip2"),
        (gzip.compress(CSV.encode(), mtime=0)[:-5], "gzip file is damaged"),
        ("a,1e999999999\n", "line 1: the weight '1e999999999' has an exponent"),
        ('{"a": 1, "a": 2}', "item 2: the symbol 'a' is already on item 1"),
        ('{"a": 1,\n"b" 2}', "line 2: not valid JSON"),
        pytest.param("[" * 10**5, "nested too deeply", id="nesting"),
        pytest.param("a,1\n" + "Note: x\n" * 10**5, "no column could hold", id="footers"),
        ("[1] 5 2 9\n", "line 1: not valid JSON"),
        (b"PK\3\4", "save it as CSV"),
        (npy([1.0, np.nan]), "position 1 is nan"),
        (npy([1, 2])[:-3], "not a usable .npy"),
        (npy(np.array([1], object)), "not a usable .npy"),
    ],
)
def test_errors_name_the_line_and_the_cause(build, content, message):
    assert message in build(content)


@pytest.mark.parametrize("content", ["apple,oops\nb,1\n", "1,5\n2,25\n", "a 1\nb 2\nTotal 3\n"])
def test_a_guess_is_never_silent(build, content):
    assert isinstance(build(content), list)
    assert "note:" in build.messages


@pytest.mark.parametrize(
    ("name", "options", "expected", "notes"),
    [
        ("pandas-groupby-size.csv", [], {9: 5, 10: 3, 11: 9}, ["'year,0' was taken as a heading"]),
        ("pairs-on-one-line.txt", [], {"A": 3, "B": 1, "C": 4}, []),
        ("side-by-side.csv", ["--weight-column", "count"], dict(zip("abcd", [4, 3, 2, 1])), None),
        ("side-by-side.csv", [], dict(zip("abcd", [4, 3, 2, 1])), None),
        ("weight-column.csv", ["--weight-column", "count"], {220: 50, 440: 7, 880: 2}, None),
        ("spaced-colon.txt", [], {"a": 5, "b": 1}, []),
        (
            "excel-us-1252.csv",
            [],
            {"café": 1200, "zebra": 41, "über": 35},
            ["1252", "1,200", "order"],
        ),
        ("pandas-series.csv", [], {0: 5, 1: 3, 2: 2, 3: 1}, []),
        ("printed-value-counts.txt", [], {"apple": 5, "café": 3, "fig": 1, "pear": 2}, None),
        ("short-rule.md", [], {"a": 5, "b": 1}, []),
        ("note-after-count.tsv", [], {"x": 90, "y": 5, "z": 3}, ["'rare' on line 2"]),
    ],
)
def test_files_that_were_misread(build, name, options, expected, notes):
    content = (Path(__file__).with_name("files") / name).read_bytes()
    assert build(content, *options) == list(expected.items())
    if notes is not None:
        assert all(
            note in line for note, line in zip(notes, build.messages.splitlines(), strict=True)
        )


def test_a_change_of_order_is_mentioned_unless_the_rows_go_by_weight(build):
    content = (Path(__file__).with_name("files") / "numbered-symbols.txt").read_bytes()
    assert build(content)[1] == ("x10", 20)
    assert "--keep-order" in build.messages
    for quiet in ([content, "--keep-order"], ["b,9\nc,5\na,1\n"], ["a,5\nb,9\nc,1\n"]):
        build(*quiet)
        assert build.messages == ""


def test_a_printed_frame_with_spaces_in_its_symbols(build):
    content = "       city  count\n0  New York      5\n1      Oslo      2\n"
    assert build(content) == [("New York", 5), ("Oslo", 2)]


def test_text_is_counted_across_blocks(build, monkeypatch):
    monkeypatch.setattr("alphafast._cli.reading.decoding._BLOCK", 3)
    text = "cabbage 🙂 café"
    assert build(text, "--text", "--keep-order") == [
        (c, text.count(c)) for c in dict.fromkeys(text)
    ]


def test_order_and_text(build):
    assert build("b 1\na 2\n", "--keep-order") == [("b", 1), ("a", 2)]
    assert build("ab\n🙂a".encode("utf-16"), "--text") == [("\n", 1), ("a", 2), ("b", 1), ("🙂", 1)]


@pytest.mark.slow
@settings(max_examples=1500)
@given(
    st.lists(st.sampled_from([*'ab10,;.\t "\n\n\r#[]{}:-%e/', "weight", "      1 "]), max_size=25)
)
def test_any_text_is_read_or_refused_cleanly(pieces):
    try:
        reading = Reading(Dialect(), WEIGHTS, [])
        symbols, (values, *_) = read_column("".join(pieces).encode(), "", reading, abs)
    except ValueError:
        return
    assert min(values) >= 0
    assert symbols is None or len(set(symbols.as_tuple)) == len(values)


@pytest.mark.slow
@given(
    st.lists(
        st.from_regex(r"[0-9]{1,25}(\.[0-9]{0,25})?([eE][-+]?[0-9]{1,2})?", fullmatch=True),
        min_size=2,
    )
)
def test_numbers_read_in_bulk_are_exact(cells):
    content = "".join(f"{i},{cell}\n" for i, cell in enumerate(cells)).encode()
    column = read_column(content, "", Reading(Dialect(delimiter=",", skip=0), WEIGHTS, []), abs)
    values, _, denominator = column.values
    assert [Fraction(value, denominator) for value in values.tolist()] == list(
        map(Fraction, map(Decimal, cells))
    )


@pytest.mark.parametrize("first", ["'", "a"])
@pytest.mark.parametrize(
    "printed",
    [
        dict,
        Counter,
        OrderedDict,
        pformat,
        dict.items,
        lambda counts: defaultdict(int, counts),
        lambda counts: defaultdict(lambda: 0, counts),
        lambda counts: pformat(defaultdict(int, counts)),
        lambda counts: f"FreqDist({counts})",
        lambda counts: f"Counter(\n    {counts}\n)",
        lambda counts: Counter(counts).most_common(),
        lambda counts: {np.str_(symbol): np.int64(n) for symbol, n in counts.items()},
        lambda counts: {symbol: Fraction(n) for symbol, n in counts.items()},
    ],
)
def test_what_python_prints_is_read_with_its_escapes(build, first, printed):
    symbols = [first, *'\n\t\\\xa0 :,(}é"', "\\n", "'\"", "x': 1, 'y", "np.int64(3)"]
    counts = {symbol: n for n, symbol in enumerate(symbols, 1)}
    assert build(f"{printed(counts)}\n") == sorted(counts.items())


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("{(1, 2): 1, (3, 4): 2}", "only text and numbers"),
        ("Counter({b'a': 1, b'b': 2})", "only text and numbers"),
        ("{'a': 1, '\\q': 2}", "only text and numbers"),
        ("[(('a', 'b'), 1), (('a', 'c'), 2)]", "nested value"),
        ("a: 1, b: 2,000, c: 3", "each pair needs one number"),
        ("a=1; b=; c=3", "each pair needs one number"),
        ("a: 1, b: many, c: 3", "each pair needs one number"),
        ("a  b\nx  p    1\n   q    2\ny  r    3\nName: count, dtype: int64", "several levels"),
        (
            "         n\none two   \nx   p    1\n    q    2\ny   r    3\n",
            "several levels",
        ),
    ],
)
def test_printed_data_is_refused_rather_than_half_read(build, content, message):
    assert message in build(content)


ABC = [("a", 4), ("b", 3), ("c", 2)]
WORDS = {'"A': 2, '"The': 1, "and": 4, 'end."': 3, "the": 9}


@pytest.mark.parametrize("form", ["{0}\t{1}\n", "{0},{1}\r\n", "{1}\t{0}\n"])
def test_stray_quotes_do_not_merge_rows(build, form):
    content = "".join(form.format(*pair) for pair in WORDS.items())
    assert "--quotes plain" in build(content)
    assert build(content, "--quotes", "plain") == list(WORDS.items())


def test_quotes_may_be_stated_either_way(build):
    assert build('"a,1\nb",2\nc,3\n', "--quotes", "csv") == [("a,1\nb", 2), ("c", 3)]
    content = '"Yes"\t2\nYes\t5\n"no\t1\nso\t3\n'
    assert "--quotes plain" in build(content)
    assert build(content, "--quotes", "plain") == [('"Yes"', 2), ('"no', 1), ("Yes", 5), ("so", 3)]


@pytest.mark.parametrize("rule", ["|---|---|---|", "+---+---+---+"])
def test_a_left_border_is_no_column(build, rule):
    content = f"| k | x | y |\n{rule}\n| a | 1 | 4 |\n| b | 5 | 3 |\n| c | 7 | 2 |\n"
    assert build(content, "--weight-column", "3", "--symbol-column", "1") == ABC
    assert "left out column 2 (x)" in build.messages


@pytest.mark.parametrize(
    "content",
    [
        "all,9\na,4\nb,3\nc,2\n",
        "k,n\na,4\nb,3\nc,2\nAll ages,9.05\n",
        "a,4\nGesamt,9\nb,3\nc,2\n",
        '{"all": 9, "a": 4, "b": 3, "c": 2}',
    ],
)
def test_a_total_by_another_name_is_mentioned(build, content):
    assert len(build(content)) == 4
    assert "is the sum of the others" in build.messages
    assert len(build(content.replace("9", "8"))) == 4
    assert "sum" not in build.messages


@pytest.mark.parametrize(
    "content", ["a 4  c 2\nb 3  d 1\n", "a 4  c 2\nb 3\n", "4 a  2 c\n3 b\n", "a,4,c,2\nb,3\n"]
)
def test_tables_side_by_side_need_headings(build, content):
    assert "side by side" in build(content)


@pytest.mark.parametrize("form", ["({},{})", "('{}', {})", "(u'{}', {})", "[{},{}]", "({}, {})"])
def test_printed_pairs(build, form):
    pairs = [(",", 1), ("a", 4), ("b c", 3), ("c,d", 2)]
    assert build("".join(form.format(*pair) + "\n" for pair in pairs)) == pairs


@pytest.mark.parametrize(
    "content",
    [
        '[{"symbol": "a", "weight": 4}, {"weight": 3}, {"symbol": "c", "weight": 2}]',
        '[["a", 4], [null, 3], ["c", 2]]',
        '[[4, "a"], [3], [2, "c"]]',
    ],
)
def test_a_null_symbol_is_not_the_empty_one(build, content):
    assert "item 2: the symbol is missing" in build(content)
    assert build('[["a", 4], ["", 3]]') == [("", 3), ("a", 4)]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("size", [17, 18, 19])
def test_a_character_may_straddle_the_blocks_of_a_stream(build, monkeypatch, encoding, size):
    monkeypatch.setattr("alphafast._cli.sources._BLOCK_BYTES", size)
    text = "plain words\n" * 9 + "café – 5 €\n" * 9
    content = ("\ufeff" * (encoding == "utf-16-be") + text).encode(encoding)
    assert build(content, "--text") == sorted(Counter(text).items())
    assert "line 19: byte 0x81" in build(text.encode("cp1252") + b"\x81", "--text")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("(a,4,1)\n(b,3,2)\n", "left out column"),
        ('n\n4\n""\n2\n', "no weight just after line 2"),
        ("a,40\nb,30\nc,20\nTotal,90\nAverage,30\n", "remove it if it is a total"),
        ("a,33.3\nb,33.3\nc,33.3\n合計,100\n", "remove it if it is a total"),
        ('[{"symbol": "a", "n": 4}, {"n": 3}, {"n": 2}]', "item 2: the symbol is missing"),
        ("word,count\na,4\nb,3\nword,count\nc,2\nd,1\n", "line 4: the weight 'count'"),
        ('"A\t2\nend."\t3\nthe\t9\nx\t1\n', "--quotes plain"),
    ],
)
def test_what_may_be_misread_is_not_passed_over(build, content, words):
    build(content)
    assert words in build.messages


@pytest.mark.parametrize(("left", "right"), [("  | ", " |"), ("| ", "")])
def test_an_indented_or_open_border(build, left, right):
    rows = ["k | x | y", "--- | --- | ---", "a | 1 | 4", "b | 5 | 3", "c | 7 | 2"]
    assert build("".join(f"{left}{row}{right}\n" for row in rows), "--weight-column", "3") == ABC


def test_only_real_rows_and_values_count_against_the_limits(build, monkeypatch):
    monkeypatch.setattr("alphafast._cli.reading.body.MAX_ROWS", 2)
    monkeypatch.setattr("alphafast._cli.reading.json_table.MAX_CELLS", 4)
    # Each Gujarati letter has the byte of a line end in UTF-16.
    assert build("કક\t1\n\n\n\nખખ\t2\n".encode("utf-16")) == [("કક", 1), ("ખખ", 2)]
    assert build('{"a,:,\\",[": 1, "b,\',": 2}') == [('a,:,",[', 1), ("b,',", 2)]
    for more in "a,1\nb,2\nc,3\n", '{"a": 1, "b": 2, "c": 3}':
        assert "--no-limits lifts it" in build(more)
        assert build(more, "--no-limits") == [("a", 1), ("b", 2), ("c", 3)]


def test_a_column_number_in_a_bordered_table_is_explained(build):
    text = "| s | n | m |\n|---|---|---|\n| a | 5 | 1 |\n| b | 1 | 9 |\n"
    assert build(text, "--weight-column", "3") == [("a", 1), ("b", 9)]
    assert "inside the table's left border" in build.messages


@pytest.mark.parametrize("more", ["", " x |"])
def test_a_column_number_counts_the_border_if_only_that_finds_weights(build, more):
    text = f"| s | n |{more}\n|---|---|\n| a | 5 |{more}\n| b | 1 |{more}\n"
    assert build(text, "--weight-column", "3", "--symbol-column", "2") == [("a", 5), ("b", 1)]
    assert "from the table's left border" in build.messages


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_json_lines_with_any_line_ends(build, end):
    text = f'{{"word": "fig", "count": 3}}{end}{{"word": "pear", "count": 12}}{end}'
    assert build(text) == [("fig", 3), ("pear", 12)]


LETTERS = {chr(ord("A") + i): 900 - 7 * i for i in range(50)}


@pytest.mark.parametrize("kind", [dict, Counter, pformat, lambda counts: [*counts.items()]])
@pytest.mark.parametrize(
    ("form", "options"),
    [
        ("Letters seen\n{}\n", []),
        ("Top 50\n{}\n", ["--skip=1"]),
        ("{}\nDone\n", []),
        ("{};\n", []),
        ("We found {}.\n", []),
        ("counts = {}\n", []),
        ("In [3]: counts\nOut[3]: {}\n", []),
        ("Top 50:\n{}\nDone in 3 s\n", []),
    ],
)
def test_a_printed_mapping_among_other_text(build, kind, form, options):
    assert build(form.format(kind(LETTERS)), *options) == list(LETTERS.items())


@pytest.mark.parametrize("pair", ["'k{}': 1, ", "\"k'{}'\": 1, "])
def test_pairs_that_end_badly_are_not_matched_in_every_way(build, pair):
    # There are 2^99 ways, so this would never end.
    line = "{" + "".join(map(pair.format, range(99))) + "::"
    assert isinstance(build(f"{line}\n{line}\n"), str)


@pytest.mark.parametrize("form", ["{!r}\t{}\n", "{!r}: {}\n", "{!r},{}\n"])
@pytest.mark.parametrize("odd", ["'", "it's", "\n", "\\", " "])
def test_symbols_that_repr_wrote(build, form, odd):
    counts = {"e": 50, "t": 22, "z": 1, odd: 7}
    assert build("".join(form.format(*row) for row in counts.items())) == sorted(counts.items())


@pytest.mark.parametrize("form", ["{}: {}\n", "{} = {}\n", "{} -> {}\n"])
def test_a_space_among_labelled_counts(build, form):
    counts = {"e": 50, " ": 31, "t": 22, "b": 7}
    assert build("".join(form.format(*row) for row in counts.items())) == sorted(counts.items())


@pytest.mark.parametrize("other", [" d", " n"])
def test_uniq_keeps_spaces_beside_a_symbol_that_looks_like_a_number(build, other):
    counts = {"en": 40, "n ": 30, other: 20, " 1": 9}
    assert build("".join(f"{n:7} {s}\n" for s, n in counts.items())) == sorted(counts.items())


@pytest.mark.parametrize("heading", ["freq_rank", "log_freq", "Log10 count"])
def test_a_rank_or_logarithm_is_the_weight_only_with_a_note(build, heading):
    assert build(f"word,n,{heading}\nof,31,2\nthe,500,1\n") == [("of", 31), ("the", 500)]
    assert build(f"{heading},word\n2,of\n1,the\n") == [("of", 2), ("the", 1)]
    assert "--weight-column" in build.messages


@pytest.mark.parametrize("start", [0, 1])
@pytest.mark.parametrize(
    ("header", "form"), [("", "{0},{1}"), ("", "{0}. {1}"), ("word,place\n", "{1},{0}")]
)
def test_the_rows_numbers_are_the_weights_only_with_a_note(build, header, form, start):
    for step in 1, 2:
        rows = [(start + step * i, word) for i, word in enumerate(["and", "of", "the", "to"])]
        assert len(build(header + "\n".join(form.format(*row) for row in rows))) == 4
        assert ("--weight-column" in build.messages) == (step == 1)


def test_pandas_json_by_index_with_any_headings(build):
    assert build('{"0":{"s":"a","n":5},"1":{"s":"b","n":1}}') == [("a", 5), ("b", 1)]


@pytest.mark.parametrize("symbols", [["-", "e:"], ["->", ":", "="], ["->", "=>"]])
def test_symbols_that_only_look_like_separators(build, symbols):
    assert build("".join(f"{symbol} 5\n" for symbol in symbols)) == [(s, 5) for s in symbols]


def test_a_count_of_logs_beats_a_column_that_names_no_weight(build):
    assert build("level,log_count,size\ninfo,50,7\nwarn,3,9\n") == [("info", 50), ("warn", 3)]


def test_a_count_of_logs_is_told_from_a_logarithm_by_having_no_point(build):
    assert build("level,log_count,share\ninfo,9,0.9\nwarn,1,0.1\n") == [("info", 9), ("warn", 1)]
    assert build("word,log_count,n\nof,1.5,31\nthe,2.7,500\n") == [("of", 31), ("the", 500)]


def test_quoted_paths_keep_their_backslashes_and_escapes_get_a_note(build):
    assert build("'C:\\new',5\n'C:\\temp',3\n") == [("C:\\new", 5), ("C:\\temp", 3)]
    assert build("'\\n',5\n'a',3\n") == [("\n", 5), ("a", 3)]
    assert "Python's escapes" in build.messages


def test_text_with_several_blanks_is_not_the_symbols(build):
    text = "size,count,kind\n2,26,ok\n8,9,\n5,1,rare\n3,4,\n"
    assert build(text) == [(2, 26), (3, 4), (5, 1), (8, 9)]
    assert "--symbol-column" in build.messages


def test_a_first_column_n_counts_the_words_beside_it(build):
    assert build("n,pages,word\n4,9,of\n37,0,the\n") == [("of", 4), ("the", 37)]


def test_remarks_are_not_the_symbols(build):
    assert build("size,count,remark\n2,26,ok\n8,9,\n") == [(2, 26), (8, 9)]
