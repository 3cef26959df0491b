"""The header of a CSV file or a sheet, by which the cells below it become requests."""

from collections import Counter
from collections.abc import Collection, Container, Iterable, Mapping
from itertools import islice
from operator import itemgetter
from typing import Any

from attrs import evolve

from ..problems import InvalidRequest, Problem, ReqoteError, Rule
from .cells import cell_value, is_empty, may_be_rounded
from .columns import Column, path_of, unknown_header
from .rows import Row
from .titles import looks_like_a_request

LOWEST_HEADER = 100  # the last row in which the header may stand
NO_HEADER = (
    "no header with columns such as location, start or contact.name. "
    "`reqote template` writes a workbook that has them."
)
_ABOVE_THE_HEADER = (
    "it looks like a request, but stands above the header. Was the table sorted? "
    "Move the header back to the top."
)
_ROUNDED = "is scientific notation, so it may be rounded. Write the number out."

Cells = Mapping[int, object]
"""The cells of a row by their columns, which count from 0."""


def find_header(top: Iterable[tuple[int, Cells]]) -> tuple[int, int]:
    """Find the row with the most known columns. Return their count and the row's number."""
    known = {
        number: sum(bool(Column.for_header(str(cell))) for cell in islice(cells.values(), 1000))
        for number, cells in top
        if number <= LOWEST_HEADER
    }
    return max(
        ((count, number) for number, count in known.items()), key=itemgetter(0), default=(0, 0)
    )


class Header:
    def __init__(
        self,
        number: int,
        header: Cells,
        ignored: Collection[str],
        *,
        decimal_comma: bool,
        noun: str = "column",
    ) -> None:
        """`number` is that of the header's own row."""
        paths = {path_of(name) for name in ignored} - {()}
        names = {index: str(cell) for index, cell in sorted(header.items()) if not is_empty(cell)}
        self._ignored = {index for index, name in names.items() if path_of(name) in paths}
        self._number, self._decimal_comma = number, decimal_comma
        self.columns = _columns(
            {n: name for n, name in names.items() if n not in self._ignored}, noun
        )

    def is_request(self, number: int, cells: Cells) -> bool:
        """Tell whether a row counts. A title above the header does not, nor does an empty row."""
        if number <= self._number:
            return looks_like_a_request(cells, self.columns)
        return any(not is_empty(cell) for n, cell in cells.items() if n not in self._ignored)

    def row(self, number: int, cells: Cells) -> Row:
        if number < self._number:
            return Row(number, None, [Problem.error(Rule.SOURCE, "", _ABOVE_THE_HEADER)])
        tree: dict[Any, Any] = {}
        found: list[tuple[Column, Problem]] = []
        problems = []
        for index, cell in sorted(cells.items()):
            if is_empty(cell) or index in self._ignored:
                continue
            if not (column := self.columns.get(index)):
                text = f"column {index + 1} has a value but no header."
                advice = (
                    "Give it one. In a CSV file, look for a delimiter in a value without quotes."
                )
                problems.append(Problem.error(Rule.SOURCE, "", f"{text} {advice}"))
                continue
            value: object = str(cell)
            try:
                value = cell_value(cell, column, decimal_comma=self._decimal_comma)
            except InvalidRequest as error:
                found.append((column, error.problems[0]))
            except ReqoteError as error:
                found.append((column, Problem.error(Rule.SOURCE, "", str(error))))
            if may_be_rounded(cell, column):
                found.append((column, Problem.warning(Rule.CELL, "", f"{cell} {_ROUNDED}")))
            branch = tree
            for part in column.path[:-1]:
                branch = branch.setdefault(part, {})
            branch[column.path[-1]] = value
        problems += [evolve(why, field=_field(column, tree)) for column, why in found]
        headers = {_field(column, tree): column.header for column in self.columns.values()}
        return Row(number, _with_lists(tree), problems, headers)


def _columns(headers: Mapping[int, str], noun: str) -> dict[int, Column]:
    columns = {n: column for n, header in headers.items() if (column := Column.for_header(header))}
    errors = [
        unknown_header(header, noun) for index, header in headers.items() if index not in columns
    ]
    paths = Counter(column.path for column in columns.values())
    errors += [
        f"the {noun} {column.header!r} is given twice. Keep one."
        for column in columns.values()
        if paths[column.path] > 1 or _is_part_of_another(column, paths)
    ]
    if errors:
        raise ReqoteError("\n".join(dict.fromkeys(errors)))
    return columns


def _is_part_of_another(column: Column, paths: Container[object]) -> bool:
    return any(column.path[:length] in paths for length in range(1, len(column.path)))


def _with_lists(value: object) -> object:
    """Turn the dicts that numbered columns have made, such as {1: "a", 3: "b"}, into lists."""
    if not isinstance(value, dict):
        return value
    if any(isinstance(key, int) for key in value):
        return [_with_lists(value[index]) for index in sorted(value)]
    return {key: _with_lists(part) for key, part in value.items()}


def _field(column: Column, tree: dict[Any, Any]) -> str:
    """Return the name under which a problem would report a column.

    Empty items do not count: if only "products.3" is filled in, that column is "products[0]".
    """
    field, branch = "", tree
    for part in column.path:
        if isinstance(part, str):
            field += f".{part}"
        else:
            field += f"[{sorted(branch).index(part)}]" if part in branch else "[]"
        branch = branch.get(part, {})
    return field.lstrip(".")
