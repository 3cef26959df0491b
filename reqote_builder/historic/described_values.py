"""The positions of the 1.2 draft, which describe values instead of naming a product."""

from collections.abc import Collection
from enum import StrEnum
from functools import partial
from typing import NamedTuple, TypeVar

from attrs import fields_dict, frozen

from ..composition import segments
from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..market.identifiers import MALO, TRANCHE, Id, IdType
from ..pickles import OpensOldPickles
from ..steps.given import Given, Parts
from ..steps.ids import identifier
from ..steps.values import choice, not_a_choice
from .codes import Delivery, Granularity, Quantity

Code = TypeVar("Code", bound=StrEnum)

_CHARACTERISTICS = ("quantity", "granularity", "delivery")


class Level(NamedTuple):
    """Where a step's positions stand, and what their RFF names."""

    code: str
    reference_qualifier: str
    reference_type: IdType


LEVELS = {
    "market_location_values": Level("Z27", "Z18", MALO),
    "tranche_values": Level("Z16", "Z20", TRANCHE),
    "metering_location_values": Level("Z19", "Z18", MALO),
}


@frozen(getstate_setstate=False)
class DescribedValues(OpensOldPickles):
    months: tuple[int, ...] = ()
    quantity: Quantity | None = None
    granularity: Granularity | None = None
    delivery: Delivery | None = None
    reference: Id | None = None


def position_parts(*parts: object) -> Parts:
    return Parts(**dict(zip(fields_dict(DescribedValues), parts, strict=True)))


def checked_positions(given: Given) -> tuple[DescribedValues, ...]:
    return tuple(_position(item, LEVELS[given.field]) for item in given.items())


def _position(given: Given, level: Level) -> DescribedValues:
    given = given.parts(DescribedValues)
    if not given["granularity"] and (given["quantity"] or given["delivery"]):
        given["granularity"].missing("CCI+Z35 always has the CAV for the granularity.")
    months = given["months"]
    periods = (
        months.with_value([months.value]) if isinstance(months.value, int | str) else months
    ).items()
    reference = given.optional("reference", lambda id: identifier(id, level.reference_type))
    return DescribedValues(
        tuple(map(_months, periods)),
        given.optional("quantity", partial(_code, Quantity)),
        given.optional("granularity", partial(_code, Granularity)),
        given.optional("delivery", partial(_code, Delivery)),
        reference,
    )


def _allowed_codes(given: Given) -> Collection[str]:
    assert given.definition
    return given.definition.codes


def _code(codes: type[Code], given: Given) -> Code:
    return choice(given, tuple(map(codes, _allowed_codes(given))))


def _months(given: Given) -> int:
    text = given.shown if type(given.value) is int else given.value
    if isinstance(text, str) and text in _allowed_codes(given):
        return int(text)
    not_a_choice(given, _allowed_codes(given))
    return 1


def position_segments(position: DescribedValues, level: Level, number: int) -> Segments:
    codes = [code for name in _CHARACTERISTICS if (code := getattr(position, name))]
    reference = position.reference
    return [
        ("LIN", str(number), level.code),
        *[("DTM", ("672", str(months), "802")) for months in position.months],
        ("CCI", "Z35") if codes else None,
        *[("CAV", code) for code in codes],
        ("RFF", (level.reference_qualifier, reference)) if reference else None,
    ]


def positions_in(message: Occurrence, level: Level) -> list[Parts]:
    return [
        position_parts(
            [period.values[0] for period in position.all("DTM+672")],
            *(position.value("CCI+Z35", f"CAV ({name})") or None for name in _CHARACTERISTICS),
            position.value("RFF+" + level.reference_qualifier) or None,
        )
        for position in segments.positions_in(message, level.code)
    ]
