"""The cells of an .xlsx file, read in one pass over each sheet.

openpyxl's own reader stumbles over styles and part names that Excel takes, loses what is stored
out of order, and spends time on cells that do not exist.

Each part is read in the namespace of its root, whichever that is. So Strict Open XML reads like any
other, and the row at which a form control is anchored is no row of the sheet.
"""

import posixpath
from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import date, datetime, time, timedelta
from functools import cache
from typing import IO, NamedTuple
from urllib.parse import unquote
from xml.etree.ElementTree import Element, iterparse, parse
from zipfile import ZipFile

from attrs import Factory, define
from openpyxl.styles.numbers import BUILTIN_FORMATS, is_date_format
from openpyxl.utils import coordinate_to_tuple
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH, from_excel
from openpyxl.utils.escape import unescape

from ..problems import ReqoteError, short_repr
from .cells import Formatted, NoValue, error_cell, is_empty

LAST_ROW = 2**20  # Excel's own limit
_LONGEST_FORMAT = 1000  # Excel allows 255. Taking a far longer one apart would be slow
_TRUE = ("1", "true")
_UNSAVED = NoValue("the formula has no saved value. Open the workbook in Excel, and save it again.")
_TWICE = NoValue("the workbook has two values for this cell. Save it again from Excel.")

_is_date_format = cache(is_date_format)


class Merged(NamedTuple):
    columns: range
    value: object
    is_struck: bool


@define
class Sheet:
    """Rows count from 1 and columns from 0. An empty row or cell is not there."""

    rows: dict[int, dict[int, object]] = Factory(dict)
    """In order. The value of merged cells is in the first of them."""
    merged: dict[int, list[Merged]] = Factory(dict)
    """The merged cells that reach into each row."""
    struck: dict[int, list[int]] = Factory(dict)
    """The columns whose value is struck out, for each row that has any."""
    hidden_rows: set[int] = Factory(set)
    hidden_columns: list[range] = Factory(list)

    def struck_in(self, number: int) -> list[int]:
        """Return the columns in which a row shows a value that is struck out, also a merged one."""
        merged = {each.columns.start: each.is_struck for each in self.merged.get(number, ())}
        own = (column for column in self.struck.get(number, ()) if column not in merged)
        return [*own, *(column for column, is_struck in merged.items() if is_struck)]


