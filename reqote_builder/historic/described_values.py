"""The positions of the 1.2 draft, which describe values instead of naming a product."""

from collections.abc import Collection
from enum import StrEnum
from typing import TypeVar

from attrs import fields_dict, frozen

from ..edifact.occurrences import Occurrence
from ..market.identifiers import MALO, TRANCHE, Kind
from ..problems import either
from ..steps import values
from ..steps.ids import identifier
from ..steps.review import Parts, Review
from .codes import Delivery, Granularity, Quantity

Code = TypeVar("Code", bound=StrEnum)

_TRAITS = ("quantity", "granularity", "delivery")


@frozen
class Level:
    """Where a step's positions stand, and what their RFF names."""

    code: str
    reference_key: str
    reference_kind: Kind


LEVELS = {
    "market_location_values": Level("Z27", "RFF+Z18", MALO),
    "tranche_values": Level("Z16", "RFF+Z20", TRANCHE),
    "metering_location_values": Level("Z19", "RFF+Z18", MALO),
}


@frozen
class DescribedValues:
    months: tuple[int, ...] = ()
    quantity: Quantity | None = None
    granularity: Granularity | None = None
    delivery: Delivery | None = None
    reference: str | None = None


def unchecked(*parts: object) -> Parts:
    return Parts(**dict(zip(fields_dict(DescribedValues), parts, strict=True)))


def checked_positions(steps: Review, step: str) -> tuple[DescribedValues, ...]:
    return tuple(_position(steps, LEVELS[step], *item) for item in steps.items(step))


def positions_in(message: Occurrence, level: Level) -> list[Parts]:
    return [
        unchecked(
            [period.values[0] for period in node.all("DTM+672")],
            *(node.value("CCI+Z35", f"CAV ({trait})") or None for trait in _TRAITS),
            node.value(level.reference_key) or None,
        )
        for node in message.all(f"LIN+{level.code}")
    ]


def described_segments(position: DescribedValues, level: Level, number: int) -> list[str]:
    traits = [f"CAV+{code}" for trait in _TRAITS if (code := getattr(position, trait))]
    return [
        f"LIN+{number}+{level.code}",
        *[f"DTM+672:{months}:802" for months in position.months],
        *(["CCI+Z35", *traits] if traits else []),
        *([f"{level.reference_key}:{position.reference}"] if position.reference else []),
    ]


def _position(steps: Review, level: Level, field: str, value: object) -> DescribedValues:
    given = steps.record(DescribedValues, field, value)
    if given.granularity is None and not (given.quantity is None and given.delivery is None):
        steps.missing(f"{field}.granularity", "CCI+Z35 always has the CAV for the granularity.")
    months: object = given.months
    periods = steps.items(f"{field}.months", [months] if isinstance(months, int | str) else months)
    reference = given.reference
    if reference is not None:
        reference = identifier(steps, level.reference_kind, f"{field}.reference", reference)
    return DescribedValues(
        tuple(_months(steps, *period) for period in periods),
        _code(steps, Quantity, f"{field}.quantity", given.quantity),
        _code(steps, Granularity, f"{field}.granularity", given.granularity),
        _code(steps, Delivery, f"{field}.delivery", given.delivery),
        reference,
    )


def _allowed(steps: Review, field: str) -> Collection[str]:
    room = steps.room(field)
    assert room
    return room.codes


def _code(steps: Review, codes: type[Code], field: str, value: object) -> Code | None:
    if value is None:
        return None
    return values.choice(steps, tuple(map(codes, _allowed(steps, field))), field, value)


def _months(steps: Review, field: str, value: object) -> int:
    text = steps.shown(field, value) if type(value) is int else value
    if isinstance(text, str) and text in _allowed(steps, field):
        return int(text)
    values.not_a_choice(steps, field, value, either(_allowed(steps, field)))
    return 1
