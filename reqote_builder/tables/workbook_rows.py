"""Requests from an Excel workbook."""

import re
import warnings
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import IO, Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from openpyxl import load_workbook
from openpyxl.utils import coordinate_to_tuple
from openpyxl.utils.escape import unescape

from ..problems import ReqoteError, either, quoted, suggestion
from .cells import NoValue, error_cell
from .header import LOWEST_HEADER, NO_HEADER, Cells, Header, find_header
from .rows import Row

_LAST_ROW = 2**20  # Excel's own limit
_UNSAVED = NoValue("the formula has no saved value. Open the workbook in Excel, and save it again.")


class WorkbookRows:
    def __init__(
        self, file: IO[bytes], sheet: str | None, ignored: Collection[str], largest: int
    ) -> None:
        # openpyxl warns of styles and extensions that it skips. None of them is a value.
        warnings.filterwarnings("ignore", module="openpyxl")
        self.hidden_rows = 0
        """How many of the rows so far are hidden, as by a filter."""
        self._hidden: set[int] = set()
        self._unsaved: dict[int, list[int]] = {}  # the columns of such formulas, by their row
        with _as_our_error():
            self._archive = _archive(file, largest)
            book = load_workbook(file, read_only=True, data_only=True, keep_links=False)
            self._sheet, top = _chosen(book.worksheets, sheet)
        _, self._header_number = find_header(top)
        self._header = Header(top[self._header_number - 1], ignored, decimal_comma=True)

    def count(self, most: int) -> int:
        """Count the rows with content, and note what openpyxl's read-only mode does not tell."""
        count = number = 0
        with _as_our_error(), self._archive.open(self._sheet._worksheet_path) as xml:
            for _, element in iterparse(xml):
                if element.tag.endswith("}row") and count < most:
                    number = int(element.get("r", number + 1))
                    count += self._look_at(number, element) and number > self._header_number
                    element.clear()
                elif count >= most:
                    break
        return count

    def __iter__(self) -> Iterator[Row]:
        rows = enumerate(_cells(self._sheet, self._header_number + 1), self._header_number + 1)
        with _as_our_error():
            for number, cells in rows:
                for column in self._unsaved.get(number, ()):
                    cells[column - 1] = _UNSAVED
                if self._header.has_values(cells):
                    self.hidden_rows += number in self._hidden
                    yield self._header.row(number, cells)

    def _look_at(self, number: int, row: Element) -> bool:
        if number > _LAST_ROW:
            raise ValueError(f"it has a row {number}")
        if row.get("hidden") in ("1", "true"):
            self._hidden.add(number)
        column, has_content = 0, False
        for cell in row:
            column = coordinate_to_tuple(name)[1] if (name := cell.get("r")) else column + 1
            parts = {part.tag.rpartition("}")[2]: part.text for part in cell}
            # A formula whose result is empty text has the type "str".
            is_saved = parts.get("v") or "is" in parts or (cell.get("t") == "str" and "v" in parts)
            if "f" in parts and not is_saved:
                self._unsaved.setdefault(number, []).append(column)
            has_content |= bool(parts)
        return has_content


@contextmanager
def _as_our_error() -> Iterator[None]:
    try:
        yield
    except ReqoteError:
        raise
    except Exception as error:  # a damaged part can make openpyxl raise any error
        cause = quoted(str(error).partition("\n")[0])
        raise ReqoteError(
            f"it is no whole .xlsx workbook ({cause}). Save it again from Excel."
        ) from None


def _archive(file: IO[bytes], largest: int) -> ZipFile:
    archive = ZipFile(file)
    # zipfile unpacks no more of a part than the size that is declared here.
    if sum(part.file_size for part in archive.infolist()) > largest:
        raise ReqoteError(
            f"unpacked, it is larger than the limit of {largest // 2**20} MiB. Split it."
        )
    for part, kind in {"content.xml": ".ods", "xl/workbook.bin": ".xlsb"}.items():
        if part in archive.namelist():
            raise ReqoteError(f"it is an {kind} file. Save it as an Excel workbook (.xlsx).")
    return archive


def _chosen(sheets: list[Any], name: str | None) -> tuple[Any, list[Cells]]:
    """Return the sheet to read, with its first rows."""
    if name is not None:
        titles = [sheet.title for sheet in sheets]
        sheets = [
            sheet for sheet in sheets if sheet.title.strip().casefold() == name.strip().casefold()
        ]
        if not sheets:
            raise ReqoteError(f"it has no sheet {quoted(name)}. {suggestion(name, titles)}")
    tops = [(sheet, list[Cells](_cells(sheet, 1, LOWEST_HEADER))) for sheet in sheets]
    ours = [(sheet, top) for sheet, top in tops if find_header(top)[0]]
    if not ours:
        raise ReqoteError(f"{'it' if name is None else 'the sheet'} has {NO_HEADER}")
    if len(ours) > 1:
        options = either(repr(sheet.title) for sheet, _ in ours)
        raise ReqoteError(f"several sheets have a header of ours. Pass --sheet with {options}.")
    return ours[0]


def _cells(sheet: Any, first: int, last: int | None = None) -> Iterator[list[object]]:
    sheet.reset_dimensions()  # some programs declare a smaller sheet than they write
    return ([_content(cell) for cell in row] for row in sheet.iter_rows(first, last))


def _content(cell: Any) -> object:
    if cell.data_type == "e":
        return error_cell(cell.value or "#")
    if type(cell.value) is int and re.fullmatch("00+", cell.number_format):
        return str(cell.value).zfill(len(cell.number_format))  # it is shown with leading zeros
    if isinstance(cell.value, str):
        return unescape(cell.value)  # a workbook writes a line end as _x000D_
    return cell.value
