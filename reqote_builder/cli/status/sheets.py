"""The status as tables for a spreadsheet."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from attrs import asdict

from ...answers import phrases
from ...answers.answer import Position, Quote
from ...problems import ReqoteError
from ...tables.export import Table, Value
from .entries import Entry

_CSV_COLUMNS = (  # programs read them by their places, so new ones go to the end
    *("document", "location", "use_case", "receiver", "state", "details", "due", "quote", "sent"),
    *("interchange", "todo", "todo_by", "outcome", "order", "advice", "warnings"),
)
_SHEET_COLUMNS = (
    *("document", "todo", "todo_by", "outcome", "location", "use_case", "receiver", "state"),
    *("quote", "order", "sent", "interchange", "advice", "warnings"),
)
_OF_THE_REQUEST = ("document", "location", "receiver", "quote", "todo", "outcome")
_OF_THE_POSITION = ("position", "product", "articles", "devices", "least", "most")
_OF_THE_PRICE = ("amount", "currency", "per", "unit", "kind", "remark")


def for_csv(entries: Sequence[Entry]) -> Table:
    return _table(entries, _CSV_COLUMNS)


def for_workbook(entries: Sequence[Entry]) -> dict[str, Table]:
    return {"requests": _table(entries, _SHEET_COLUMNS), "prices": _prices_table(entries)}


def is_status_workbook(path: Path) -> bool:
    """Tell whether a file has just our two sheets, as any release wrote them."""
    from ...tables.xlsx import Workbook  # openpyxl takes long to load

    try:
        with path.open("rb") as file:
            book = Workbook(file, largest=sys.maxsize)  # only the first rows of a sheet are read
            if list(book.is_visible) != ["requests", "prices"]:
                return False
            header = book.sheet("requests", most_rows=1).rows.get(1, {})
    except ReqoteError:
        return False
    return {"document", "todo", "todo_by", "outcome"} <= set(header.values())


def _table(entries: Sequence[Entry], columns: Sequence[str]) -> Table:
    header = [name.replace("use_case", "use case") for name in columns]
    return Table(header, [[_value(entry, name) for name in columns] for entry in entries])


def _value(entry: Entry, column: str) -> Value:
    if column == "warnings":
        return " ".join(entry.warnings)
    value: Value = getattr(entry, f"{column}_number" if column in ("quote", "order") else column)
    return value


def _prices_table(entries: Sequence[Entry]) -> Table:
    own = _OF_THE_POSITION + _OF_THE_PRICE
    rows = [
        [*(_value(entry, name) for name in _OF_THE_REQUEST), *map(row.get, own)]
        for entry in entries
        if entry.quote
        for row in _rows(entry.quote)
    ]
    return Table(_OF_THE_REQUEST + own, rows)


def _rows(quote: Quote) -> Iterator[dict[str, Value]]:
    unpriced = phrases.without_amount(quote)
    for position in quote.positions:
        least, most = position.quantity or (None, None)
        facts: dict[str, Value] = {
            "position": position.number,
            "product": position.product,
            "articles": ", ".join(position.articles),
            "devices": ", ".join(position.device_numbers),
            "least": least,
            "most": most,
        }
        yield from ({**facts, **price} for price in _prices(position, quote, unpriced))
    # The total is a remark and no amount, or a sum over the column would count everything twice.
    if total := phrases.total(quote):
        yield {"remark": f"{total} in total"}


def _prices(position: Position, quote: Quote, unpriced: str) -> Iterator[Mapping[str, Value]]:
    remark = "" if position.offered else "not offered"
    for price in position.prices:
        yield asdict(price) | {"currency": quote.currency, "remark": remark}
    yield from ({"remark": phrases.unreadable(amount)} for amount in position.garbled_prices)
    if not (position.prices or position.garbled_prices):
        yield {"remark": remark or unpriced}