class Workbook:
    def __init__(self, file: IO[bytes], largest: int) -> None:
        with _as_our_error():
            self._archive = ZipFile(file)
            self._parts = {_part_name(part.filename): part for part in self._archive.infolist()}
            self._refuse_others(largest)
            main = dict(self._links("").values()).get("officeDocument", "xl/workbook.xml")
            book, links = self._xml(main), self._links(main)
            self._paths, self.is_visible = {}, {}
            for sheet in _items(book, "sheets", "sheet"):
                name = unescape(sheet.attrib["name"])
                link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
                if link:  # a sheet of macros has no part with cells
                    self._paths[name] = links[link][1]
                    self.is_visible[name] = sheet.get("state", "visible") == "visible"
            if not self._paths:
                raise ValueError("it has no sheet")
            paths = dict(links.values())
            self._texts, self._struck_texts = self._shared_texts(paths.get("sharedStrings", ""))
            has_styles = paths.get("styles") in self._parts
            styles = self._xml(paths["styles"]) if has_styles else Element("styleSheet")
            self._formats, self._struck_styles = _number_formats(styles), _struck_styles(styles)
            self._epoch = MAC_EPOCH if _is_set(book, "workbookPr", "date1904") else WINDOWS_EPOCH
            self._is_uncalculated = _is_set(book, "calcPr", "fullCalcOnLoad")

    def sheet(self, name: str, most_rows: int) -> Sheet:
        """Read a sheet, but stop once it has more than `most_rows` rows."""
        sheet, merges, number = Sheet(), [], 0
        with _as_our_error(), self._open(self._paths[name]) as xml:
            own = self._namespace_of(self._paths[name])
            for _, element in iterparse(xml):
                tag = element.tag.removeprefix(own)
                if tag == "row":
                    number = int(element.get("r", number + 1))
                    self._add_row(sheet, number, element)
                    element.clear()
                    if len(sheet.rows) > most_rows:
                        break
                elif tag == "mergeCell":
                    merges.append(element.attrib["ref"])
                elif tag == "col" and element.get("hidden") in _TRUE:
                    first, last = int(element.attrib["min"]), int(element.attrib["max"])
                    sheet.hidden_columns.append(range(first - 1, last))
            sheet.rows = dict(sorted(sheet.rows.items()))
            _merge(sheet, merges)
        return sheet

    def first_cells(self) -> tuple[list[tuple[int, str]], int]:
        """Return the number and the first value of each row that the first visible sheet shows.

        Return the count of its hidden rows too.
        """
        name = next((name for name, is_visible in self.is_visible.items() if is_visible), None)
        sheet, found = Sheet() if name is None else self.sheet(name, LAST_ROW), []
        for number, cells in sheet.rows.items():
            if number in sheet.hidden_rows:
                continue
            if isinstance(cell := cells.get(min(cells, default=0), ""), NoValue):
                raise ReqoteError(f"row {number}: {cell.why}")
            found.append((number, f"{cell:.15g}" if isinstance(cell, float) else str(cell)))
        return found, len(sheet.rows) - len(found)

    def _add_row(self, sheet: Sheet, number: int, row: Element) -> None:
        if not 0 < number <= LAST_ROW:
            raise ValueError(f"it has a row {number}")
        if row.get("hidden") in _TRUE:
            sheet.hidden_rows.add(number)
        column = 0
        for cell in _children(row, "c"):
            name = cell.get("r")
            its_row, column = coordinate_to_tuple(name) if name else (number, column + 1)
            if len(cell) and not is_empty(value := self._value(cell)):
                cells = sheet.rows.setdefault(its_row, {})
                cells[column - 1] = value if cells.get(column - 1, value) == value else _TWICE
                if self._is_struck(cell):
                    sheet.struck.setdefault(its_row, []).append(column - 1)

    def _is_struck(self, cell: Element) -> bool:
        """Tell whether the cell's font is struck out, or that of a part of its text."""
        if int(cell.get("s") or 0) in self._struck_styles:
            return True
        if cell.get("t") == "s":
            return bool(self._struck_texts) and int(cell.findtext("{*}v", "")) in self._struck_texts
        return cell.get("t") == "inlineStr" and any(map(_has_struck_run, cell))

    def _value(self, cell: Element) -> object:
        """Return what a cell holds, such as <c t="s" s="2"><v>7</v></c>.

        `t` is its type, `s` its style, <v> its saved value and <f> its formula. Here the type says
        that 7 is the index of a shared text. A text can also stand in the cell itself, in <is>.
        """
        own = cell.tag.removesuffix("c")
        parts = {part.tag.removeprefix(own): part for part in cell}
        cell_type, saved = cell.get("t", "n"), (parts["v"].text or "") if "v" in parts else None
        if "is" in parts:
            cell_type, saved = "inlineStr", _text(parts["is"])
        if "f" in parts and not self._is_calculated(cell_type, saved):
            return _UNSAVED
        if not saved:
            return None
        format = self._formats.get(int(cell.get("s") or 0), "General")
        value: float | str
        match cell_type:
            case "e":
                return error_cell(saved)
            case "b":
                return saved in _TRUE
            case "d":
                return _iso_time(saved)
            case "n" if _is_date_format(format):  # a date is a count of days that looks like a date
                return self._serial_time(float(saved))
            case "n":
                value = float(saved)
            case "s":
                value = unescape(self._texts[int(saved)])
            case _:
                value = unescape(saved)
        return value if format in ("General", "@") or is_empty(value) else Formatted(value, format)

    def _is_calculated(self, cell_type: str, saved: str | None) -> bool:
        """Tell whether a formula's saved value is its result.

        A program that cannot calculate saves nothing, or saves 0 and asks Excel to calculate.
        """
        if not saved:
            return saved == "" and cell_type in ("str", "inlineStr")  # the result is an empty text
        return not (saved == "0" and self._is_uncalculated)

    def _serial_time(self, days: float) -> object:
        try:
            moment = from_excel(days, self._epoch)
            if isinstance(moment, datetime):  # Excel shows whole seconds
                moment = (moment + timedelta(seconds=0.5)).replace(microsecond=0)
        except (OverflowError, ValueError):
            return error_cell("####")
        return moment

    def _shared_texts(self, path: str) -> tuple[list[str], set[int]]:
        """Return the texts, and the indexes of those that are struck out in part."""
        texts, struck = list[str](), set[int]()
        if path in self._parts:
            shared_text = f"{self._namespace_of(path)}si"
            with self._open(path) as xml:
                for _, element in iterparse(xml):
                    if element.tag == shared_text:
                        if _has_struck_run(element):
                            struck.add(len(texts))
                        texts.append(_text(element))
                        element.clear()
        return texts, struck

    def _links(self, path: str) -> dict[str, tuple[str, str]]:
        """Return the type and the target of each relationship of a part, by its ID."""
        folder, name = posixpath.split(path)
        return {
            link.attrib["Id"]: (
                link.attrib["Type"].rpartition("/")[2],
                _part_name(link.attrib["Target"], folder),
            )
            for link in self._xml(_part_name(f"_rels/{name}.rels", folder))
        }

    def _namespace_of(self, path: str) -> str:
        with self._open(path) as xml:
            _, root = next(iterparse(xml, ["start"]))
        return _namespace(root)

    def _xml(self, path: str) -> Element:
        with self._open(path) as xml:
            return parse(xml).getroot()

    def _open(self, path: str) -> IO[bytes]:
        if path not in self._parts:
            raise ValueError(f"it lacks {path}")
        return self._archive.open(self._parts[path])

    def _refuse_others(self, largest: int) -> None:
        # zipfile unpacks no more of a part than the size that is declared here.
        if sum(part.file_size for part in self._parts.values()) > largest:
            limit = f"{largest // 2**20} MiB"
            raise ReqoteError(f"unpacked, it is larger than the limit of {limit}. Split it.")
        for part, suffix in {"content.xml": ".ods", "xl/workbook.bin": ".xlsb"}.items():
            if part in self._parts:
                raise ReqoteError(f"it is an {suffix} file. Save it as an Excel workbook (.xlsx).")


