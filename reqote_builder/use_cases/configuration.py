"""35004: a grid operator or supplier asks for a configuration of a smart metering system."""

from collections.abc import Iterable
from datetime import datetime
from functools import cache
from typing import ClassVar, Literal, Self

from attrs import define, frozen

from ..builder import UseCaseBuilder, snapshot
from ..edifact.segments import released
from ..guides.model import Guide
from ..guides.tree import Node
from ..header import checked_header
from ..market.identifiers import (
    MALO,
    MELO,
    NELO,
    SR,
    Kind,
    Role,
    agency_of,
    kind_of,
)
from ..problems import Rule, either
from ..request import Request, location_in, time_in
from ..steps import values
from ..steps.contact import checked_contact
from ..steps.ids import identifier
from ..steps.moments import When, optional_day
from ..steps.review import Parts, Review
from ..writing import (
    party_segment,
    place_segments,
    position_segments,
    time_segment,
)
from .gateway import (
    Endpoint,
    Threshold,
    checked_endpoint,
    checked_thresholds,
    endpoint_in,
    endpoint_segments,
    threshold_segments,
    thresholds_in,
)
from .ordering import Shelf, checked_product
from .rules import one_of, power_partner

_DOCUMENT_CODES = {Role.NB: "Z74", Role.LF: "Z82"}  # [36], [35]
_SELF_SERVICE_CODES = {True: "ZF7", False: "ZF8"}


@frozen
class _Terms:
    """Where a position may be ordered, and from which chapter of the product list."""

    locations: tuple[Kind, ...]
    location_condition: str
    shelf: Shelf


_POSITIONS = {
    "switching_times": _Terms((SR,), "[28]", Shelf(("4.1",), "[29]")),
    "power_curve": _Terms((MALO, NELO, SR), "[25] [27] [28]", Shelf(("4.2",), "[30]")),
    "control_channel": _Terms((NELO, SR), "[27] [28]", Shelf(("4.3",), "[31]")),
    "backend_values": _Terms((MALO, MELO, NELO), "[25] [26] [27]", Shelf(("4.5",), "[32]")),
    "gateway_values": _Terms((MELO,), "[26]", Shelf(("4.4",), "[33]")),
}


@frozen
class MsbChange:
    transaction: str
    grid_operator: str


@frozen
class Replaces:
    document: str
    transaction: str


@frozen
class Definition:
    product: str
    definition: str


@frozen
class ControlChannel:
    product: str
    endpoint: Endpoint | None = None


@frozen
class GatewayValues:
    product: str
    endpoint: Endpoint
    self_service: bool
    thresholds: tuple[Threshold, ...] = ()


