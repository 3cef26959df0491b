"""The editions in which orders are written, with only the segments that limit a given value."""

from datetime import date

from attrs import evolve

from ..edifact.definitions import DataElement, SegmentDefinition
from ..guides import common
from ..guides.editions import Edition, in_succession
from ..guides.guide import Guide
from ..market.times import day_start


def _gateway(qualifier: str, *parts: str) -> SegmentDefinition:
    format = f"an..{common.TEXT_LENGTH}"
    texts = [DataElement("4440", format, f"gateway[].{part}") for part in parts]
    return evolve(
        common.text_definition(qualifier, "Gateway", texts), repeats=common.MOST_POSITIONS
    )


def _edition(
    handbook: str, start: date, header: SegmentDefinition, *segments: SegmentDefinition
) -> Edition:
    quote = common.reference("AAG", "Quote", "an..70", "quote.number")
    guide = Guide(
        header.components[-1].definition.fixed, [header, *common.partners(), quote, *segments]
    )
    return Edition(guide, handbook, day_start(start), com_formats=True, single_address="[567]")


_ORDERS_1_4C = [
    common.header("1.4c", "ORDERS", "09B"),
    common.document({}, "an..35"),
    common.EXECUTION,
    common.time_definition("469", "Start of the window", "window.start"),
    common.time_definition("472", "End of the window", "window.end"),
    common.reference("ACW", "Price sheet", "an..70", "price_sheet"),
    common.reference("Z03", "Position", "n..70", "devices[]", repeats=common.MOST_POSITIONS),
    _gateway("Z29", "management", "admin_service", "time_server"),
    _gateway("Z30", "sub_ca", "common_name", "serial_number"),
    _gateway("Z31", "wake_up_port"),
    _gateway("Z32", "apn"),
]
ORDERS = in_succession(
    _edition("1.1b", date(2026, 10, 1), *_ORDERS_1_4C),
    next_possible_change=date(2027, 10, 1),
)
IFTSTA = in_succession(
    _edition("2.1", date(2026, 10, 1), common.header("2.1", "IFTSTA", "18A"), common.document({})),
    next_possible_change=date(2027, 10, 1),
)
