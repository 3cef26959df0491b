"""Requests from an Excel workbook, as a person sees them."""

from collections.abc import Collection, Iterator
from itertools import islice

from attrs import evolve

from ..problems import Problem, ReqoteError, Rule, either, short_repr, suggestion
from .cells import NoValue
from .columns import Column
from .header import LOWEST_HEADER, NO_HEADER, Cells, Header, find_header
from .rows import MOST_ROWS, NO_TEMPLATE, TOO_MANY_ROWS, Row
from .xlsx import Sheet, Workbook

TEMPLATE_SHEET = "template"
PRODUCTS_MARK = "This sheet explains the products. reqote build does not read it."
"""A sheet with this cell holds no requests. Workbooks are stored with it, so never reword it."""

_MOST_SHEET_ROWS = MOST_ROWS + LOWEST_HEADER
_SPANNING = NoValue("the cell is merged across columns. Unmerge it, and give each its own value.")


class WorkbookRows:
    def __init__(self, book: Workbook, name: str | None, ignored: Collection[str]) -> None:
        template_name, template = _template_sheet(book)
        name, self._sheet = _choose_sheet(book, name, template_name)
        has_template = template_name not in ("", name)
        self._hides_template = has_template and not book.is_visible[template_name]
        is_read = has_template and not self._hides_template
        self.template = _template(template, ignored) if is_read else NO_TEMPLATE
        _, top = find_header(self._sheet.rows.items())
        self._header = Header(top, self._sheet.rows[top], ignored, decimal_comma=True)
        self._numbers = [
            number
            for number, cells in self._sheet.rows.items()
            if self._header.is_request(number, cells)
        ]

    def count(self, most: int) -> int:
        return len(self._numbers)

    def __iter__(self) -> Iterator[Row]:
        """This works once: each row is let go, to make room for the message that is built of it."""
        for number in self._numbers:
            cells = self._cells(number)
            del self._sheet.rows[number]
            row = self._header.row(number, cells)
            warning = self._struck_out(number, cells)
            yield evolve(row, problems=[*row.problems, warning]) if warning else row

    def remarks(self) -> Iterator[str]:
        if self._hides_template:
            yield f"The sheet {TEMPLATE_SHEET} is hidden, so it is not read."
        if count := len(self._sheet.hidden_rows.intersection(self._numbers)):
            yield f"Rows that are hidden, and built all the same: {count}."
        if names := [
            column.header
            for index, column in self._header.columns.items()
            if any(index in hidden for hidden in self._sheet.hidden_columns)
        ]:
            yield f"Columns that are hidden, and read all the same: {', '.join(names)}."

    def _cells(self, number: int) -> Cells:
        """Return a row's cells, with the value of any merged cell that reaches into it.

        One receiver merged down over five rows is the receiver of all five. But a value merged
        across two of our columns cannot be meant for both, so it is an error.
        """
        cells = dict(self._sheet.rows[number])
        for columns, value, _ in self._sheet.merged.get(number, ()):
            ours = [index for index in self._header.columns if index in columns]
            cells |= dict.fromkeys(ours, value if ours == [columns.start] else _SPANNING)
        return cells

    def _struck_out(self, number: int, cells: Cells) -> Problem | None:
        """Return one warning for all values of a row that are struck out."""
        if not (struck := self._sheet.struck_in(number)):
            return None
        filled = [index for index in self._header.columns if index in cells]
        headers = [self._header.columns[index].header for index in filled if index in struck]
        if not headers:
            return None
        if len(headers) == len(filled):
            text = "the row is struck out, but would be sent all the same. Delete it."
        else:
            text = f"what is struck out under {', '.join(headers)} would be sent all the same."
            text += " Delete it, or the whole row."
        return Problem.warning(Rule.CELL, "", text)


