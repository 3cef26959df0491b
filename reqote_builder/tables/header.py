"""The header of a CSV file or a sheet, by which the cells below it become requests."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from itertools import zip_longest
from typing import Any

from ..problems import Problem, ReqoteError, Rule
from .cells import cell_value, is_empty
from .columns import Column, path_of, unknown_header
from .rows import Row

LOWEST_HEADER = 100  # the last row in which the header may stand
NO_HEADER = "no header with columns such as location, start or contact.name."

Cells = Sequence[object]


def find_header(top: Iterable[Cells]) -> tuple[int, int]:
    """Find the row with the most known columns. Return their count and the row's number."""
    known = [sum(bool(Column.named(_text(cell))) for cell in cells[:1000]) for cells in top]
    most = max(known, default=0)
    return most, known.index(most) + 1 if most else 0


class Header:
    def __init__(self, header: Cells, ignored: Collection[str], *, decimal_comma: bool) -> None:
        headers = [_text(cell) for cell in header]
        paths = {path_of(name) for name in ignored} - {()}
        self._ignored = {index for index, name in enumerate(headers) if path_of(name) in paths}
        self._decimal_comma = decimal_comma
        self.columns = _columns(
            ["" if n in self._ignored else name for n, name in enumerate(headers)]
        )

    def has_values(self, cells: Cells) -> bool:
        return any(not is_empty(cell) for n, cell in enumerate(cells) if n not in self._ignored)

    def row(self, number: int, cells: Cells) -> Row:
        tree: dict[Any, Any] = {}
        refused: list[tuple[Column, str]] = []
        problems = []
        for index, (cell, column) in enumerate(zip_longest(cells, self.columns)):
            if is_empty(cell) or index in self._ignored:
                continue
            if column is None:
                text = f"column {index + 1} has a value but no header."
                advice = (
                    "Give it one. In a CSV file, look for a delimiter in a value without quotes."
                )
                problems.append(Problem.error(Rule.SOURCE, "", f"{text} {advice}"))
                continue
            value: object = str(cell)
            try:
                value = cell_value(cell, column, decimal_comma=self._decimal_comma)
            except ReqoteError as error:
                refused.append((column, str(error)))
            branch = tree
            for part in column.path[:-1]:
                branch = branch.setdefault(part, {})
            branch[column.path[-1]] = value
        problems += [
            Problem.error(Rule.SOURCE, _field(column, tree), why) for column, why in refused
        ]
        headers = {_field(column, tree): column.header for column in self.columns if column}
        return Row(number, _with_lists(tree), problems, headers)


def _text(cell: object) -> str:
    return "" if cell is None else str(cell)


def _columns(headers: Sequence[str]) -> list[Column | None]:
    columns = [Column.named(header) for header in headers]
    pairs = zip(headers, columns, strict=True)
    errors = [unknown_header(header) for header, column in pairs if header.strip() and not column]
    paths = Counter(column.path for column in columns if column)
    errors += [
        f"the column {column.header!r} is given twice. Keep one."
        for column in columns
        if column and (paths[column.path] > 1 or column.path[:-1] in paths)
    ]
    if errors:
        raise ReqoteError("\n".join(dict.fromkeys(errors)))
    return columns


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
