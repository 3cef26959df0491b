"""Rows as CSV or as a workbook, so that Excel changes no value and runs none."""

import codecs
import csv
import io
import re
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from typing import IO, Any, NamedTuple

from ..edifact.charset import printable
from ..problems import ReqoteError

Value = str | date | Decimal | None
"""A datetime here has no zone, since a spreadsheet knows none."""

_MONTH = (
    "jan(uar)?|feb(ruar)?|märz?|mrz|mar|apr(il)?|ma[iy]|juni?|juli?|aug(ust)?"
    "|sep(t|tember)?|o[kc]t(ober)?|nov(ember)?|de[zc](ember)?"
)
# Excel may take a text that does not start with a letter for a number or a formula. It also takes
# MAI27 for a date, and WAHR for a truth value.
_CHANGED_BY_EXCEL = re.compile(rf"[\W\d_]|({_MONTH})[\d ./-]+$|(wahr|falsch)$", re.IGNORECASE)
_MOST_DIGITS, _LONGEST_TEXT, _MOST_ROWS = 15, 32_767, 2**20  # Excel's limits
_WIDEST_COLUMN = 70


class Table(NamedTuple):
    header: Sequence[str]
    rows: Sequence[Sequence[Value]]


def as_text(value: Value) -> str:
    if isinstance(value, datetime):
        return value.isoformat(" ", "minutes")
    return f"{value:f}" if isinstance(value, Decimal) else printable(str(value or ""))


def write_csv(table: Table, file: IO[bytes]) -> None:
    """Write for German Excel, which needs the byte-order mark to recognise UTF-8."""
    writer = csv.writer(codecs.getwriter("utf-8-sig")(file), delimiter=";")
    writer.writerow(table.header)
    writer.writerows(map(_guard, row) for row in table.rows)


def workbook(sheets: Mapping[str, Table]) -> bytes:
    """Each sheet has a frozen header with a filter."""
    from openpyxl import Workbook  # it takes long to load
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook(write_only=True)
    for name, (header, rows) in sheets.items():
        if len(rows) >= _MOST_ROWS:
            raise ReqoteError(f"the sheet {name} needs more rows than Excel has. Pass --open.")
        sheet = book.create_sheet(name)
        for column, values in enumerate(zip(header, *rows, strict=True), 1):
            width = max(len(as_text(value)) for value in values) + 4  # with room for the filter
            sheet.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST_COLUMN)
        sheet.freeze_panes = "A2"
        sheet.auto_filter.ref = f"A1:{get_column_letter(len(header))}{len(rows) + 1}"
        titles = [_cell(sheet, title) for title in header]
        for title in titles:
            title.font = Font("Calibri", 11, bold=True)
        sheet.append(titles)
        for row in rows:
            sheet.append([None if value in (None, "") else _cell(sheet, value) for value in row])
    book.save(file := io.BytesIO())
    return file.getvalue()


def _guard(value: Value) -> str:
    """An apostrophe in front keeps Excel from changing a text or running it."""
    text = as_text(value)
    return f"'{text}" if isinstance(value, str) and _CHANGED_BY_EXCEL.match(text) else text


def _cell(sheet: Any, value: Value) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell: Any = WriteOnlyCell(sheet)
    if isinstance(value, date):
        cell.value = value
        cell.number_format = "yyyy-mm-dd hh:mm" if isinstance(value, datetime) else "yyyy-mm-dd"
    elif isinstance(value, Decimal) and len(value.as_tuple().digits) <= _MOST_DIGITS:
        cell.value = value  # shown with as many decimals as it has: 0.060 gets the format 0.000
        cell.number_format = re.sub("[0-9]", "0", "0" + "".join(as_text(value).partition(".")[1:]))
    else:
        # Excel reads _x0041_ as the letter A, unless its first underscore is escaped.
        text = re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", as_text(value))
        if len(text) > _LONGEST_TEXT:
            text = f"{text[: _LONGEST_TEXT - 40]}... (cut; --json has it all)"
        cell.value = text
        cell.data_type, cell.number_format = "s", "@"
    return cell
