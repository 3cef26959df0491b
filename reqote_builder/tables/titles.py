"""Telling a title above the header from a request that sorting has moved there."""

import re
from collections.abc import Mapping
from datetime import date

from ..market.products import product_named
from ..market.times import parse_text
from .cells import Formatted
from .codes import BETWEEN_ITEMS, is_location
from .columns import Column

_LOCATION_COLUMNS = [("location",), ("tranche",)]


def looks_like_a_request(cells: Mapping[int, object], columns: Mapping[int, Column]) -> bool:
    """A request has a location in its column, or else IDs or days in two columns that take them.

    One is not enough, unless there is no second: a title may have the day of the export beside it.
    """
    typed = {index: each for index, each in columns.items() if each.is_id or each.is_time}
    filled = [(typed[index], cell) for index, cell in cells.items() if index in typed]
    if any(column.path in _LOCATION_COLUMNS and _is_location(cell) for column, cell in filled):
        return True
    fitting = sum(_fits(cell, column) for column, cell in filled)
    return fitting > 0 and fitting >= min(len(typed), 2)


def _fits(cell: object, column: Column) -> bool:
    if column.is_time:
        return _is_day(cell)
    first_item = re.split(BETWEEN_ITEMS, str(cell))[0]
    return _is_like_an_id(cell) or bool(product_named(first_item))


def _is_location(cell: object) -> bool:
    return is_location(_as_id(cell))


def _is_like_an_id(cell: object) -> bool:
    """It may be mistyped, or Excel may have turned it into 9,91235E+12."""
    text = _as_id(cell)
    return len(text) >= 10 and sum(map(str.isdigit, text)) > len(text) / 2 and not _is_day(cell)


def _as_id(cell: object) -> str:
    value = cell.value if isinstance(cell, Formatted) else cell
    text = f"{value:.15g}" if isinstance(value, float) else str(value)
    return re.sub("[\\s'=\"]", "", text).upper()


def _is_day(cell: object) -> bool:
    """Only the plainest spellings count, since a title may well say "1. März 2027"."""
    return isinstance(cell, date) or bool(parse_text(str(cell).strip()))
