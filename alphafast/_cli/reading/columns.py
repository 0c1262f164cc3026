"""Works out, from a table's sample, which columns hold the symbols and the numbers."""

import operator
import re
from itertools import islice, zip_longest

from ..limits import check_limit
from .model import SAMPLE_ROWS, SYMBOL_HEADING, WEIGHTS, Form, Reading, Table
from .numerals import is_number
from .records import PAIRS

# Of a table with several rows. A spreadsheet has no more.
MAX_COLUMNS = 1 << 14
# Heads numbers that may come from the weights, but are not in proportion to them.
_DERIVED = re.compile(r"(?<![a-z])(rank|log|ln)(?![a-z])", re.I)
_ASIDE = re.compile(r"rank|id|index|no\.?|#|notes?|comments?|cum.*", re.I)


def upright(table: Table, reading: Reading) -> Table:
    """Turns a lone row of numbers into a column. A header above it gives the symbols."""
    dialect, role, _ = reading
    if not table.sample:
        raise ValueError(f"the file holds no {role.noun}s")
    header, row = (
        [cell for i, cell in enumerate(cells) if i not in table.labels]
        for cells in (table.header, table.sample[0])
    )
    some = row[:MAX_COLUMNS]
    is_across = len(table.sample) == 1 and sum(map(is_number, some)) >= max(2, len(some) // 2 + 1)
    if not is_across or dialect.weight_column or dialect.symbol_column or table.delimiter == PAIRS:
        return table
    is_paired = False
    if len(header) == len(row):
        is_labelled = header[0] == "" or not is_number(row[0])
        header, row, label = header[is_labelled:], row[is_labelled:], row[0]
        named = any(role.rank(heading) == 0 for heading in header)
        is_title = named and table.delimiter == " " and len(row) > 2
        if named and not is_title and (len(row) == 2 or any(map(SYMBOL_HEADING.fullmatch, header))):
            return table
        if is_labelled:
            reading.notes.append(f"left out the row's label {label[:40]!r}")
        is_paired = not is_title
    columns = [header, row] if is_paired else [row]
    if header and not is_paired:
        reading.notes.append(f"left out the title {' '.join(header)[:40]!r}")
    (place,) = [place for places, _ in table.blocks for place in places]
    header, blocks = ["symbol", role.noun] * is_paired, [([place] * len(row), columns)]
    sample = list(map(list, islice(zip(*columns), SAMPLE_ROWS)))
    return table._replace(header=header, sample=sample, blocks=blocks, labels=(), ranks_in=None)


def find_form(table: Table, reading: Reading) -> Form:
    if table.delimiter == PAIRS:
        return Form(numbers=1, symbols=0, width=2, stride=2)
    stride = _find_stride(table, reading)
    header, rows = table.header[:stride], [row[:stride] for row in table.sample]
    check_limit(max(map(len, rows)), MAX_COLUMNS, "columns")
    every = dict(enumerate(map(list, zip_longest(*rows, fillvalue=""))))
    filled = {i: cells for i, cells in every.items() if 2 * sum(map(bool, cells)) >= len(rows)}
    headings = dict(enumerate(header + [None] * (len(every) - len(header))))
    filled |= {
        i: c for i, c in every.items() if any(c) and SYMBOL_HEADING.fullmatch(headings[i] or "")
    }

    dialect = reading.dialect
    numbers = _stated("--weight-column", dialect.weight_column, header, len(every))
    symbols = None
    if dialect.symbol_column != "none":
        symbols = _stated("--symbol-column", dialect.symbol_column, header, len(every))
    if numbers is None:
        # An index holds the numbers only if nothing else can.
        has_numbers = any(
            any(map(is_number, c)) for i, c in filled.items() if i not in table.labels
        )
        barred = table.labels if has_numbers else ()
        others = {i: c for i, c in filled.items() if i != symbols and i not in barred}
        named = {i: heading for i, heading in headings.items() if i not in barred}
        if not header and dialect.symbol_column is None:
            refuse_side_by_side(rows[0], "give --weight-column")
        numbers = _number_column(others, named, reading)
    if dialect.symbol_column is None:
        others = {i: c for i, c in filled.items() if i != numbers}
        symbols = _index_column(table, others, headings)
        if symbols is None:
            headings |= {} if table.are_labels_named else dict.fromkeys(table.labels, "")
            symbols = _symbol_column(others, headings, reading)
    return Form(numbers, symbols, len(header) or min(map(len, rows)), stride)


def refuse_side_by_side(cells: list[str], otherwise: str) -> None:
    """With no header, these look like one table that has more columns."""
    kinds = list(map(is_number, cells[:MAX_COLUMNS]))
    if len(kinds) > 3 and len(kinds) % 2 == 0 and all(map(operator.ne, kinds, kinds[1:])):
        raise ValueError(
            f"{' '.join(cells[:6])[:40]!r} may be tables side by side; if so, put one under the "
            f"other, and if not, {otherwise}"
        )


def _find_stride(table: Table, reading: Reading) -> int | None:
    """Headings that repeat, or one line on which symbols and numbers take turns."""
    header, row = [re.sub(r"\.\d$", "", h).casefold() for h in table.header], table.sample[0]
    if any(
        (stated or "").isdecimal()
        for stated in (reading.dialect.symbol_column, reading.dialect.weight_column)
    ):
        return None
    if not header and len(table.sample) == 1 and len(row) > 3 and len(row) % 2 == 0:
        return 2 if list(map(is_number, row)) == [False, True] * (len(row) // 2) else None
    strides = range(2, min(len(header) - 1, 99))
    return next((k for k in strides if header[k:] == header[:-k] and any(header[:k])), None)


def _stated(option: str, value: str | None, header: list[str], width: int) -> int | None:
    headings = [heading.casefold() for heading in header]
    if value is None:
        return None
    if headings.count(value.casefold()) > 1:
        raise ValueError(f"{option} {value} is the heading of several columns; give a number")
    if value.casefold() in headings:
        return headings.index(value.casefold())
    if value.isdecimal() and 1 <= int(value) <= width:
        return int(value) - 1
    known = f"; the headings are {', '.join(header)}" if header else ""
    raise ValueError(f"{option} {value} is neither a heading nor a column's number{known}")


def _is_aside(heading: str | None, cells: list[str]) -> bool:
    return bool(_ASIDE.fullmatch(heading or "")) or (heading == "" and all(map(is_number, cells)))


def _number_column(
    columns: dict[int, list[str]], headings: dict[int, str | None], reading: Reading
) -> int:
    role = reading.role
    numeric = [i for i, cells in columns.items() if 2 * sum(map(is_number, cells)) >= len(cells)]
    ranks = {i: rank for i, h in headings.items() if (rank := role.rank(h or "")) is not None}
    if len(numeric) > 1 and headings.get(0) == "n":
        ranks.pop(0, None)  # the argument of a function, not a count
    ranks = {i: rank for i, rank in ranks.items() if i in numeric} or ranks
    # log_count may be a logarithm or a count of logs, so it only yields to other named columns.
    ranks = {
        i: rank for i, rank in ranks.items() if not _DERIVED.search(headings[i] or "")
    } or ranks
    choices = [i for i, rank in ranks.items() if rank == min(ranks.values())] or numeric
    named = [i for i in choices if SYMBOL_HEADING.fullmatch(headings[i] or "")]
    central = [i for i in columns if not _is_aside(headings[i], columns[i])]
    if not ranks and len(choices) == 2 and choices in (list(columns), central):
        # Two columns of numbers are a symbol and its weight, unless the header says otherwise.
        return choices[0] if named == choices[1:] else choices[1]
    if not ranks and len(choices) > 1:
        choices = [i for i in choices if i not in named and i in central]
    if len(choices) != 1:
        count = "several columns" if choices else "no column"
        raise ValueError(f"{count} could hold the {role.noun}s; give --weight-column")
    if _DERIVED.search(heading := headings[choices[0]] or ""):
        reading.notes.append(f"took {heading[:40]!r} as the {role.noun}s; see --weight-column")
    return choices[0]


def _index_column(
    table: Table, columns: dict[int, list[str]], headings: dict[int, str | None]
) -> int | None:
    """A named index holds the symbols, unless another column has a better claim."""
    if len(table.labels) != 1 or (index := table.labels[0]) not in columns:
        return None
    is_text = {i: not all(map(is_number, cells)) for i, cells in columns.items()}
    has_rival = any(
        SYMBOL_HEADING.fullmatch(headings[i] or "") or is_text[i] > is_text[index]
        for i in columns
        if i != index
    )
    is_meant = table.are_labels_named and not _is_aside(headings[index], columns[index])
    return index if len(columns) == 1 or (is_meant and not has_rival) else None


def _symbol_column(
    columns: dict[int, list[str]], headings: dict[int, str | None], reading: Reading
) -> int | None:
    numeric = [i for i, cells in columns.items() if all(map(is_number, cells))]
    ranks = {i: WEIGHTS.rank(headings[i] or "") for i in numeric if headings[i] != "n"}
    others = [i for i in columns if ranks.get(i) is None]
    likely = [i for i in others if not _is_aside(headings[i], columns[i])] or others
    named = [i for i in likely if SYMBOL_HEADING.fullmatch(headings[i] or "")]
    choices = named or [i for i in likely if i not in numeric] or likely
    # With nothing else to go by, a first column such as "frequency" is what was counted.
    is_last_resort = (
        not choices
        and ranks.get(0) == 0
        and reading.role is WEIGHTS
        and len(set(columns[0])) == len(columns[0])
    )
    if len(choices) > 1 or is_last_resort:
        choices = choices or [0]
        reading.notes.append(f"took column {choices[0] + 1} as the symbols; see --symbol-column")
    return next(iter(choices), None)
