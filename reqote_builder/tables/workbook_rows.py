"""Requests from an Excel workbook, as a person sees them."""

from collections.abc import Collection, Iterator

from ..problems import ReqoteError, either, quoted, suggestion
from .cells import NoValue
from .header import LOWEST_HEADER, NO_HEADER, Cells, Header, find_header
from .rows import MOST_ROWS, TOO_MANY_ROWS, Row
from .xlsx import Sheet, Workbook

_SPANNING = NoValue("the cell is merged across columns. Unmerge it, and give each its own value.")


class WorkbookRows:
    def __init__(self, book: Workbook, name: str | None, ignored: Collection[str]) -> None:
        self._sheet = _chosen(book, name)
        _, top = find_header(self._sheet.rows.items())
        self._header = Header(self._sheet.rows[top], ignored, decimal_comma=True)
        self._numbers = [
            number
            for number, cells in self._sheet.rows.items()
            if number > top and self._header.has_values(cells)
        ]

    def count(self, most: int) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Row]:
        return (self._header.row(number, self._cells(number)) for number in self._numbers)

    def remarks(self) -> Iterator[str]:
        if count := len(self._sheet.hidden_rows.intersection(self._numbers)):
            yield f"Rows that are hidden, and built all the same: {count}."
        if names := [
            column.header
            for index, column in self._header.columns.items()
            if any(index in hidden for hidden in self._sheet.hidden_columns)
        ]:
            yield f"Columns that are hidden, and read all the same: {', '.join(names)}."

    def _cells(self, number: int) -> Cells:
        """A merged cell stands for each of its rows, but only for one of our columns."""
        cells = dict(self._sheet.rows[number])
        for columns, value in self._sheet.merged.get(number, ()):
            ours = [index for index in self._header.columns if index in columns]
            cells |= dict.fromkeys(ours, value if ours == [columns.start] else _SPANNING)
        return cells


def _chosen(book: Workbook, wanted: str | None) -> Sheet:
    """Return the sheet with that name or, without one, the visible one that has a header."""
    names = [name for name, is_visible in book.is_visible.items() if is_visible]
    if wanted is not None:
        names = [name for name in book.is_visible if _folded(name) == _folded(wanted)]
        if not names:
            advice = suggestion(wanted, book.is_visible)
            raise ReqoteError(f"it has no sheet {quoted(wanted)}. {advice}")
    most = MOST_ROWS + LOWEST_HEADER
    sheets = ((name, book.sheet(name, most)) for name in names)
    ours = {name: sheet for name, sheet in sheets if find_header(sheet.rows.items())[0]}
    if len(ours) > 1:
        options = either(map(repr, ours))
        raise ReqoteError(f"several sheets have a header of ours. Pass --sheet with {options}.")
    if not ours:
        hidden = [repr(name) for name in book.is_visible if wanted is None and name not in names]
        advice = f" To read the hidden sheet {either(hidden)}, pass --sheet." if hidden else ""
        raise ReqoteError(f"{'it' if wanted is None else 'the sheet'} has {NO_HEADER}{advice}")
    (sheet,) = ours.values()
    if len(sheet.rows) > most:
        raise ReqoteError(TOO_MANY_ROWS)
    return sheet


def _folded(name: str) -> str:
    return name.strip().casefold()
