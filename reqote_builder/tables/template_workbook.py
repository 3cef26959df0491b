"""An empty workbook for one use case."""

import io
from enum import Enum
from itertools import groupby
from typing import Any, NamedTuple

from openpyxl import Workbook
from openpyxl.comments import Comment
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.datavalidation import DataValidation

from ..composition.request import Request
from ..dict_form.allowed import allowed_keys, location_types, missing_steps
from ..dict_form.products import products_for, shortest_keys
from ..dict_form.schema import Schema, schema_of
from ..guides.fields import step_of
from ..market.products import Product, expiry_of, name_in_text
from ..problems import either
from ..steps.numbers import Number
from .columns import Column, header_of
from .notes import note_for
from .product_sheet import PRODUCT_SHEET, fill_product_sheet, width_for
from .workbook_rows import TEMPLATE_SHEET
from .xlsx import LAST_ROW

_SHARED = ("use_case", "role", "sender", "contact")  # these go into the template sheet
# These would be wrong in a batch that is run again on another day.
_LEFT_OUT = ("version", "created_at", "message_reference")
_WHY_A_NUMBER = "With it, a rerun knows the row again after you mend it, and you can close it."
_WIDTH = 36
_NOTE_WIDTH, _NOTE_HEIGHT = 380, 200  # in pixels
_HINT_FONT = Font("Calibri", 9, italic=True, color="595959")


class _Need(Enum):
    """How much a key is needed, in the order of the columns. The value is its colour."""

    REQUIRED = "FFD966"
    USUAL_CHOICE = "FFF2CC"
    """It is required unless an alternative is given."""
    ADVISED = "DDEBF7"
    ALTERNATIVE = "FFF9E5"
    OPTIONAL = "EDEDED"


class _Key(NamedTuple):
    header: str
    need: _Need
    hint: str
    products: list[Product]
    """What the role can order, or watch, by filling it in."""


def template_workbook(request_type: type[Request], role: str | None) -> bytes:
    paths = [path for path in allowed_keys(request_type, role) if path not in _LEFT_OUT]
    schemas, needs = schema_of(request_type)["properties"], _needs(request_type, role, paths)
    locations = either(f"a {each} ({each.form})" for each in location_types(request_type, role))
    schemas["location"] |= {"description": f"The ID of {locations}."}
    keys = [
        _key(path, schemas, needs, _products_to_offer(request_type, path, role))
        for path in ["use_case", *shortest_keys(paths)]
    ]
    shared = [key for step in _SHARED for key in keys if step_of(key.header) == step]
    own = [key for key in keys if key not in shared]
    ranks = {step: list(_Need).index(need) for step, (need, _) in needs.items()}
    own.sort(key=lambda key: ranks.get(step_of(key.header), len(_Need)))  # parts stay together

    book = Workbook()
    book.remove(book.worksheets[0])
    _fill_requests(requests := book.create_sheet("requests"), own)
    values = {"use_case": request_type.use_case, "role": role}
    _fill_template(book.create_sheet(TEMPLATE_SHEET), shared, values)
    if by_column := {key.header: key.products for key in own if key.products}:
        _add_lists(requests, fill_product_sheet(book.create_sheet(PRODUCT_SHEET), by_column))
    book.save(file := io.BytesIO())
    return file.getvalue()


def _products_to_offer(request_type: type[Request], path: str, role: str | None) -> list[Product]:
    """They come in the order of their names, so that those of one kind stand together."""
    # A step with a single product has no column for it. Its definition orders that product.
    path = path.replace(".definition", ".product")
    products = (each for each in products_for(request_type, path, role) if not expiry_of(each))
    return sorted(products, key=name_in_text)


def _needs(
    request_type: type[Request], role: str | None, paths: list[str]
) -> dict[str, tuple[_Need, str]]:
    """Return how much each step is needed, and that in words. Optional ones are left out."""
    needs = dict.fromkeys(("use_case", "role"), (_Need.REQUIRED, "Required."))
    needs["document_number"] = _Need.ADVISED, f"Advised. {_WHY_A_NUMBER}"
    paths_of = {step: list(its) for step, its in groupby(paths, step_of)}
    missing_with = {step: missing_steps(request_type, role, its) for step, its in paths_of.items()}
    for step in missing_steps(request_type, role, []):
        others = [each for each in paths_of if each != step and step not in missing_with[each]]
        if not others:
            needs[step] = _Need.REQUIRED, "Required."
            continue
        needs[step] = _Need.USUAL_CHOICE, f"Required, unless you give {either(others)}."
        needs |= dict.fromkeys(others, (_Need.ALTERNATIVE, f"An alternative to {step}."))
    return needs