@frozen(kw_only=True, slots=False)
class Configuration(Request):
    use_case: ClassVar = "configuration"
    document_codes: ClassVar = dict.fromkeys(_DOCUMENT_CODES.values(), "35004")
    reasons: ClassVar = {
        **Request.reasons,
        "IMD": "Z55 comes with RFF+Z42 and RFF+Z43, Z64 without them [18]",
    }

    role: Role
    location: str
    start: datetime | None = None
    msb_change: MsbChange | None = None
    replaces: Replaces | None = None
    switching_times: Definition | None = None
    power_curve: Definition | None = None
    control_channel: ControlChannel | None = None
    backend_values: str | None = None
    gateway_values: GatewayValues | None = None

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        header = checked_header(steps, cls)
        role = values.choice(steps, Role, "role")
        sender, receiver = power_partner(steps, "sender"), power_partner(steps, "receiver")
        contact = checked_contact(steps)
        location = identifier(steps, [MALO, MELO, NELO, SR], "location")
        one_of(steps, "start", "msb_change", "it has exactly one of DTM+76 and RFF+Z41 [15] [16]")
        given = steps.given
        orders = _Orders(steps, location, kind_of(location), role if steps.ok("role") else None)
        request = cls(
            **header,
            sender=sender,
            receiver=receiver,
            role=role,
            contact=contact,
            location=location,
            start=optional_day(steps, "start"),
            msb_change=_msb_change(steps) if "msb_change" in given else None,
            replaces=_replaces(steps) if "replaces" in given else None,
            switching_times=orders.definition("switching_times")
            if "switching_times" in given
            else None,
            power_curve=orders.definition("power_curve") if "power_curve" in given else None,
            control_channel=orders.control_channel() if "control_channel" in given else None,
            backend_values=orders.product("backend_values") if "backend_values" in given else None,
            gateway_values=orders.gateway_values() if "gateway_values" in given else None,
        )
        orders.check_location()
        return request

    def document_code(self) -> str:
        return _DOCUMENT_CODES[self.role]

    @classmethod
    def steps_in(cls, message: Node) -> dict[str, object]:
        change = message.value("RFF+Z41"), message.value("NAD+DDM")
        replaced = message.value("RFF+Z42"), message.value("RFF+Z43")
        # NAD+DDM without RFF+Z41 is out of place [17]; it does not announce a change.
        is_change = change[0] or (change[1] and not message.get("DTM+76"))
        return {
            **super().steps_in(message),
            "role": Role.LF if message.value("BGM") == _DOCUMENT_CODES[Role.LF] else Role.NB,
            "location": location_in(message),
            "start": time_in(message, "DTM+76"),
            "msb_change": is_change and MsbChange(*change),
            "replaces": any(replaced) and Replaces(*replaced),
            **dict(_positions_in(message)),
        }

    def body(self, guide: Guide) -> list[str]:
        change, replaces = self.msb_change, self.replaces
        segments = [time_segment("137", self.created_at)]
        if self.start:
            segments.append(time_segment("76", self.start))
        segments += ["IMD++Z55" if replaces else "IMD++Z64", "RFF+Z13:35004"]
        if change:
            segments.append(f"RFF+Z41:{released(change.transaction)}")
        if replaces:
            segments.append(f"RFF+Z42:{released(replaces.document)}")
            segments.append(f"RFF+Z43:{released(replaces.transaction)}")
        if change:
            operator = change.grid_operator
            segments.append(party_segment("DDM", operator, agency_of(operator)))
        segments += self.partner_segments() + place_segments(self.location)
        return segments + self._positions(guide)

    def _positions(self, guide: Guide) -> list[str]:
        kind = guide.rooms["switching_times.product"].slot.last_code
        segments = []
        if times := self.switching_times:
            segments += position_segments("Z64", times.product, kind=kind)
            segments.append(f"CCI+Z52++{released(times.definition)}")
        if curve := self.power_curve:
            segments += position_segments("Z65", curve.product, kind=kind)
            segments.append(f"CCI+Z53++{released(curve.definition)}")
        if channel := self.control_channel:
            segments += position_segments("Z66", channel.product, kind=kind)
            segments += endpoint_segments(channel.endpoint) if channel.endpoint else []
        if self.backend_values:
            segments += position_segments("Z67", self.backend_values)
        if gateway := self.gateway_values:
            segments += position_segments("Z68", gateway.product, kind=kind)
            segments += endpoint_segments(gateway.endpoint)
            segments.append(f"CCI+Z54++{_SELF_SERVICE_CODES[gateway.self_service]}")
            segments += threshold_segments(gateway.thresholds)
        return segments


def _positions_in(message: Node) -> Iterable[tuple[str, object]]:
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
        self_service = node.value("CCI+Z54") == _SELF_SERVICE_CODES[True]
        parts = node.value("PIA"), endpoint_in(node), self_service, thresholds_in(node)
        yield "gateway_values", GatewayValues(*parts)


def _msb_change(steps: Review) -> MsbChange:
    given = steps.record(MsbChange, "msb_change")
    return MsbChange(
        values.text(steps, "msb_change.transaction", given.transaction),
        power_partner(steps, "msb_change.grid_operator", given.grid_operator),
    )


def _replaces(steps: Review) -> Replaces:
    given = steps.record(Replaces, "replaces")
    return Replaces(
        values.text(steps, "replaces.document", given.document),
        values.digits(steps, "replaces.transaction", given.transaction),
    )


