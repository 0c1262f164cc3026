"""Tables as tools print them for the eye: in aligned columns, or between lines."""

import pytest

STRACE = """\
% time     seconds  usecs/call     calls    errors syscall
------ ----------- ----------- --------- --------- ----------------
 60.00    0.000600          12        50           read
 30.00    0.000300          10        31         4 openat
 10.00    0.000100          14         7           close
------ ----------- ----------- --------- --------- ----------------
100.00    0.001000          11        88         4 total
"""
COUNTS = [("and", 7), ("of", 31), ("the", 500)]


@pytest.mark.parametrize("options", [[], ["--symbol-column", "syscall"]])
@pytest.mark.parametrize(
    "text",
    [
        STRACE,
        STRACE.replace("0.001000          11", "0.001000            "),
        STRACE.replace(" 4 ", "   "),
    ],
)
def test_the_summary_of_strace(build, text, options):
    calls = [("close", 7), ("openat", 31), ("read", 50)]
    assert build(text, "--weight-column", "calls", *options) == calls
    assert build(text, "--weight-column", "% time", *options)[0] == ("close", 10)


@pytest.mark.parametrize("rule", [False, True])
@pytest.mark.parametrize("justify", [str.ljust, str.rjust])
@pytest.mark.parametrize(
    "rows",
    [
        ["word,typos,count,pages", "the,2,500,9", "of,,31,8", "and,1,7,3"],
        ["word,typos,count,pages", "the,,500,9", "of,1,31,", "and,,7,3"],
        ["word,typos,count,pages", "the,,500,9", "of,,31,8", "and,,7,3"],
        ["word,typos seen,count,page no", "the,2,500,9", "of,,31,8", "and,1,7,3"],
        ["word,remark,count,pages", "the,very common,500,9", "of,,31,8", "and,ok,7,3"],
        ["tag,word,count", "x,the,500", ",of,31", "y,and,7"],
    ],
)
def test_a_blank_cell_does_not_shift_its_neighbours(build, rows, justify, rule):
    rows = [row.split(",") for row in rows]
    widths = [max(map(len, column)) for column in zip(*rows)]
    rows[1:1] = [["-" * width for width in widths]] * rule
    assert build("".join("  ".join(map(justify, row, widths)) + "\n" for row in rows)) == COUNTS


def test_a_blank_cell_past_the_sample(build):
    rows = [f"w{i:03}x  {'' if i == 250 else 1:5}  {i + 9:5}      2\n" for i in range(300)]
    assert build("word   typos  count  pages\n" + "".join(rows))[250] == ("w250x", 259)


@pytest.mark.parametrize("wide", ["東京都  ", "東京都     "], ids=["by eye", "by count"])
def test_wide_characters_are_aligned_either_way(build, wide):
    text = f"word    typos  count  pages\n{wide}2      500    9\nof             31     8\n"
    assert build(text) == [("of", 31), ("東京都", 500)]


def test_a_short_row_that_is_out_of_line_is_noted(build):
    build("word  typos  count  pages\nthe 2 500 9\nof          31 8\nand   1  7 3\n")
    assert "line 3 is short and out of line" in build.messages


@pytest.mark.parametrize(
    "text",
    [
        # As pandas prints an index with a name, and a heading of two words.
        "      typos  count  pages\nword\nthe       2    500      9\nof        1     31      8\n"
        "and       1      7      3\n",
        "  word  word count\n0  the         500\n1   of          31\n2  and           7\n",
        # These headings are not above their columns.
        "      id word count\n7  the    500\n8  of      31\n9  and      7\n",
        "word count pages\nthe      500      9\nof        31      8\nand        7      3\n",
    ],
)
def test_headings_find_their_columns(build, text):
    assert build(text) == COUNTS


@pytest.mark.parametrize(
    "text",
    [
        "     size  count\n0   10 kg     50\n1  2 days      3\n",
        "         count       remark\nsize\n10 kg       50  very common\n2 days       3\n",
    ],
)
def test_an_unheaded_index_shows_where_cells_with_spaces_end(build, text):
    assert build(text) == [("10 kg", 50), ("2 days", 3)]


def test_a_column_that_is_all_blank_does_not_shift_the_headings(build):
    text = "item  typos  word count  remark\nr                    16  very common\n"
    assert build(text + "a                     3\n") == [("a", 3), ("r", 16)]


def test_a_quoted_heading_loses_its_quotes_where_columns_happen_to_line_up(build):
    text = 'item share "word count"\n2024-01-08 0.952 53\n2024-01-09 0.014 2\n'
    assert build(text, "--weight-column", "word count") == [("2024-01-08", 53), ("2024-01-09", 2)]


def test_counts_under_their_heading_are_not_the_rows_numbers(build):
    assert build("count word size\n3291 r 1 kB\n39 i 36 kB\n") == [("i", 39), ("r", 3291)]
    assert build(" count word\n0 328 fig\n1 9 kiwi\n") == [("fig", 328), ("kiwi", 9)]