def _key(
    path: str, schemas: Schema, needs: dict[str, tuple[_Need, str]], products: list[Product]
) -> _Key:
    step, *parts = path.removesuffix(".0").split(".")
    schema, its_path = schemas[step], step
    # From the step down to the part, each level adds its words to the hint.
    levels, is_needed_in_step = {step: schema}, True
    for part in parts:
        # The schema serves all editions, and only the older ones do without an IPv6 address.
        is_needed_in_step &= part in (*schema.get("required", ()), "ipv6_uri")
        schema = schema["items"] if part == "0" else schema["properties"][part]
        if part != "0":
            levels[its_path := f"{its_path}.{part}"] = schema
    need, words = _Need.OPTIONAL, "Optional."
    if step in needs and is_needed_in_step:
        need, words = needs[step]
    elif step in needs and parts == ["email"]:  # a person needs one address of any type
        need, words = (
            _Need.USUAL_CHOICE,
            f"Required, unless you give {step}.phone or another number.",
        )
    german = ", ".join(each["title"] for each in levels.values())
    note = note_for((its_path, each["description"]) for its_path, each in levels.items())
    if any(map(name_in_text, products)):
        note += f" Pick a name from the list. The sheet {PRODUCT_SHEET} explains them."
    if path.endswith(".0"):
        note += " For several, type them into the cell with commas between."
    return _Key(header_of(path), need, f"{german}. {words}\n{note}", products)


def _fill_requests(sheet: Any, keys: list[_Key]) -> None:
    """The hints are notes on the header. In a row of their own, sorting would move them."""
    for number, key in enumerate(keys, 1):
        column = sheet.column_dimensions[get_column_letter(number)]
        column.width = max(_WIDTH, *map(width_for, [key.header, *map(name_in_text, key.products)]))
        column.number_format = _format(key)
        _as_key(cell := sheet.cell(1, number, key.header), key)
        cell.comment = Comment(key.hint, "reqote", _NOTE_HEIGHT, _NOTE_WIDTH)
    sheet.freeze_panes = "A2"
    # The filter tells a spreadsheet that the first row is a header, and is not to be sorted.
    sheet.auto_filter.ref = f"A1:{get_column_letter(len(keys))}1"


def _add_lists(sheet: Any, ranges: dict[str, str]) -> None:
    """A list lets other values through, such as a new code, or several names in one cell."""
    for cell in sheet[1]:
        if names := ranges.get(cell.value):
            rule = DataValidation("list", names, allow_blank=True, showErrorMessage=False)
            rule.add(f"{cell.column_letter}2:{cell.column_letter}{LAST_ROW}")
            sheet.add_data_validation(rule)


def _fill_template(sheet: Any, keys: list[_Key], values: dict[str, str | None]) -> None:
    for number, key in enumerate(keys, 1):
        _as_key(sheet.cell(number, 1, key.header), key)
        sheet.cell(number, 2, values.get(key.header)).number_format = _format(key)
        hint = sheet.cell(number, 3, key.hint)
        hint.font, hint.alignment = _HINT_FONT, Alignment(wrap_text=True, vertical="top")
        sheet.row_dimensions[number].height = 30
    for letter, width in {"A": _WIDTH / 1.5, "B": _WIDTH, "C": 3 * _WIDTH}.items():
        sheet.column_dimensions[letter].width = width


def _format(key: _Key) -> str:
    """As text, an ID keeps its digits and a phone number its plus."""
    column = Column.for_header(key.header)
    return "General" if column and (column.is_time or column.type in (Number, bool)) else "@"


def _as_key(cell: Any, key: _Key) -> None:
    cell.font = Font("Calibri", 11, bold=key.need in (_Need.REQUIRED, _Need.USUAL_CHOICE))
    cell.fill = PatternFill("solid", fgColor=key.need.value)
