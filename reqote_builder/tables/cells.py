"""From what a spreadsheet's cell holds to the value of a step."""

import re
from datetime import date, datetime, time
from typing import NamedTuple

from ..dict_form.products import FLAG_STEP
from ..market import times
from ..market.identifiers import Sector, id_type_of
from ..problems import ReqoteError, short_repr
from .codes import items_in, plain_id, plain_ids, use_case_in
from .columns import Column
from .days import read_day
from .number_formats import displayed_text, shows_digit, shows_whole

FLAGS = dict.fromkeys(("true", "wahr", "yes", "ja", "t", "y", "j", "x"), True)
FLAGS |= dict.fromkeys(("false", "falsch", "no", "nein", "f", "n"), False)
_ONE_OR_ZERO = re.compile(r"0*([01])(?:[.,]0+)?")
_DASHES = re.compile("[-\N{HYPHEN}-\N{HORIZONTAL BAR}\N{MINUS SIGN}]+")
_SHORTENED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)
_FORMULA_ERROR = re.compile(r"#(NAME\?|NV|N/A|(WERT|VALUE|BEZUG|REF|ZAHL|NUM|DIV/0)!|#{3,})")
_MOST_DIGITS = 15  # Excel keeps no more of a number
_AS_TEXT = "Format the column as text and enter the values again."


class CellText(str):
    """Text from a spreadsheet. This type tells it from text that a JSON template has added."""


class NoValue(NamedTuple):
    """A cell of a workbook that is not empty, but has no value to use."""

    why: str


class Formatted(NamedTuple):
    """A value of a workbook that a number format may show otherwise."""

    value: float | str
    format: str

    def __str__(self) -> str:
        return displayed_text(*self) or str(self.value)


def error_cell(error: str) -> NoValue:
    return NoValue(f"{error} is a spreadsheet's error in place of a value. Mend the cell.")


def is_empty(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def cell_value(cell: object, column: Column, *, decimal_comma: bool) -> object:
    """Raise `ReqoteError` for what the spreadsheet lost or left ambiguous.

    Any other bad value is passed on, so that the request's own rules report it.
    """
    if isinstance(cell, Formatted):
        cell = _displayed_value(cell, column)
    if isinstance(cell, str):
        # A password keeps the blanks around it, so that the rules can warn of them.
        return _from_text(cell if column.is_secret else cell.strip(), column, decimal_comma)
    if isinstance(cell, NoValue):
        raise ReqoteError(cell.why)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        if abs(cell) >= 10**_MOST_DIGITS:
            raise ReqoteError(f"the cell is a number, of which Excel keeps 15 digits. {_AS_TEXT}")
        digits = f"{cell:.{_MOST_DIGITS}g}"
        return digits if column.is_number else _from_text(digits, column, decimal_comma)
    if isinstance(cell, date) and column.is_time:
        # Excel stores a day as its midnight. It is passed on as a day and not as that time,
        # since in gas the day starts at 06:00.
        if not isinstance(cell, datetime) or cell.timetz() == time():
            return f"{cell.year:04}-{cell:%m-%d}"
        return cell if cell.tzinfo else _in_germany(cell)
    if isinstance(cell, bool) and column.type is bool:
        return cell
    content = "a truth value" if isinstance(cell, bool) else "a date or a time"
    raise ReqoteError(f"the cell holds {content}, which does not fit the column. {_cure(column)}")


def may_be_rounded(cell: object, column: Column) -> bool:
    """A CSV has a number as its cell showed it, and that is 1,25E+03 also for 1253."""
    return column.is_number and isinstance(cell, str) and bool(_SHORTENED.fullmatch(cell.strip()))


def _cure(column: Column) -> str:
    if column.type is bool:
        return "Type yes or no."
    return "Enter a day." if column.is_time else _AS_TEXT


def _displayed_value(cell: Formatted, column: Column) -> float | str:
    value, format = cell
    if isinstance(value, float):
        digits = f"{value:.{_MOST_DIGITS}g}"
        is_id = column.is_id and id_type_of(digits)
        is_use_case = column.path == ("use_case",) and use_case_in(digits)
        if is_id or is_use_case or column.is_time or abs(value) >= 10**_MOST_DIGITS:
            return value  # however it is shown, it can mean only one thing
        if column.is_number and shows_whole(value, format):
            return value
        if column.type is bool and value in (0, 1) and shows_digit(value, format):
            return value
    if (isinstance(value, str) or not column.is_number) and (text := displayed_text(value, format)):
        return text
    raise ReqoteError(
        f"the cell's format {short_repr(format)} shows something else than the cell holds. "
        "Format the column as text, and enter the values as they are meant."
    )


def _from_text(text: str, column: Column, decimal_comma: bool) -> object:
    if kept_as_text := re.fullmatch('="(.*)"', text):
        text = kept_as_text[1]
    elif column.is_id and re.fullmatch("'[0-9]+", text):
        text = text[1:]  # as `reqote status --csv` writes an ID
    if _FORMULA_ERROR.fullmatch(text):
        raise ReqoteError(error_cell(text).why)
    if column.is_number:
        return _number(text, decimal_comma)
    if _SHORTENED.fullmatch(text):
        name = "the value" if column.is_secret else short_repr(text)
        raise ReqoteError(
            f"{name} is scientific notation: Excel took it for a number and dropped digits. "
            + _AS_TEXT
        )
    if column.is_list:
        return plain_ids(text) if column.is_id else items_in(text)
    if column.type is bool:
        return _flag(text, column)
    return _time(text) if column.is_time else CellText(_in_our_words(text, column))


def _in_our_words(text: str, column: Column) -> str:
    match column.path[-1]:
        case "email":
            return text.removeprefix("mailto:")
        case "use_case":
            return use_case_in(text) or text
        case "sector" if text.lower() == "strom":
            return Sector.POWER
    return plain_id(text) if column.is_id else text


def _flag(text: str, column: Column) -> bool | str:
    """A dash means "none". That is a no to a step, but no answer to a question."""
    if column.path == (FLAG_STEP,) and _DASHES.fullmatch(text):
        return False
    if number := _ONE_OR_ZERO.fullmatch(text):
        return number[1] == "1"
    return FLAGS.get(text.lower(), text)


def _number(text: str, decimal_comma: bool) -> str:
    grouping = "." if decimal_comma else ","
    if re.fullmatch(rf"-?[1-9]\d{{0,2}}[{grouping}]\d{{3}}", text):
        decimal = text.replace(grouping, "," if decimal_comma else ".")
        raise ReqoteError(
            f"{text} is ambiguous, since {grouping!r} may group thousands. "
            f"Write {text.replace(grouping, '')} or {decimal}."
        )
    if re.fullmatch(r"-?\d{1,3}(\.\d{3})+,\d+", text):
        text = text.replace(".", "")
    return text if "." in text else text.replace(",", ".")


def _time(text: str) -> object:
    if re.fullmatch(r"\d{5}([.,]\d+)?", text):
        raise ReqoteError(f"{text} is a spreadsheet's day count. Format the column as a date.")
    when = read_day(text)
    if isinstance(when, datetime):
        return when if when.tzinfo else _in_germany(when)
    return when or text


def _in_germany(clock: datetime) -> datetime:
    moment = clock.replace(tzinfo=times.GERMANY)
    if moment.utcoffset() != moment.replace(fold=1).utcoffset():
        raise ReqoteError(
            f"{clock:%d.%m.%Y %H:%M} falls in the hour when German clocks change. "
            f"Write {clock:%Y-%m-%dT%H:%M}+02:00 for summer time, or +01:00 for winter time."
        )
    return moment
