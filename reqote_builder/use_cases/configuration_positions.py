"""The five positions of a 35004: where each may be ordered, and what it carries."""

from collections.abc import Iterable
from functools import cache

from attrs import frozen

from ..edifact.occurrences import Occurrence
from ..market.identifiers import MALO, MELO, NELO, SR, Kind, Role
from ..problems import Rule, either
from ..steps import values
from ..steps.products import Offer
from ..steps.review import Review
from .gateway import (
    Endpoint,
    Threshold,
    checked_endpoint,
    checked_thresholds,
    endpoint_in,
    thresholds_in,
)

SELF_SERVICE_CODES = {True: "ZF7", False: "ZF8"}


@frozen(slots=False)
class Definition:
    product: str
    definition: str


@frozen(slots=False)
class ControlChannel:
    product: str
    endpoint: Endpoint | None = None


@frozen
class GatewayValues:
    product: str
    endpoint: Endpoint
    self_service: bool
    thresholds: tuple[Threshold, ...] = ()


@frozen
class _Terms:
    """Where a position may be ordered, and from which chapter of the product list."""

    locations: tuple[Kind, ...]
    location_condition: str
    chapter: str
    product_condition: str


_POSITIONS = {
    "switching_times": _Terms((SR,), "[28]", "4.1", "[29]"),
    "power_curve": _Terms((MALO, NELO, SR), "[25] [27] [28]", "4.2", "[30]"),
    "control_channel": _Terms((NELO, SR), "[27] [28]", "4.3", "[31]"),
    "backend_values": _Terms((MALO, MELO, NELO), "[25] [26] [27]", "4.5", "[32]"),
    "gateway_values": _Terms((MELO,), "[26]", "4.4", "[33]"),
}


class Orders:
    """Judges the position steps for one kind of location and one role; None leaves it open."""

    def __init__(self, kind: Kind | None, role: Role | None) -> None:
        self._kind = kind
        self._impossible = [s for s, t in _POSITIONS.items() if kind and kind not in t.locations]
        self._offers = {}
        for step, terms in _POSITIONS.items():
            # Each product of chapter 4.4 goes to a Messlokation: the handbook wins over the
            # list, which has the CLS products at a Steuerbare Ressource.
            levels = (kind,) if kind and kind in terms.locations and terms.chapter != "4.4" else ()
            self._offers[step] = Offer((terms.chapter,), terms.product_condition, levels, role)

    def definition(self, steps: Review, step: str) -> Definition | None:
        if step not in steps.given:
            return None
        given = steps.record(Definition, step)
        return Definition(
            self._offers[step].checked(steps, step + ".product", given.product),
            values.text(steps, step + ".definition", given.definition),
        )

    def control_channel(self, steps: Review, step: str) -> ControlChannel | None:
        if step not in steps.given:
            return None
        given = steps.record(ControlChannel, step)
        product = self._offers[step].checked(steps, "control_channel.product", given.product)
        if "control_channel.endpoint.uri" in steps.edition.guide.fields:
            return ControlChannel(product, checked_endpoint(steps, step, given.endpoint))
        if given.endpoint is not None:
            text = f"has no place in {steps.edition}. Leave it out."
            steps.error(Rule.EDITION, "control_channel.endpoint", text)
        return ControlChannel(product)

    def backend_values(self, steps: Review, step: str) -> str | None:
        return self._offers[step].checked(steps, step) if step in steps.given else None

    def gateway_values(self, steps: Review, step: str) -> GatewayValues | None:
        if step not in steps.given:
            return None
        given = steps.record(GatewayValues, step)
        product = self._offers[step].checked(steps, "gateway_values.product", given.product)
        return GatewayValues(
            product,
            checked_endpoint(steps, step, given.endpoint),
            values.flag(steps, "gateway_values.self_service", given.self_service),
            checked_thresholds(steps, given.thresholds, product, "[38]"),
        )

    def check_presence(self, steps: Review, location: str) -> None:
        if steps.given.keys().isdisjoint(_POSITIONS):
            possible = [step for step in _POSITIONS if step not in self._impossible]
            options = either(f"{step}(...)" for step in possible)
            text = f"is missing: the request needs at least one position (LIN). Add {options}."
            steps.error(Rule.MISSING, possible[0], text)
        for step in self._impossible:
            if step in steps.given:
                terms = _POSITIONS[step]
                steps.error(
                    Rule.NOT_ALLOWED,
                    step,
                    f"is for a {either(terms.locations)}, but {location} is a {self._kind} "
                    f"{terms.location_condition}. Change the location or drop the step.",
                )


orders_at = cache(Orders)


def positions_in(message: Occurrence) -> Iterable[tuple[str, object]]:
    if node := message.get("LIN+Z64"):
        yield "switching_times", Definition(node.value("PIA"), node.value("CCI+Z52"))
    if node := message.get("LIN+Z65"):
        yield "power_curve", Definition(node.value("PIA"), node.value("CCI+Z53"))
    if node := message.get("LIN+Z66"):
        endpoint = endpoint_in(node) if node.get("FTX+Z17") else None
        yield "control_channel", ControlChannel(node.value("PIA"), endpoint)
    if node := message.get("LIN+Z67"):
        yield "backend_values", node.value("PIA")
    if node := message.get("LIN+Z68"):
        # Without CCI+Z54 this is False, and the comparison then misses the segment.
        self_service = node.value("CCI+Z54") == SELF_SERVICE_CODES[True]
        parts = node.value("PIA"), endpoint_in(node), self_service, thresholds_in(node)
        yield "gateway_values", GatewayValues(*parts)