def _number_formats(styles: Element) -> dict[int, str]:
    """Return the format of each style."""
    codes = {str(number): code for number, code in BUILTIN_FORMATS.items()} | {
        each.get("numFmtId", ""): each.get("formatCode", "")
        for each in _items(styles, "numFmts", "numFmt")
    }
    if any(len(code) > _LONGEST_FORMAT for code in codes.values()):
        raise ValueError(f"a number format has more than {_LONGEST_FORMAT:,} characters")
    used = (each.get("numFmtId", "0") for each in _items(styles, "cellXfs", "xf"))
    return {style: codes.get(number) or "General" for style, number in enumerate(used)}


def _struck_styles(styles: Element) -> set[int]:
    fonts = enumerate(_items(styles, "fonts", "font"))
    struck = {str(number) for number, font in fonts if _strikes_out(font)}
    used = (each.get("fontId", "0") for each in _items(styles, "cellXfs", "xf"))
    return {style for style, font in enumerate(used) if font in struck}


def _has_struck_run(text: Element) -> bool:
    """Each part of a text can be a run <r>, with its own font in <rPr>."""
    runs = (each for each in _children(text, "r") if _text(each).strip())
    return any(_strikes_out(font) for run in runs for font in _children(run, "rPr"))


def _strikes_out(font: Element) -> bool:
    return any(each.get("val", "true") in _TRUE for each in _children(font, "strike"))


def _merge(sheet: Sheet, ranges: list[str]) -> None:
    """Note the merged cells, and drop the values that they cover."""
    numbers = list(sheet.rows)
    for cells in ranges:
        corners = cells.replace("$", "").split(":")
        (top, left), (bottom, right) = map(coordinate_to_tuple, (corners[0], corners[-1]))
        first, is_struck = (
            sheet.rows.get(top, {}).get(left - 1),
            left - 1 in sheet.struck.get(top, ()),
        )
        merged = Merged(range(left - 1, right), first, is_struck)
        for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
            sheet.rows[number] = {
                column: value
                for column, value in sheet.rows[number].items()
                if column not in merged.columns or (number, column) == (top, left - 1)
            }
            if merged.value is not None:
                sheet.merged.setdefault(number, []).append(merged)


def _part_name(name: str, folder: str = "") -> str:
    path = posixpath.join("/", folder, unquote(name).replace("\\", "/"))
    return posixpath.normpath(path).lstrip("/").lower()


def _is_set(book: Element, tag: str, attribute: str) -> bool:
    return any(each.get(attribute) in _TRUE for each in _children(book, tag))


def _text(element: Element) -> str:
    """Join the runs of a text, without its phonetic guide."""
    runs = [element, *_children(element, "r")]
    return "".join(piece.text or "" for run in runs for piece in _children(run, "t"))


def _namespace(element: Element) -> str:
    """Return it as it stands before a tag, with its braces."""
    return element.tag[: element.tag.find("}") + 1]


def _children(element: Element, name: str) -> list[Element]:
    tag = _namespace(element) + name
    return [each for each in element if each.tag == tag]


def _items(root: Element, list_name: str, name: str) -> Iterator[Element]:
    """Yield the items of a list, such as the fonts. Cells refer to them by their place in it.

    A program may wrap an item, to offer its own variant first and a plain one as the fallback.
    """
    tag = _namespace(root) + name
    for items in _children(root, list_name):
        for item in items:
            yield from [item] if item.tag == tag else item.iterfind("{*}Fallback/" + tag)


def _iso_time(text: str) -> object:
    for time_type in (date, datetime, time):
        with suppress(ValueError):
            return time_type.fromisoformat(text)
    return NoValue(f"the date cell holds {short_repr(text)}. Enter the day again.")


@contextmanager
def _as_our_error() -> Iterator[None]:
    try:
        yield
    except ReqoteError:
        raise
    except Exception as error:  # zipfile and the XML parser have many kinds of error
        cause = short_repr(str(error).partition("\n")[0])
        raise ReqoteError(
            f"it is no whole .xlsx workbook ({cause}). Save it again from Excel."
        ) from None