@define
class _Orders:
    """The position steps, judged against the location and the sender's role."""

    steps: Review
    location: str
    kind: Kind | None
    role: Role | None

    def definition(self, step: str) -> Definition:
        given = self.steps.record(Definition, step)
        return Definition(
            self.product(step, ".product", given.product),
            values.text(self.steps, f"{step}.definition", given.definition),
        )

    def control_channel(self) -> ControlChannel:
        steps, step = self.steps, "control_channel"
        given = steps.record(ControlChannel, step)
        product = self.product(step, ".product", given.product)
        if "control_channel.endpoint.uri" in steps.edition.guide.rooms:
            return ControlChannel(product, checked_endpoint(steps, step, given.endpoint))
        if given.endpoint is not None:
            text = f"has no place in {steps.edition}. Leave it out."
            steps.error(Rule.EDITION, "control_channel.endpoint", text)
        return ControlChannel(product)

    def gateway_values(self) -> GatewayValues:
        steps, step = self.steps, "gateway_values"
        given = steps.record(GatewayValues, step)
        product = self.product(step, ".product", given.product)
        return GatewayValues(
            product,
            checked_endpoint(steps, step, given.endpoint),
            values.flag(steps, "gateway_values.self_service", given.self_service),
            checked_thresholds(steps, given.thresholds, product, "[38]"),
        )

    def product(self, step: str, part: str = "", value: object = None) -> str:
        terms, kind = _POSITIONS[step], self.kind
        # Each product of chapter 4.4 goes to a Messlokation: the handbook wins over the
        # list, which has the CLS products at a Steuerbare Ressource.
        levels = (kind,) if kind and kind in terms.locations and step != "gateway_values" else ()
        return checked_product(self.steps, terms.shelf, step + part, value, levels, self.role)

    def check_location(self) -> None:
        given, impossible = self.steps.given, _impossible_at(self.kind)
        if given.keys().isdisjoint(_POSITIONS):
            possible = [step for step in _POSITIONS if step not in impossible]
            options = either(f"{step}(...)" for step in possible)
            text = f"is missing: the request needs at least one position (LIN). Add {options}."
            self.steps.error(Rule.MISSING, possible[0], text)
        for step, terms in impossible.items():
            if step in given:
                self.steps.error(
                    Rule.NOT_ALLOWED,
                    step,
                    f"is for a {either(terms.locations)}, but {self.location} is a {self.kind} "
                    f"{terms.location_condition}. Change the location or drop the step.",
                )


@cache
def _impossible_at(kind: Kind | None) -> dict[str, _Terms]:
    return {
        step: terms for step, terms in _POSITIONS.items() if kind and kind not in terms.locations
    }


class ConfigurationBuilder(UseCaseBuilder[Configuration]):
    __slots__ = ()
    _request_type = Configuration

    def start(self, day: When) -> Self:
        """The day from which the configuration is to apply (DTM+76)."""
        return self._with("start", day)

    def msb_change(self, *, transaction: str, grid_operator: str) -> Self:
        """Start when a new MSB does, in place of `start` (RFF+Z41, NAD+DDM).

        `transaction` is the Vorgangsnummer with which the MSB registered at `grid_operator`.
        """
        return self._with("msb_change", Parts(transaction=transaction, grid_operator=grid_operator))

    def replaces(self, *, document: str, transaction: int | str) -> Self:
        """End an existing configuration (IMD Z55, RFF+Z42, RFF+Z43; without it IMD Z64).

        Both numbers are from the IFTSTA that confirmed it: its BGM and its CNI.
        """
        return self._with("replaces", Parts(document=document, transaction=transaction))

    def switching_times(self, product: str, *, definition: str) -> Self:
        """Order switching by the Schaltzeitdefinition with this code (LIN Z64, PIA, CCI+Z52)."""
        return self._with_position("switching_times", Parts(product=product, definition=definition))

    def power_curve(self, product: str, *, definition: str) -> Self:
        """Order limits by the Leistungskurvendefinition with this code (LIN Z65, PIA, CCI+Z53)."""
        return self._with_position("power_curve", Parts(product=product, definition=definition))

    def control_channel(self, product: str, *, endpoint: Endpoint | None = None) -> Self:
        """Order an Ad-hoc-Steuerkanal (LIN Z66, PIA). Only MIG 1.3 takes an endpoint (FTX)."""
        return self._with_position("control_channel", Parts(product=product, endpoint=endpoint))

    def backend_values(self, product: str) -> Self:
        """Order values from the MSB's backend (LIN Z67, PIA)."""
        return self._with_position("backend_values", product)

    def gateway_values(
        self,
        product: str,
        *,
        endpoint: Endpoint,
        self_service: bool,
        thresholds: Iterable[Threshold] = (),
    ) -> Self:
        """Order values straight from the gateway (LIN Z68, PIA, FTX, CCI).

        `self_service` says whether you need to change the configuration yourself later.
        """
        order = Parts(
            product=product,
            endpoint=endpoint,
            self_service=self_service,
            thresholds=snapshot(thresholds),
        )
        return self._with_position("gateway_values", order)


def configuration(*, role: Role | Literal["NB", "LF"]) -> ConfigurationBuilder:
    """Ask the MSB for a quote on a configuration (35004; BGM Z74 by an NB, Z82 by an LF)."""
    return ConfigurationBuilder({"role": role})
