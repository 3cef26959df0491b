"""The sheet of a template workbook that explains the products, and feeds the drop-down lists."""

from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl.styles import Alignment, Font
from openpyxl.utils import get_column_letter

from ..market.products import Product, levels_to_order_at, name_in_text, who_offers
from ..problems import either
from .workbook_rows import PRODUCTS_MARK

PRODUCT_SHEET = "products"

_WIDTHS = {"Name": 66, "What you get": 60, "Column": 36, "Remarks": 44, "German": 50, "Code": 16}


def fill_product_sheet(sheet: Any, by_column: Mapping[str, Sequence[Product]]) -> dict[str, str]:
    """Write a row for each product. Return the range that has the names, for each column."""
    sheet.append([PRODUCTS_MARK])
    sheet.append(list(_WIDTHS))
    orderable = [each for products in by_column.values() for each in products if each.step]
    ranges = {}
    for column, products in by_column.items():
        first = sheet.max_row + 1
        for each in products:
            remarks = _where(each) if each.step else _watched_by(each, orderable)
            sheet.append(
                [name_in_text(each), each.description, column, remarks, each.name, each.code]
            )
        if any(map(name_in_text, products)):
            ranges[column] = f"{sheet.title}!$A${first}:$A${sheet.max_row}"
    _lay_out(sheet)
    return ranges


def _where(product: Product) -> str:
    return f"At a {either(levels_to_order_at(product))}. {who_offers(product)}".rstrip()


def _watched_by(quantity: Product, products: Sequence[Product]) -> str:
    watching = (each for each in products if each.threshold_chapter in quantity.chapters)
    return f"In {quantity.unit}. For {either(map(name_in_text, watching))}."


def _lay_out(sheet: Any) -> None:
    for number, width in enumerate(_WIDTHS.values(), 1):
        sheet.column_dimensions[get_column_letter(number)].width = width
    for row in sheet.iter_rows(min_row=2):
        for cell in row:
            cell.number_format, cell.alignment = "@", Alignment(wrap_text=True, vertical="top")
    for cell in sheet[2]:
        cell.font = Font("Calibri", 11, bold=True)
    sheet.freeze_panes = "A3"
