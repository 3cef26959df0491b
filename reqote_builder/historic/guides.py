"""MIG 1.0, and the consultation draft of MIG 1.2 of 2021-07-30."""

from collections.abc import Iterable, Sequence
from enum import StrEnum

from attrs import evolve

from ..edifact.definitions import DataElement, Notation, SegmentDefinition
from ..edifact.segments import Segment, first
from ..guides import common, reqote
from ..guides.common import MOST_POSITIONS, fixed
from ..guides.guide import Guide
from ..market.identifiers import Agency
from ..market.times import from_102, from_203
from .codes import Delivery, Granularity, Purpose, Quantity

_FORMAT_102 = "102", Notation("a day as CCYYMMDD", from_102)
_FORMAT_203 = "203", Notation("a German time as CCYYMMDDHHMM", from_203)
_MONTHS = {"1": "1 month", "3": "3 months", "6": "6 months", "12": "12 months"}

MIG_1_0 = Guide(
    "1.0",
    [
        common.header("1.0"),
        common.document({"311": reqote.DOCUMENTS_1_2["311"]}),
        common.time_definition("137", "Created", "created_at", _FORMAT_203, required=True),
        common.time_definition("76", "Planned start", "start", _FORMAT_102),
        *common.partners(list(Agency)),
        SegmentDefinition(
            "NAD",
            "The metering points follow",
            [fixed("3035", "DP")],
            [evolve(common.point("metering_points[]"), repeats=99)],
        ),
        evolve(
            common.BARE_POSITION,
            elements=[DataElement("1082", "n..6", required=False)],
            required=True,
            repeats=MOST_POSITIONS,
        ),
        *common.ending("D", "S"),
    ],
)


def _trait(
    step: str, part: str, options: Iterable[StrEnum], *, required: bool = False
) -> SegmentDefinition:
    codes = {option.value: option.name.lower().replace("_", " ") for option in options}
    value = DataElement("7111", "an..3", f"{step}.{part}", codes=codes)
    return SegmentDefinition(
        "CAV", part.capitalize(), [[value]], required=required, name=f"CAV ({part})"
    )


def _position(
    code: str,
    level: str,
    step: str,
    reference: tuple[str, str] = ("Z18", "Marktlokation"),
    quantities: Iterable[Quantity] = Quantity,
    granularities: Iterable[Granularity] = Granularity,
) -> SegmentDefinition:
    step += "[]"
    months = DataElement("2380", "an..35", f"{step}.months[]", codes=_MONTHS)
    period = [fixed("2005", "672"), months, fixed("2379", "802")]
    traits = [
        _trait(step, "quantity", quantities),
        _trait(step, "granularity", granularities, required=True),
        _trait(step, "delivery", Delivery),
    ]
    members = [
        SegmentDefinition("DTM", "Cumulated over", [period], repeats=35),
        SegmentDefinition(
            "CCI", "The description of the values follows", [fixed("7059", "Z35")], traits
        ),
        common.reference(*reference, "n..35", f"{step}.reference"),
    ]
    meaning = f"values of a {level}"
    return common.position(code, meaning, step, members, number="n..6", repeats=MOST_POSITIONS)


def _describes_values(segments: Sequence[Segment]) -> bool:
    """Tell the draft from MIG 1.2, whose 35003 has products and no bare LIN."""
    tags = {segment.tag for segment in segments}
    if "PIA" in tags or "CAV" in tags:
        return "PIA" not in tags
    codes = {segment.value(3) for segment in segments if segment.tag == "LIN"}
    is_for_values = (
        first(segments, "BGM").value(2) == "Z57"
        and first(segments, "RFF", "Z13").value(2, 2) == Purpose.ESA_VALUES
    )
    return "" in codes and (len(codes) > 1 or is_for_values)


DRAFT_1_2 = Guide(
    "1.2-draft",
    [
        common.header("1.2"),
        common.document(reqote.DOCUMENTS_1_2),
        common.CREATED,
        common.PLANNED_START,
        common.time_definition("203", "Start", "billing_start"),
        common.EARLIEST_START,
        common.NOTE,
        common.use_case(reqote.USE_CASES_1_2),
        *common.partners(),
        common.location(),
        evolve(common.BARE_POSITION, required=True),
        _position("Z27", "Marktlokation", "market_location_values"),
        _position(
            "Z16",
            "Tranche",
            "tranche_values",
            ("Z20", "Tranche"),
            [Quantity.ACTIVE_ENERGY],
            [Granularity.QUARTER_HOUR],
        ),
        _position("Z19", "Messlokation", "metering_location_values"),
        *common.ending("S"),
    ],
    recognises=_describes_values,
)
