"""The positions of the 1.2 draft, which describe values instead of naming a product."""

from collections.abc import Sequence
from enum import StrEnum
from typing import TypeVar

from attrs import frozen

from ..guides.tree import Node
from ..guides.writer import Entry
from ..market.identifiers import Kind
from ..problems import Rule, either
from ..steps import values
from ..steps.review import Given
from .codes import Delivery, Granularity, Quantity

Code = TypeVar("Code", bound=StrEnum)

_TRAITS = ("quantity", "granularity", "delivery")


@frozen
class Level:
    """Where a step's positions stand, and what their RFF names."""

    key: str
    reference_key: str
    reference_kind: Kind


LEVELS = {
    "market_location_values": Level("LIN+Z27", "RFF+Z18", Kind.MARKTLOKATION),
    "tranche_values": Level("LIN+Z16", "RFF+Z20", Kind.TRANCHE),
    "metering_location_values": Level("LIN+Z19", "RFF+Z18", Kind.MARKTLOKATION),
}


@frozen
class DescribedValues:
    months: tuple[int, ...] = ()
    quantity: Quantity | None = None
    granularity: Granularity | None = None
    delivery: Delivery | None = None
    reference: str | None = None


def unchecked(*parts: object) -> DescribedValues:
    return DescribedValues(*parts)  # type: ignore[arg-type]  # `checked_positions` judges them


def checked_positions(given: Given) -> tuple[DescribedValues, ...]:
    return tuple(_position(item, LEVELS[given.field]) for item in given.items())


def positions_in(message: Node, level: Level) -> list[DescribedValues]:
    return [
        unchecked(
            [period.values[0] for period in node.all("DTM+672")],
            *(node.value("CCI+Z35", f"CAV ({trait})") or None for trait in _TRAITS),
            node.value(level.reference_key) or None,
        )
        for node in message.all(level.key)
    ]


def position_entry(position: DescribedValues, level: Level, number: int) -> Entry:
    children = [Entry("DTM+672", [str(months)]) for months in position.months]
    if codes := [Entry(f"CAV ({t})", [code]) for t in _TRAITS if (code := getattr(position, t))]:
        children.append(Entry("CCI+Z35", [], codes))
    if position.reference:
        children.append(Entry(level.reference_key, [position.reference]))
    return Entry(level.key, [str(number)], children)


def _position(given: Given, level: Level) -> DescribedValues:
    given.expect(DescribedValues)
    quantity, granularity, delivery = (given[trait] for trait in _TRAITS)
    if (quantity.present or delivery.present) and not granularity.present:
        granularity.missing("CCI+Z35 always has the CAV for the granularity.")
    months, reference = given["months"], given["reference"]
    if isinstance(months.value, int | str):
        months.value = [months.value]
    return DescribedValues(
        tuple(map(_months, months.items())),
        _code(quantity, Quantity),
        _code(granularity, Granularity),
        _code(delivery, Delivery),
        values.identifier(reference, level.reference_kind) if reference.present else None,
    )


def _allowed(given: Given) -> Sequence[str]:
    assert given.room
    return list(given.room.value.codes)


def _code(given: Given, codes: type[Code]) -> Code | None:
    return values.choice(given, map(codes, _allowed(given))) if given.present else None


def _months(given: Given) -> int:
    text = given.shown if type(given.value) is int else given.value
    if isinstance(text, str) and text in _allowed(given):
        return int(text)
    given.error(Rule.CHOICE, f"{given.shown} is not possible here. Use {either(_allowed(given))}.")
    return 1
