"""The five orders and the decline: the steps, the rules and the segments of each."""

from collections.abc import Callable
from enum import StrEnum
from typing import NamedTuple

from ..answers.decision_trees import DECLINES
from ..building import Segments, segments
from ..guides.editions import Edition
from ..market.identifiers import MALO, sector_of
from ..market.times import DAY_STARTS, sector_by_hour
from ..steps import checked_contact, choice, day_start, identifier, instant, text
from ..steps.values import not_a_choice, string
from ..use_cases.technology_change import checked_window
from . import devices
from .editions import IFTSTA, ORDERS
from .offer import Offer

_END = "UNS", "S"


class _Delivery(StrEnum):
    SUBSCRIPTION = "subscription"
    ONCE = "once"


def _device_takeover(offer: Offer) -> Segments:
    ours, theirs = offer.partners()
    # Between two GLNs only the hour tells the sector.
    sector = sector_of(theirs) or sector_of(ours)
    sector = sector or sector_by_hour(offer.quote.start or instant(offer["start"]))
    return [
        segments.time("203", offer.start(DAY_STARTS[sector], "[UB3]")),
        *_references(offer, "17001"),
        segments.party("MS", ours),
        *segments.contact(checked_contact(offer["contact"])),
        segments.party("MR", theirs),
        *devices.positions(offer),
        _END,
    ]


def _billing(offer: Offer) -> Segments:
    return [
        segments.time("203", day_start(offer["quote"]["start"])),
        ("IMD", "", "Z01"),
        *_references(offer, "17005"),
        *_partners(offer),
        *segments.location(identifier(offer["quote"]["location"], MALO)),
        _END,
    ]


def _values(offer: Offer) -> Segments:
    if not offer["delivery"]:
        offer["delivery"].missing("IMD says whether you want a 'subscription', or values 'once'.")
    delivery = choice(offer["delivery"], _Delivery)
    return [
        segments.time("203", offer.start()),
        ("IMD", "", "Z01" if delivery is _Delivery.SUBSCRIPTION else "Z03"),
        *_references(offer, "17007"),
        *_partners(offer),
        _END,
    ]


def _configuration(offer: Offer) -> Segments:
    return [*_references(offer, "17131"), *_partners(offer), _END]


def _technology_change(offer: Offer) -> Segments:
    window = checked_window(offer["window"], offer.created_at)
    offer.advise_start("window.start", window.start)
    return [
        segments.time("469", window.start),
        segments.time("472", window.end),
        ("RFF", ("ACW", text(offer["price_sheet"]))),
        *_references(offer, "17011"),
        *_partners(offer),
        _END,
    ]


def _decline(offer: Offer) -> Segments:
    ours, theirs = offer.partners(power_only="[27]")
    tree = "E_0208" if offer.answer.document_number else "E_0205"  # asked for, or not
    if (code := string(offer["code"]).upper()) not in DECLINES[tree]:
        not_a_choice(offer["code"], (f"{c!r} ({why})" for c, why in DECLINES[tree].items()))
    return [
        segments.party("MR", theirs),
        segments.party("MS", ours),
        ("CNI", "1"),
        ("LOC", "172", identifier(offer["quote"]["location"], MALO)),
        ("STS", "Z20", "Z32", (code, tree)),
        *reversed(_references(offer, "21032")),
    ]


def _references(offer: Offer, pruefidentifikator: str) -> Segments:
    return [("RFF", ("AAG", offer.quote.number or "")), ("RFF", ("Z13", pruefidentifikator))]


def _partners(offer: Offer) -> Segments:
    ours, theirs = offer.partners(power_only="[61]")
    return [segments.party("MS", ours), segments.party("MR", theirs)]


class Kind(NamedTuple):
    pruefidentifikator: str
    document_code: str
    body: Callable[[Offer], Segments]
    """Applies the rules, and returns the segments between DTM+137 and UNT."""
    steps: tuple[str, ...] = ()
    """Those that it takes beside the references and the time."""
    edition: Edition = ORDERS


BY_QUOTE = {
    "15001": Kind("17001", "Z10", _device_takeover, ("contact", "devices", "gateway", "start")),
    "15002": Kind("17005", "Z29", _billing),
    "15003": Kind("17007", "Z57", _values, ("delivery", "start")),
    "15004": Kind("17131", "Z74", _configuration),
    "15005": Kind("17011", "Z93", _technology_change, ("window", "price_sheet")),
}
DECLINE = Kind("21032", "Z09", _decline, edition=IFTSTA)