def test_a_number_in_a_symbol_is_no_column(build):
    text = "first name  n     pages\nRoute 66    6781  173\nin          220   63\n"
    assert build(text) == [("Route 66", 6781), ("in", 220)]


ROWS = "│ the  │   500 │\n│ of   │    31 │\n│ and  │     7 │\n"
TOP = "┌──────┬───────┐\n│ word │ count │\n"
BOX = f"{TOP}├──────┼───────┤\n{ROWS}└──────┴───────┘\n"
DUCKDB = BOX.replace(TOP, f"{TOP}│ char │ int64 │\n")
POLARS = f"""\
shape: (3, 2)
{TOP}│ ---  │ ---   │
│ str  │ i64   │
╞══════╪═══════╡
{ROWS}└──────┴───────┘
""".replace(" │ ", " ┆ ")
RICH = f"┏━━━━━━┳━━━━━━━┓\n┃ word ┃ count ┃\n┡━━━━━━╇━━━━━━━┩\n{ROWS}└──────┴───────┘\n"
MYSQL = BOX.translate(str.maketrans("┌┬┐├┼┤└┴┘─│", "+++++++++-|")) + "3 rows in set (0.00 sec)\n"
PSQL = " word | count\n------+-------\n the  |   500\n of   |    31\n and  |     7\n(3 rows)\n"


@pytest.mark.parametrize("options", [[], ["--weight-column", "count"], ["--weight-column", "2"]])
@pytest.mark.parametrize(
    "text",
    [
        BOX,
        POLARS,
        DUCKDB,
        DUCKDB + "     3 rows\n",
        DUCKDB.replace("└──────┴───────┘", "├──────┴───────┤\n│ 3 rows       │\n└──────────────┘"),
        f"  Top 3 words\n{RICH}   as of 2025\n",
        "      ╷\n" + PSQL.replace("|", "│").replace("(3 rows)", "      ╵"),
        BOX.replace("│", "║").replace("─", "═"),
    ],
)
def test_a_table_drawn_with_box_characters(build, text, options):
    assert build(text, *options) == COUNTS


@pytest.mark.parametrize("symbol", ["|  ", "a|b", "|| ", "│  "])
@pytest.mark.parametrize("text", [BOX, MYSQL, PSQL])
def test_a_bar_that_is_out_of_line_is_part_of_its_cell(build, text, symbol):
    assert dict(build(text.replace("the", symbol))) == {symbol.strip(): 500, "of": 31, "and": 7}


@pytest.mark.parametrize(
    ("text", "symbol"),
    [
        ("| symbol | count |\n|---|---|\n| a | 3 |\n| \\| | 5 |\n", "|"),
        ("| symbol | count |\n|---|---|\n| a | 3 |\n| b\\|c | 5 |\n", "b|c"),
        ("count | symbol\n--:|:--\n3 | a\n5 | b \\| c\n", "b | c"),
        ("|symbol|count|\n|---|---|\n|a|3|\n|b\\|5|\n", "b\\"),
        ("symbol|count\na|3\nb\\|5\n", "b\\"),
        (" count | symbol\n-------+-------\n     3 | a\n     5 | |\n", "|"),
        (" count | symbol\n-------+-------\n     3 | a\n     5 | b | rare\n", "b"),
        ("symbol\tcount\tkind\na\t3\t│\n│\t5\t│\n", "│"),
        ("   | size | count\n---+------+------\n   | a    |     3\n   | b    |     5\n", "b"),
    ],
)
def test_bars_in_symbols_and_beside_them(build, text, symbol):
    assert build(text) == [("a", 3), (symbol, 5)]


def test_the_index_of_a_frame_in_markdown_is_no_symbol(build):
    text = "|    | size | count |\n|---:|---:|---:|\n|  0 |   10 | 5 |\n|  1 |   20 | 3 |\n"
    assert build(text) == [(10, 5), (20, 3)]


def test_what_printing_left_out_is_mentioned(build):
    assert "print the table in full" in build(POLARS.replace("of   ┆    31", "…    ┆     …"))
    assert dict(build(POLARS.replace("the ", "the…")))["the…"] == 500
    assert "line 7 has a cell that may have been cut short" in build.messages


@pytest.mark.parametrize("side", "|│")
def test_one_row_with_text_among_its_numbers_is_not_turned(build, side):
    assert build("| id | word | count |\n| 1 | to | 9 |\n".replace("|", side)) == [("to", 9)]


def test_sides_alone_are_symbols(build):
    assert build("│ 5\n║ 3\n") == [("│", 5), ("║", 3)]


def test_a_last_column_that_is_all_blank_keeps_its_heading(build):
    text = "key    pages     n    typos\nx         29    60\nfig       73     5\n"
    assert build(text) == [("fig", 5), ("x", 60)]
