"""The five orders and the decline: the steps, the rules and the segments of each."""

from collections.abc import Callable, Sequence
from enum import StrEnum
from typing import NamedTuple

from ..answers.decision_trees import DECLINES
from ..composition import segments
from ..edifact.writer import Segments
from ..guides.editions import Edition
from ..market.identifiers import MALO, sector_of
from ..market.processes import BILLING, CONFIGURATION, DECLINE, TAKEOVER, TECHNOLOGY, VALUES
from ..market.times import DAY_STARTS, sector_by_hour
from ..steps.contact import checked_contact
from ..steps.ids import identifier
from ..steps.moments import checked_day, instant
from ..steps.values import checked_text, choice, not_a_choice, string
from ..use_cases.technology_change import checked_window
from . import devices
from .editions import IFTSTA, ORDERS
from .order_steps import OrderSteps

_END = "UNS", "S"


class _Delivery(StrEnum):
    SUBSCRIPTION = "subscription"
    ONCE = "once"


def _device_takeover(steps: OrderSteps) -> Segments:
    ours, theirs = steps.partners()
    # Between two GLNs only the hour tells the sector.
    sector = sector_of(theirs) or sector_of(ours)
    sector = sector or sector_by_hour(steps.quote.start or instant(steps["start"]))
    return [
        segments.time_segment("203", steps.start(DAY_STARTS[sector], "[UB3]")),
        *_references(steps, TAKEOVER.order),
        segments.party("MS", ours),
        *segments.contact(checked_contact(steps["contact"])),
        segments.party("MR", theirs),
        *devices.positions(steps),
        _END,
    ]


def _billing(steps: OrderSteps) -> Segments:
    return [
        segments.time_segment("203", checked_day(steps["quote"]["start"])),
        ("IMD", "", "Z01"),
        *_references(steps, BILLING.order),
        *_partners(steps),
        *segments.location(identifier(steps["quote"]["location"], MALO)),
        _END,
    ]


def _values(steps: OrderSteps) -> Segments:
    if not steps["delivery"]:
        steps["delivery"].missing("IMD says whether you want a 'subscription', or values 'once'.")
    delivery = choice(steps["delivery"], _Delivery)
    return [
        segments.time_segment("203", steps.start()),
        ("IMD", "", "Z01" if delivery is _Delivery.SUBSCRIPTION else "Z03"),
        *_references(steps, VALUES.order),
        *_partners(steps),
        _END,
    ]


def _configuration(steps: OrderSteps) -> Segments:
    return [*_references(steps, CONFIGURATION.order), *_partners(steps), _END]


def _technology_change(steps: OrderSteps) -> Segments:
    window = checked_window(steps["window"], steps.created_at)
    steps.advise_start("window.start", window.start)
    return [
        segments.time_segment("469", window.start),
        segments.time_segment("472", window.end),
        ("RFF", ("ACW", checked_text(steps["price_sheet"]))),
        *_references(steps, TECHNOLOGY.order),
        *_partners(steps),
        _END,
    ]


def _decline(steps: OrderSteps) -> Segments:
    ours, theirs = steps.partners(power_only="[27]")
    tree = "E_0208" if steps.answer.document_number else "E_0205"  # asked for, or not
    if (code := string(steps["code"]).upper()) not in DECLINES[tree]:
        not_a_choice(steps["code"], (f"{c!r} ({why})" for c, why in DECLINES[tree].items()))
    return [
        segments.party("MR", theirs),
        segments.party("MS", ours),
        ("CNI", "1"),
        ("LOC", "172", identifier(steps["quote"]["location"], MALO)),
        ("STS", "Z20", "Z32", (code, tree)),
        *reversed(_references(steps, DECLINE)),
    ]


def _references(steps: OrderSteps, pruefidentifikator: str) -> Segments:
    return [("RFF", ("AAG", steps.quote.number or "")), ("RFF", ("Z13", pruefidentifikator))]


def _partners(steps: OrderSteps) -> Segments:
    ours, theirs = steps.partners(power_only="[61]")
    return [segments.party("MS", ours), segments.party("MR", theirs)]


class Recipe(NamedTuple):
    """How one type of order is made."""

    pruefidentifikator: str
    document_code: str
    body: Callable[[OrderSteps], Segments]
    """Applies the rules, and returns the segments between DTM+137 and UNT."""
    steps: tuple[str, ...] = ()
    """The steps that it takes beside `COMMON_STEPS`."""
    editions: Sequence[Edition] = ORDERS


RECIPES = {
    TAKEOVER: Recipe(
        TAKEOVER.order, "Z10", _device_takeover, ("contact", "devices", "gateway", "start")
    ),
    BILLING: Recipe(BILLING.order, "Z29", _billing),
    VALUES: Recipe(VALUES.order, "Z57", _values, ("delivery", "start")),
    CONFIGURATION: Recipe(CONFIGURATION.order, "Z74", _configuration),
    TECHNOLOGY: Recipe(TECHNOLOGY.order, "Z93", _technology_change, ("window", "price_sheet")),
}
DECLINE_RECIPE = Recipe(DECLINE, "Z09", _decline, editions=IFTSTA)

COMMON_STEPS = ("document_number", "message_reference", "interchange_reference", "created_at")
OWN_STEPS = tuple(dict.fromkeys(step for recipe in RECIPES.values() for step in recipe.steps))
