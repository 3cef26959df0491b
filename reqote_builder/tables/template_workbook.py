"""An empty workbook for one use case."""

import io
from typing import Any

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ..composition.request import Request
from ..guides.fields import step_of
from ..market.products import name_in_text
from ..steps.numbers import Number
from .columns import Column
from .product_sheet import PRODUCT_SHEET, fill_product_sheet, width_for
from .template_keys import Key, Need, template_keys
from .workbook_rows import TEMPLATE_SHEET
from .xlsx import LAST_ROW

_SHARED = ("use_case", "role", "sender", "contact")  # these go into the template sheet
_WIDTH, _ROOM_FOR_THE_FILTER = 36, 4  # in digits
_NOTE_WIDTH, _NOTE_HEIGHT = 440, 270  # in pixels
_HINT_FONT = Font("Calibri", 9, italic=True, color="595959")
_COLOURS = {
    Need.REQUIRED: ("FFD966", "Dark yellow: required."),
    Need.EXACTLY_ONE: ("FFF2CC", "Light yellow: give one or the other, but not both."),
    Need.ADVISED: ("DDEBF7", "Blue: advised."),
    Need.AT_LEAST_ONE: ("C6E0B4", "Green: give at least one. Its note says which can be combined."),
    Need.OPTIONAL: ("EDEDED", "Grey: only for the cases that its note names."),
}
_ABOUT_THE_COLOURS = (
    "The colours, here and on the sheet requests. Leave a cell empty if you do not need it: "
    "type no dash."
)


def template_workbook(request_type: type[Request], role: str | None) -> bytes:
    keys = template_keys(request_type, role)
    shared = [key for step in _SHARED for key in keys if step_of(key.header) == step]
    own = [key for key in keys if key not in shared]

    book = Workbook()
    book.remove(book.worksheets[0])
    _fill_requests(requests := book.create_sheet("requests"), own)
    values = {"use_case": request_type.use_case, "role": role}
    _fill_template(template := book.create_sheet(TEMPLATE_SHEET), shared, values)
    _explain_colours(template, {key.need for key in keys})
    if by_column := {key.header: key.products for key in own if key.products}:
        _add_lists(requests, fill_product_sheet(book.create_sheet(PRODUCT_SHEET), by_column))
    book.save(file := io.BytesIO())
    return file.getvalue()


def _fill_requests(sheet: Any, keys: list[Key]) -> None:
    """The notes hang on the header. In a row of their own, sorting would move them."""
    for number, key in enumerate(keys, 1):
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width = _width(key)
        column.number_format = _format(key)
        _as_key(cell := sheet.cell(1, number, key.header), key.need)
        cell.comment = Comment(key.note, "reqote", _NOTE_HEIGHT, _NOTE_WIDTH)
    sheet.freeze_panes = "A2"
    # The filter tells a spreadsheet that the first row is a header, and is not to be sorted.
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(keys))}1"


def _width(key: Key) -> float:
    """No column is wider than it must be, so that more of them are in sight."""
    is_long = key.header.endswith(("location", "url", "note", "name", "email"))
    header = width_for(key.header) + _ROOM_FOR_THE_FILTER
    names = (width_for(name_in_text(each)) for each in key.products)
    return max(_WIDTH if is_long else _WIDTH / 2, header, *names)


def _add_lists(sheet: Any, ranges: dict[str, str]) -> None:
    """A list lets other values through, such as a new code, or several names in one cell."""
    for cell in sheet[1]:
        if names := ranges.get(cell.value):
            rule = DataValidation("list", names, allow_blank=True, showErrorMessage=False)
            rule.add(f"{cell.column_letter}2:{cell.column_letter}{LAST_ROW}")
            sheet.add_data_validation(rule)


def _fill_template(sheet: Any, keys: list[Key], values: dict[str, str | None]) -> None:
    for number, key in enumerate(keys, 1):
        _as_key(sheet.cell(number, 1, key.header), key.need)
        sheet.cell(number, 2, values.get(key.header)).number_format = _format(key)
        hint = sheet.cell(number, 3, key.note)
        hint.font, hint.alignment = _HINT_FONT, Alignment(wrap_text=True, vertical="top")
        sheet.row_dimensions[number].height = 30
    for letter, width in {"A": _WIDTH / 1.5, "B": _WIDTH, "C": 3 * _WIDTH}.items():
        sheet.column_dimensions[letter].width = width


def _explain_colours(sheet: Any, needs: set[Need]) -> None:
    """The legend stands below the notes, in a column that `reqote build` does not read."""
    heading = sheet.cell(sheet.max_row + 1, 3, _ABOUT_THE_COLOURS)
    heading.font = Font("Calibri", 11, bold=True)
    sheet.row_dimensions[heading.row].height = 45
    for need, (_, meaning) in _COLOURS.items():
        if need in needs:
            _as_key(sheet.cell(sheet.max_row + 1, 3, meaning), need)


def _format(key: Key) -> str:
    """As text, an ID keeps its digits and a phone number its plus."""
    column = Column.for_header(key.header)
    return "General" if column and (column.is_time or column.type in (Number, bool)) else "@"


def _as_key(cell: Any, need: Need) -> None:
    cell.font = Font("Calibri", 11, bold=need not in (Need.ADVISED, Need.OPTIONAL))
    cell.fill = PatternFill("solid", fgColor=_COLOURS[need][0])
