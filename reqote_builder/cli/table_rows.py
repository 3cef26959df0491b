"""Requests from a spreadsheet that was saved as text."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import islice, zip_longest
from typing import Any, TextIO

from ..problems import Problem, ReqoteError, Rule
from .cells import cell_value
from .columns import Column, unknown_header
from .rows import Row, lines

_DELIMITERS = ";\t,|"
_LINES_ABOVE = 100  # how far down the header may stand


def table_rows(text: TextIO, *, convert: bool) -> Iterator[Row]:
    """Number the rows as the spreadsheet shows them. Without `convert` they stay empty."""
    top = list(islice(lines(text), _LINES_ABOVE))
    declared = re.fullmatch(r'"?sep=(.)"?[;,\t]*\n?', top[0], re.IGNORECASE)
    skipped = 1 if declared else 0
    delimiter, header_number = _find_header(top[skipped:], declared[1] if declared else _DELIMITERS)
    text.seek(0)
    source = islice(lines(text), skipped, None)
    reader = csv.reader(source, delimiter=delimiter, skipinitialspace=True, strict=True)
    columns: list[Column | None] = []
    number = 0
    try:
        for number, cells in enumerate(reader, 1):
            if number == header_number:
                columns = _columns(cells)
            elif columns and "".join(cells).strip():
                yield _row(number, cells if convert else [], columns, delimiter != ",")
    except csv.Error as error:
        raise ReqoteError(
            f"row {number + 1} is no valid CSV ({error}). Check its quotes."
        ) from None


def _find_header(top: Sequence[str], delimiters: str) -> tuple[str, int]:
    """Return the delimiter and the row that give the most known columns."""
    best, most = None, 0
    for delimiter in delimiters:
        with suppress(csv.Error, ValueError):
            rows = csv.reader(top, delimiter=delimiter, skipinitialspace=True)
            for number, cells in enumerate(rows, 1):
                if (known := sum(bool(Column.named(cell)) for cell in cells[:1000])) > most:
                    best, most = (delimiter, number), known
    if best is None:
        raise ReqoteError(
            "it is no JSON, and has no header with columns such as location, start or contact.name."
        )
    return best


def _columns(headers: Sequence[str]) -> list[Column | None]:
    columns = [Column.named(header) for header in headers]
    pairs = zip(headers, columns, strict=True)
    faults = [unknown_header(header) for header, column in pairs if header.strip() and not column]
    paths = Counter(column.path for column in columns if column)
    faults += [
        f"the column {column.header!r} is given twice. Keep one."
        for column in columns
        if column and (paths[column.path] > 1 or column.path[:-1] in paths)
    ]
    if faults:
        raise ReqoteError("\n".join(dict.fromkeys(faults)))
    return columns


def _row(
    number: int, cells: Sequence[str], columns: Sequence[Column | None], decimal_comma: bool
) -> Row:
    tree: dict[Any, Any] = {}
    faults: list[tuple[Column, str]] = []
    problems = []
    for index, (cell, column) in enumerate(zip_longest(cells, columns), 1):
        if not (text := (cell or "").strip()):
            continue
        if column is None:
            fault = f"column {index} has a value but no header. Is a delimiter in a value unquoted?"
            problems.append(Problem.error(Rule.SOURCE, "", fault))
            continue
        value: object = text
        try:
            value = cell_value(text, column, decimal_comma=decimal_comma)
        except ReqoteError as error:
            faults.append((column, str(error)))
        branch = tree
        for part in column.path[:-1]:
            branch = branch.setdefault(part, {})
        branch[column.path[-1]] = value
    problems += [Problem.error(Rule.SOURCE, _field(c, tree), fault) for c, fault in faults]
    headers = {_field(column, tree): column.header for column in columns if column and cells}
    return Row(number, _with_lists(tree), problems, headers)


def _with_lists(value: object) -> object:
    if not isinstance(value, dict):
        return value
    if any(isinstance(key, int) for key in value):
        return [_with_lists(value[index]) for index in sorted(value)]
    return {key: _with_lists(part) for key, part in value.items()}


def _field(column: Column, tree: dict[Any, Any]) -> str:
    """Return the name under which a problem would report a column. Empty items do not count."""
    field, branch = "", tree
    for part in column.path:
        if isinstance(part, str):
            field += f".{part}"
        else:
            field += f"[{sorted(branch).index(part)}]" if part in branch else "[]"
        branch = branch.get(part, {})
    return field.lstrip(".")
