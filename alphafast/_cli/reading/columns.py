"""Works out, from a table's sample, which columns hold the symbols and the numbers."""

import operator
import re
from collections.abc import Sequence
from itertools import islice, zip_longest
from typing import NamedTuple

from ..limits import check_limit
from .model import SAMPLE_ROWS, SYMBOL_HEADING, WEIGHTS, Reading, Role, Table
from .numerals import is_number
from .records import PAIRS

# Of a table with several rows. A spreadsheet has no more.
MAX_COLUMNS = 1 << 14
# Heads numbers that may come from the weights, but are not in proportion to them.
_DERIVED_WORDS = re.compile(r"\b(rank(s|ing)?|log(p|prob|freq|count)?|ln|(lo?g)\d\w*|zipf)\b")
_DERIVED, _LOGS = Role("", (_DERIVED_WORDS,)), re.compile("log.?count", re.I)
_ASIDE = re.compile(r"rank|id|index|no\.?|#|notes?|comments?|remarks?|cum.*", re.I)


class Form(NamedTuple):
    """Where the symbols and the numbers are. Columns count from 0."""

    numbers: int
    symbols: int | None
    width: int
    # Several tables stand side by side, each starting this many columns after the last.
    stride: int | None


class _Column:
    """What the sample shows of one."""

    def __init__(self, at: int, heading: str, cells: Sequence[str], is_unheaded: bool) -> None:
        self.at, self.heading, self.cells = at, heading, cells
        filled = list(filter(None, cells))
        self.numbers = sum(map(is_number, filled))
        self.is_numeric, self.is_text = 2 * self.numbers >= len(cells), self.numbers < len(filled)
        self.names_symbols = bool(SYMBOL_HEADING.fullmatch(heading))
        self.is_aside = bool(_ASIDE.fullmatch(heading)) or (is_unheaded and not self.is_text)
        self.is_filled = bool(filled) and (self.names_symbols or 2 * len(filled) >= len(cells))