def _candidates(book: Workbook, wanted: str | None) -> dict[str, Sheet]:
    """Return the sheet with that name or, without one, the visible sheets that have a header."""
    names = [name for name, is_visible in book.is_visible.items() if is_visible]
    if wanted is not None:
        names = [name for name in book.is_visible if _fold(name) == _fold(wanted)]
        if not names:
            advice = suggestion(wanted, book.is_visible)
            raise ReqoteError(f"it has no sheet {short_repr(wanted)}. {advice}")
    found = {}
    for name in names:
        sheet = book.sheet(name, _MOST_SHEET_ROWS)
        if _explains_products(sheet):
            if wanted is not None:
                raise _holds_no_requests(name, "only explains the products")
        elif find_header(sheet.rows.items())[0]:
            found[name] = sheet
    return found


def _holds_no_requests(name: str, why: str) -> ReqoteError:
    cure = "Leave out --sheet, or name the sheet that has your rows."
    return ReqoteError(f"the sheet {name!r} {why}, and holds no requests. {cure}")


def _explains_products(sheet: Sheet) -> bool:
    """A user may rename the sheet, sort it, or insert rows and columns."""
    return any(
        str(cell) == PRODUCTS_MARK
        for cells in islice(sheet.rows.values(), LOWEST_HEADER)
        for cell in cells.values()
    )


def _choose_sheet(book: Workbook, wanted: str | None, template: str) -> tuple[str, Sheet]:
    ours = _candidates(book, wanted)
    # The keys down the template sheet look like a header of one column. It is taken for the
    # requests only if it has a single key and no other sheet has a header.
    if template in ours and (len(ours) > 1 or _count_keys(ours[template]) > 1):
        if wanted is not None:
            raise _holds_no_requests(template, "has what all rows share")
        del ours[template]
    if len(ours) > 1:
        options = either(map(repr, ours))
        raise ReqoteError(f"several sheets have a header of ours. Pass --sheet with {options}.")
    if not ours:
        hidden = [repr(name) for name, is_visible in book.is_visible.items() if not is_visible]
        advice = f" To read the hidden sheet {either(hidden)}, pass --sheet." if hidden else ""
        raise ReqoteError(f"the sheet has {NO_HEADER}" if wanted else f"it has {NO_HEADER}{advice}")
    ((name, sheet),) = ours.items()
    if len(sheet.rows) > _MOST_SHEET_ROWS:
        raise ReqoteError(TOO_MANY_ROWS)
    return name, sheet


def _template_sheet(book: Workbook) -> tuple[str, Sheet]:
    """Return the sheet that is called "template" and has keys down its first column.

    A user may also give that name to a sheet of requests, whose keys run along a row.
    """
    for name in book.is_visible:
        if _fold(name) == TEMPLATE_SHEET:
            sheet = book.sheet(name, _MOST_SHEET_ROWS)
            if _count_keys(sheet) and find_header(sheet.rows.items())[0] == 1:
                return name, sheet
    return "", Sheet()


def _count_keys(sheet: Sheet) -> int:
    return sum(bool(Column.for_header(str(cells.get(0)))) for cells in sheet.rows.values())


def _template(sheet: Sheet, ignored: Collection[str]) -> Row:
    """Read the keys in the first column as a header, and the values beside them as a row."""
    values = {number: cells[1] for number, cells in sheet.rows.items() if 1 in cells}
    values |= {
        n: m.value for n, merged in sheet.merged.items() for m in merged if m.columns.start == 1
    }
    try:
        keys = {number: sheet.rows[number].get(0) for number in values}
        if bare := [number for number, key in keys.items() if key is None]:
            raise ReqoteError(f"row {bare[0]} has a value, but no key before it.")
        header = Header(0, keys, ignored, decimal_comma=True, noun="key")
        row = header.row(1, values)
        # Any other problem, such as an unclear day, matters only for the rows that take the value.
        if faults := [each for each in row.problems if each.rule == Rule.SOURCE]:
            raise ReqoteError(str(faults[0]))
    except ReqoteError as error:
        raise ReqoteError(f"sheet {TEMPLATE_SHEET}: {error}") from None
    struck = {column.header for n, column in header.columns.items() if 1 in sheet.struck_in(n)}
    text = "the value is struck out, but would be sent all the same. Delete it."
    fields = (field for field, key in row.columns.items() if key in struck)
    warnings = (Problem.warning(Rule.CELL, field, text) for field in fields)
    return evolve(row, problems=[*row.problems, *warnings])


def _fold(name: str) -> str:
    return name.strip().casefold()
