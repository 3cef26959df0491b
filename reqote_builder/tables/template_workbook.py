"""An empty workbook for one use case, with hints from the schema."""

import io
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter

from ..composition.request import FILLED_IN, Request
from ..dict_form.allowed import allowed_keys, missing_steps
from ..dict_form.schema import Schema, schema_of
from ..steps.numbers import Number
from .columns import Column, header_of
from .workbook_rows import TEMPLATE_SHEET

_SHARED = ("use_case", "role", "sender", "contact")
# How much a key is needed, in the order of the columns, each with its colour.
_NEEDS = {"Required.": "FFD966", "Required, or an alternative.": "FFF2CC", "Optional.": "EDEDED"}
_REQUIRED, _ALTERNATIVE, _OPTIONAL = _NEEDS
_WIDTH, _HINT_HEIGHT = 36, 100
_HINT_FONT = Font("Calibri", 9, italic=True, color="595959")


class _Key(NamedTuple):
    header: str
    need: str
    hint: str


def template_workbook(request_type: type[Request], role: str | None) -> bytes:
    paths, schemas = allowed_keys(request_type, role), schema_of(request_type)["properties"]
    needs = _needs(request_type, role, paths)
    keys = [_key(path, schemas, needs) for path in ["use_case", *paths]]
    shared = [key for step in _SHARED for key in keys if key.header.partition(".")[0] == step]
    own = [key for key in keys if key not in shared]
    book = Workbook()
    book.remove(book.worksheets[0])
    _fill_requests(book.create_sheet("requests"), sorted(own, key=_rank))
    values = {"use_case": request_type.use_case, "role": role}
    _fill_template(book.create_sheet(TEMPLATE_SHEET), shared, values)
    book.save(file := io.BytesIO())
    return file.getvalue()


def _needs(request_type: type[Request], role: str | None, paths: list[str]) -> dict[str, str]:
    """Return how much each step is needed, unless it is optional."""
    needs = dict.fromkeys(("use_case", "role"), _REQUIRED)
    for step in missing_steps(request_type, role, []):
        others = [path for path in paths if path.partition(".")[0] != step]
        is_required = step in missing_steps(request_type, role, others)
        needs[step] = _REQUIRED if is_required else _ALTERNATIVE
    return needs


def _key(path: str, schemas: Schema, needs: dict[str, str]) -> _Key:
    step, *parts = path.removesuffix(".0").split(".")
    schema = schemas[step]
    chain, is_needed_in_step = [schema], True
    for part in parts:
        is_needed_in_step &= part in schema.get("required", ())
        schema = schema["items"] if part == "0" else schema["properties"][part]
        chain += [] if part == "0" else [schema]
    need = needs.get(step, _OPTIONAL)
    if step in needs and not is_needed_in_step:
        need = _ALTERNATIVE if parts == ["email"] else _OPTIONAL  # a person needs one address
    german = ", ".join(each["title"] for each in chain)
    english = " ".join(" ".join(each["description"] for each in chain).split())
    several = " Put commas between several." if path.endswith(".0") else ""
    return _Key(header_of(path), need, f"{german}. {need}\n{english}{several}")


def _rank(key: _Key) -> tuple[int, bool]:
    return list(_NEEDS).index(key.need), key.header in FILLED_IN and key.header != "document_number"


def _fill_requests(sheet: Any, keys: list[_Key]) -> None:
    """The hints stand above the header, where nothing is read."""
    for number, key in enumerate(keys, 1):
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width, column.number_format = _WIDTH, _format(key)
        _as_hint(sheet.cell(1, number, key.hint))
        _as_key(sheet.cell(2, number, key.header), key)
    sheet.row_dimensions[1].height = _HINT_HEIGHT
    sheet.freeze_panes = "A3"


def _fill_template(sheet: Any, keys: list[_Key], values: dict[str, str | None]) -> None:
    for number, key in enumerate(keys, 1):
        _as_key(sheet.cell(number, 1, key.header), key)
        sheet.cell(number, 2, values.get(key.header)).number_format = _format(key)
        _as_hint(sheet.cell(number, 3, key.hint))
        sheet.row_dimensions[number].height = 30
    for letter, width in {"A": _WIDTH / 1.5, "B": _WIDTH, "C": 3 * _WIDTH}.items():
        sheet.column_dimensions[letter].width = width


def _format(key: _Key) -> str:
    """As text, an ID keeps its digits and a phone number its plus."""
    column = Column.for_header(key.header)
    return "General" if column and (column.is_time or column.type in (Number, bool)) else "@"


def _as_key(cell: Any, key: _Key) -> None:
    cell.font = Font("Calibri", 11, bold=key.need.startswith("Required"))
    cell.fill = PatternFill("solid", fgColor=_NEEDS[key.need])


def _as_hint(cell: Any) -> None:
    cell.font, cell.alignment = _HINT_FONT, Alignment(wrap_text=True, vertical="top")