def upright(table: Table, reading: Reading) -> Table:
    """Turns a lone row of numbers into a column. A header above it gives the symbols."""
    dialect, role, _ = reading
    if not table.sample:
        raise ValueError(f"the file holds no {role.noun}s")
    header = [name for i, name in enumerate(table.header) if i not in table.labels]
    row = [cell for i, cell in enumerate(table.sample[0]) if i not in table.labels]
    some = row[:MAX_COLUMNS]
    is_across = len(table.sample) == 1 and sum(map(is_number, some)) >= max(2, len(some) // 2 + 1)
    if not is_across or dialect.weight_column or dialect.symbol_column or table.delimiter == PAIRS:
        return table
    if is_paired := len(header) == len(row):
        is_labelled = header[0] == "" or not is_number(row[0])
        header, row, label = header[is_labelled:], row[is_labelled:], row[0]
        named = any(role.rank(heading) == 0 for heading in header)
        is_title = named and table.delimiter == " " and len(row) > 2
        is_record = len(row) == 2 or any(map(SYMBOL_HEADING.fullmatch, header))
        if not is_title and ((named and is_record) or not all(map(is_number, filter(None, row)))):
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
    dialect, width = reading.dialect, max(map(len, rows))
    check_limit(width, MAX_COLUMNS, "columns")
    pairs = enumerate(zip_longest(header[:MAX_COLUMNS], zip_longest(*rows, fillvalue="")))
    columns = [_Column(i, name or "", cells or (), name in ("", " ")) for i, (name, cells) in pairs]
    filled = [column for column in columns if column.is_filled]

    numbers = _stated("--weight-column", dialect.weight_column, header, width)
    named = None if dialect.symbol_column == "none" else dialect.symbol_column
    symbols = _stated("--symbol-column", named, header, width)
    if numbers is None:
        if not header and dialect.symbol_column is None:
            refuse_side_by_side(rows[0], "give --weight-column")
        # An index holds the numbers only if nothing else can.
        has_numbers = any(c.numbers for c in filled if c.at not in table.labels)
        allowed = [c for c in columns if not has_numbers or c.at not in table.labels]
        numbers = _number_column(allowed, symbols, reading)
    if dialect.symbol_column is None:
        symbols = _symbol_column([c for c in filled if c.at != numbers], table, reading)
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
    if reading.dialect.numbers_a_column():
        return None
    if not header and len(table.sample) == 1 and len(row) > 3:
        return 2 if list(map(is_number, row)) == [False, True] * (len(row) // 2) else None
    strides = range(2, min(len(header) - 1, 99))
    return next((k for k in strides if header[k:] == header[:-k] and any(header[:k])), None)


def _stated(option: str, value: str | None, header: list[str], width: int) -> int | None:
    if value is None:
        return None
    found = [i for i, heading in enumerate(header) if heading.casefold() == value.casefold()]
    # Aligned headings that are one space apart may have been joined.
    found = found or [i for i, h in enumerate(header) if value.casefold() in h.casefold().split()]
    if len(found) > 1:
        raise ValueError(f"{option} {value} is the heading of several columns; give a number")
    if found or (value.isdecimal() and 1 <= int(value) <= width):
        return found[0] if found else int(value) - 1
    known = f"; the headings are {', '.join(header)}" if header else ""
    raise ValueError(f"{option} {value} is neither a heading nor a column's number{known}")


def _number_column(columns: list[_Column], symbols: int | None, reading: Reading) -> int:
    role, filled = reading.role, [c for c in columns if c.is_filled and c.at != symbols]
    numeric = [c for c in filled if c.is_numeric]
    ranks = {c: rank for c in columns if (rank := role.rank(c.heading)) is not None}
    is_sole = len(ranks) == 1 and any(c.names_symbols and c.is_text for c in filled)
    if len(numeric) > 1 and (columns[0].at, columns[0].heading) == (0, "n") and not is_sole:
        ranks.pop(columns[0], None)  # the argument of a function, not a count
    ranks = {c: ranks[c] for c in numeric if c in ranks} or ranks
    # log_count may be a logarithm, which yields to other named columns, or a count of logs.
    logs = {c for c in ranks if _LOGS.match(c.heading) and "." not in "".join(c.cells)}
    ranks = {c: ranks[c] for c in ranks if c in logs or not _DERIVED.is_in([c.heading])} or ranks
    best = min(ranks.values(), default=None)
    choices = [c for c in ranks if ranks[c] == best] or numeric
    central = [c for c in filled if not c.is_aside]
    if not ranks and len(choices) == 2 and choices in (filled, central):
        # Two columns of numbers are a symbol and its weight, unless the header says otherwise.
        choices = [choices[choices[0].names_symbols >= choices[1].names_symbols]]
    if not ranks and len(choices) > 1:
        choices = [c for c in choices if not c.names_symbols and not c.is_aside]
    if len(choices) != 1:
        count = "several columns" if choices else "no column"
        raise ValueError(f"{count} could hold the {role.noun}s; give --weight-column")
    chosen, places = choices[0], list(map(str, range(max(3, len(choices[0].cells)) + 1)))
    is_counting = [cell.rstrip(".") for cell in chosen.cells] in (places[1:], places[:-1])
    is_rank = is_counting and not ranks and len(filled) > 1 and (chosen.heading or not chosen.at)
    if is_rank or _DERIVED.is_in([chosen.heading]) or _ASIDE.fullmatch(chosen.heading):
        name = repr(chosen.heading[:40]) if chosen.heading else "the rows' numbers"
        reading.notes.append(f"took {name} as the {role.noun}s; see --weight-column")
    return chosen.at


def _symbol_column(columns: list[_Column], table: Table, reading: Reading) -> int | None:
    # A named index holds the symbols, unless another column has a better claim.
    for index in (c for c in columns if [c.at] == list(table.labels)):
        rivals = (c.names_symbols or c.is_text > index.is_text for c in columns if c is not index)
        if len(columns) == 1 or (table.are_labels_named and not index.is_aside and not any(rivals)):
            return index.at
    if not table.are_labels_named:
        columns = [_Column(c.at, "", c.cells, True) if c.at in table.labels else c for c in columns]
    others = [c for c in columns if c.is_text or c.heading == "n" or not WEIGHTS.is_in([c.heading])]
    likely = [c for c in others if not c.is_aside] or others
    texts = [c for c in likely if c.is_text and c.cells.count("") < 2]
    choices = [c for c in likely if c.names_symbols] or texts or likely
    is_guess = len(choices) > 1
    if not choices and reading.role is WEIGHTS:
        # With nothing else to go by, a first column such as "frequency" is what was counted.
        firsts = [c for c in columns if c.at == 0 and WEIGHTS.rank(c.heading) == 0]
        choices, is_guess = [c for c in firsts if len(set(c.cells)) == len(c.cells)], True
    if choices and is_guess:
        reading.notes.append(f"took column {choices[0].at + 1} as the symbols; see --symbol-column")
    return choices[0].at if choices else None
