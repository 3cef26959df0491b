"""From the text in a spreadsheet's cell to the value of a step."""

import re
from datetime import date, datetime

from ..market import times
from ..problems import ReqoteError, quoted
from ..steps.numbers import Number
from .columns import Column

_FLAGS = dict.fromkeys(("true", "wahr", "yes", "ja", "1"), True)
_FLAGS |= dict.fromkeys(("false", "falsch", "no", "nein", "0"), False)
_SHORTENED = re.compile(r"\d([.,]\d+)?E\+\d+", re.IGNORECASE)
_FORMULA_ERROR = re.compile(r"#(NAME\?|NV|N/A|(WERT|VALUE|BEZUG|REF|ZAHL|NUM|DIV/0)!|#{3,})")


def cell_value(text: str, column: Column, *, decimal_comma: bool) -> object:
    """Raise `ReqoteError` for what the spreadsheet lost or left ambiguous.

    Any other bad text is passed on, so that the request's own rules report it.
    """
    if kept_as_text := re.fullmatch('="(.*)"', text):
        text = kept_as_text[1]
    if _FORMULA_ERROR.fullmatch(text):
        raise ReqoteError(f"{text} is a spreadsheet's error in place of a value. Mend the cell.")
    if column.type == Number:
        return _number(text, decimal_comma)
    if _SHORTENED.fullmatch(text):
        shown = "the value" if column.path[-1] == "password" else quoted(text)
        raise ReqoteError(
            f"{shown} is scientific notation: Excel took it for a number and dropped digits. "
            "Format the column as text and enter the values again."
        )
    if column.is_list:
        return [item.strip() for item in re.split("[,;|\n]", text) if item.strip()]
    if column.type is bool:
        return _FLAGS.get(text.lower(), text)
    is_time = isinstance(column.type, type) and issubclass(column.type, date)
    return _time(text) if is_time else text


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
    value = times.parse_text(text)
    if not isinstance(value, datetime) or value.tzinfo:
        return text
    moment = value.replace(tzinfo=times.GERMANY)
    if moment.utcoffset() != moment.replace(fold=1).utcoffset():
        raise ReqoteError(
            f"{text} falls in the hour when German clocks change. "
            f"Give its offset, as in {value:%Y-%m-%dT%H:%M}+01:00."
        )
    return moment
