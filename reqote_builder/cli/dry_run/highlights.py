"""Which values of a key to show, so that an odd one stands out."""

from collections.abc import Iterable
from typing import NamedTuple

from ...market.times import german_day
from .facts import TIME, Key, Value
from .summary import Rows, Tally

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
    is_repeated: bool = False
    """Whether several rows have it, although each is meant to have its own."""


class Selection(NamedTuple):
    heading: str
    """Such as "40 different", if there are too many values to show them all."""
    shown: list[Highlight]
    left_out: str = ""
    """Such as "and 36 more", if only some are shown."""


def highlights(key: Key, tally: Tally) -> Selection:
    is_meant_to_differ = key in _MEANT_TO_DIFFER
    counted = _rarest_first(
        Highlight(value, rows, is_meant_to_differ and rows.count > 1)
        for value, rows in tally.values.items()
    )
    not_given = [Highlight(NOT_GIVEN, tally.not_given)] if tally.not_given.count else []
    if len(counted) <= _MOST_LISTED:
        return Selection("", _rarest_first([*counted, *not_given]))

    over = "over " if tally.has_more else ""
    heading = f"{over}{len(counted):,} different"
    if is_meant_to_differ:
        samples = [each for each in counted if each.is_repeated][-_MOST_RAREST:]
    else:
        samples = _samples(counted, tally)
    if TIME in tally.lowest:
        first, last = (german_day(each[TIME].place) for each in (tally.lowest, tally.highest))
        heading += f", from {first} to {last}"
    elif samples:
        heading += ", among them the lowest and highest" if tally.lowest else ", among them"
    others = len(counted) - len(samples)
    left_out = f"and {over}{others:,} more" if samples and others else ""
    return Selection(heading, _rarest_first([*samples, *not_given]), left_out)


def _samples(rarest_first: list[Highlight], tally: Tally) -> list[Highlight]:
    extremes = [*tally.lowest.values(), *tally.highest.values()]
    samples = [Highlight(each.value, each.rows) for each in extremes]
    rarest, commonest = rarest_first[:_MOST_RAREST], rarest_first[-1]
    if commonest.rows.count > 1:
        samples += [*rarest, commonest]
    elif not extremes:
        # No value is rarer than another, as when a day was dragged down. Any will do as examples.
        samples = rarest
    return list({each.value: each for each in samples}.values())


def _rarest_first(shown: Iterable[Highlight]) -> list[Highlight]:
    return sorted(shown, key=lambda each: (each.rows.count, each.rows.first))
