"""The five positions of a 35004: where each may be ordered, and what it carries."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from attrs import frozen

from ..composition import segments
from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..market.identifiers import MALO, MELO, NELO, SR, Id, IdType, Role
from ..pickles import OpensOldPickles
from ..problems import Rule, either
from ..steps.given import Given, Steps, no_place
from ..steps.product_fit import Allowed, fitting_codes
from ..steps.products import product_code
from ..steps.values import checked_text, flag
from . import gateway
from .gateway import Endpoint, Threshold


class _Terms(NamedTuple):
    """Where a position may be ordered, and from which chapter of the product list."""

    locations: tuple[IdType, ...]
    location_condition: str
    chapter: str
    product_condition: str


_TERMS = {
    "switching_times": _Terms((SR,), "[28]", "4.1", "[29]"),
    "power_curve": _Terms((MALO, NELO, SR), "[25] [27] [28]", "4.2", "[30]"),
    "control_channel": _Terms((NELO, SR), "[27] [28]", "4.3", "[31]"),
    "backend_values": _Terms((MALO, MELO, NELO), "[25] [26] [27]", "4.5", "[32]"),
    "gateway_values": _Terms((MELO,), "[26]", "4.4", "[33]"),
}
ONLY_PRODUCTS = {
    "switching_times": "9991000000713",
    "power_curve": "9991000000721",
    "control_channel": "9991000000739",
}
"""The steps whose chapter has a single product, which is then their default."""
_DEFINITION = (
    "your own code, such as 'NT1', for a schedule or curve that you have sent to the MSB "
    "beforehand by UTILTS. The times and limits themselves have no place in a request"
)
_SELF_SERVICE_CODES = {True: "ZF7", False: "ZF8"}


@frozen(slots=False)
class Definition(OpensOldPickles):
    product: Id
    definition: str


@frozen(slots=False)
class ControlChannel(OpensOldPickles):
    product: Id
    endpoint: Endpoint | None = None


@frozen(getstate_setstate=False)
class GatewayValues(OpensOldPickles):
    product: Id
    endpoint: Endpoint
    self_service: bool
    thresholds: tuple[Threshold, ...] = ()


class PositionRules:
    """The rules for one type of location and one role. Each is None if its step has an error."""

    def __init__(self, id_type: IdType | None, role: Role | None) -> None:
        self._id_type = id_type
        self._impossible = [s for s, t in _TERMS.items() if id_type and id_type not in t.locations]
        self._allowed = {}
        for step, (locations, _, chapter, condition) in _TERMS.items():
            levels = (id_type,) if id_type and id_type in locations else ()
            self._allowed[step] = Allowed((chapter,), condition, levels, role)

    def definition(self, given: Given) -> Definition:
        given = given.parts(Definition)
        product = product_code(given["product"], self._allowed[given.field])
        return Definition(product, checked_text(given["definition"], _DEFINITION))

    def control_channel(self, given: Given) -> ControlChannel:
        given = given.parts(ControlChannel)
        product = product_code(given["product"], self._allowed[given.field])
        if "control_channel.endpoint.uri" in given.steps.edition.guide.fields:
            return ControlChannel(product, gateway.checked_endpoint(given["endpoint"]))
        given.optional("endpoint", no_place)
        return ControlChannel(product)

    def backend_values(self, given: Given) -> str:
        return product_code(given, self._allowed[given.field])

    def gateway_values(self, given: Given) -> GatewayValues:
        given = given.parts(GatewayValues)
        product = product_code(given["product"], self._allowed[given.field])
        return GatewayValues(
            product,
            gateway.checked_endpoint(given["endpoint"]),
            flag(given["self_service"]),
            gateway.checked_thresholds(given, product, "[38]"),
        )

    def check_presence(self, steps: Steps, location: str) -> None:
        """Demand at least one position, and only those that the location can have."""
        if steps.values.keys().isdisjoint(_TERMS):
            possible = [step for step in _TERMS if step not in self._impossible]
            # A chapter can be empty, and then its step is no help.
            useful = [step for step in possible if fitting_codes(self._allowed[step])]
            steps.no_position(*useful, field=possible[0])
        for step in self._impossible:
            if step in steps:
                terms = _TERMS[step]
                reason = (
                    f"is for a {either(terms.locations)}, but {location} is a {self._id_type} "
                    f"{terms.location_condition}."
                )
                text = f"{reason} {_advise_on_location(steps, step)}"
                steps.error(Rule.NOT_ALLOWED, step, text, says_how_to_drop=True)


def _advise_on_location(steps: Steps, misplaced: str) -> str:
    """Name a kind of location that can have all the request's positions, if there is one."""
    given = [terms for step, terms in _TERMS.items() if step in steps]
    own = _TERMS[misplaced].locations
    if for_all := [each for each in own if all(each in terms.locations for terms in given)]:
        location = steps.wording.step.format("location")
        move = f"Pass the ID of a {either(for_all)} to {location}."
        return f"{move} Or do you not want this step? {steps.advice_to_drop(misplaced)}"
    return (
        "No location can have all these positions. Send two requests, and put this one into a "
        f"request for a {either(own)}."
    )


rules_at = cache(PositionRules)


def definition_segments(
    code: str, qualifier: str, position: Definition | None, code_list: str
) -> Segments:
    if position is None:
        return []
    return [
        *segments.position(code, position.product, code_list),
        ("CCI", qualifier, "", position.definition),
    ]


def control_channel_segments(position: ControlChannel | None, code_list: str) -> Segments:
    if position is None:
        return []
    return [
        *segments.position("Z66", position.product, code_list),
        *gateway.endpoint_segments(position.endpoint),
    ]


def gateway_segments(position: GatewayValues | None, code_list: str) -> Segments:
    if position is None:
        return []
    return [
        *segments.position("Z68", position.product, code_list),
        *gateway.endpoint_segments(position.endpoint),
        ("CCI", "Z54", "", _SELF_SERVICE_CODES[position.self_service]),
        *gateway.threshold_segments(position.thresholds),
    ]


def steps_in(message: Occurrence) -> Iterator[tuple[str, object]]:
    if found := message.get("LIN+Z64"):
        yield "switching_times", Definition(segments.product_in(found), found.value("CCI+Z52"))
    if found := message.get("LIN+Z65"):
        yield "power_curve", Definition(segments.product_in(found), found.value("CCI+Z53"))
    if found := message.get("LIN+Z66"):
        endpoint = gateway.endpoint_in(found) if found.get("FTX+Z17") else None
        yield "control_channel", ControlChannel(segments.product_in(found), endpoint)
    if found := message.get("LIN+Z67"):
        yield "backend_values", segments.product_in(found)
    if found := message.get("LIN+Z68"):
        position = GatewayValues(
            segments.product_in(found),
            gateway.endpoint_in(found),
            # Without CCI+Z54 this is False, and the comparison then misses the segment.
            found.value("CCI+Z54") == _SELF_SERVICE_CODES[True],
            gateway.thresholds_in(found),
        )
        yield "gateway_values", position
