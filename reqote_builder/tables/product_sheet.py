"""The sheet of a template workbook that explains the products, and feeds the drop-down lists."""

from collections.abc import Mapping, Sequence
from typing import Any

from openpyxl.styles import Font

from ..market.products import (
    Product,
    levels_to_order_at,
    name_in_text,
    products_that_watch,
    who_offers,
)
from ..problems import either
from .workbook_rows import PRODUCTS_MARK

PRODUCT_SHEET = "products"

_HEADER = ["Name", "What you get", "Column", "Remarks", "German name", "Code"]


def fill_product_sheet(sheet: Any, by_column: Mapping[str, Sequence[Product]]) -> dict[str, str]:
    """Write a row for each product. Return the range that has the names, for each column."""
    sheet.append([PRODUCTS_MARK])
    sheet.append(_HEADER)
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


def _watched_by(quantity: Product, orderable: Sequence[Product]) -> str:
    watching = (each for each in products_that_watch(quantity) if each in orderable)
    return f"In {quantity.unit}. For {either(map(name_in_text, watching))}."


def _lay_out(sheet: Any) -> None:
    for header, *cells in sheet.iter_cols(min_row=2):
        header.font = Font("Calibri", 11, bold=True)
        for cell in cells:
            cell.number_format = "@"
        width = max(width_for(cell.value) for cell in cells)
        sheet.column_dimensions[header.column_letter].width = width
    sheet.freeze_panes = "A3"


def width_for(text: str) -> float:
    """A column's width counts digits, and a capital is wider than a digit."""
    return len(text) * (1.25 if text.isupper() else 1) + 2
