"""Which values of a key to show, so that an odd one stands out."""

from datetime import date
from typing import NamedTuple

from ...market.times import german_day
from .facts import Key, Value
from .summary import MOST_VALUES, Rows, Tally

NOT_GIVEN = Value("(not given)")

_MOST_LISTED, _MOST_RAREST = 6, 3
# Each row is meant to have its own value under these, so only a shared one is worth a look.
_MEANT_TO_DIFFER = (
    *map(Key, ["document_number", "message_reference", "location", "tranche"]),
    *map(Key, ["market_locations", "technical_resources", "metering_points"]),
    *(Key("customer", part) for part in ("name", "email", "phone", "mobile")),
    Key("power_of_attorney", "url"),
    Key("msb_change", "transaction"),
    Key("replaces", "document"),
    Key("replaces", "transaction"),
)


class Highlight(NamedTuple):
    value: Value
    rows: Rows


def highlights(key: Key, tally: Tally) -> tuple[str, list[Highlight]]:
    """Return a heading such as "40 different" if there are too many values, and those to show."""
    counted = [Highlight(value, rows) for value, rows in tally.values.items()]
    not_given = [Highlight(NOT_GIVEN, tally.not_given)] if tally.not_given.count else []
    if len(counted) <= _MOST_LISTED:
        return "", _rarest_first([*counted, *not_given])

    heading = f"over {MOST_VALUES:,} different" if tally.has_more else f"{len(counted):,} different"
    counted = _rarest_first(counted)
    rarest, commonest = counted[:_MOST_RAREST], counted[-1]
    repeated = [commonest] if commonest.rows.count > 1 else []
    if tally.first_and_last:
        first, last = (Highlight(*each) for each in tally.first_and_last.items())
        heading += f", from {_day(first)} to {_day(last)}"
        # If no day is repeated, as when one was dragged down, none is rarer than another.
        others = [*rarest, *repeated] if repeated else []
        samples = [first, last, *(each for each in others if each not in (first, last))]
    else:
        samples = repeated if key in _MEANT_TO_DIFFER else [*rarest, *repeated]
        heading += ", among them" if samples else ""
    return heading, _rarest_first([*samples, *not_given])


def _rarest_first(shown: list[Highlight]) -> list[Highlight]:
    return sorted(shown, key=lambda each: (each.rows.count, each.rows.first))


def _day(highlight: Highlight) -> date:
    assert highlight.value.moment
    return german_day(highlight.value.moment)
