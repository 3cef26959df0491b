"""35004: a grid operator or supplier asks for a configuration of a smart metering system."""

from collections.abc import Iterable
from datetime import datetime
from typing import ClassVar, Literal, Self

from attrs import frozen

from ..builder import UseCaseBuilder, snapshot
from ..guides.tree import Node
from ..guides.writer import Entry
from ..market.identifiers import Kind, Role, agency_of, kind_of
from ..problems import Rule, either
from ..request import (
    Request,
    location_in,
    one_of,
    place_entry,
    power_partner,
    power_partners,
    time_entries,
    time_in,
)
from ..steps import moments, values
from ..steps.contact import checked_contact
from ..steps.moments import When
from ..steps.review import Given, Review
from .gateway import (
    Endpoint,
    Threshold,
    checked_endpoint,
    checked_thresholds,
    endpoint_entries,
    endpoint_in,
    threshold_entries,
    thresholds_in,
)
from .ordering import checked_product, position_entry

_DOCUMENT_CODES = {Role.NB: "Z74", Role.LF: "Z82"}  # [36], [35]
_SELF_SERVICE_CODES = {True: "ZF7", False: "ZF8"}
_MALO, _MELO, _NELO, _SR = _LOCATIONS = (
    Kind.MARKTLOKATION,
    Kind.MESSLOKATION,
    Kind.NETZLOKATION,
    Kind.STEUERBARE_RESSOURCE,
)


@frozen
class _Terms:
    """Where a position may be ordered, and from which chapter of the product list."""

    locations: tuple[Kind, ...]
    location_condition: str
    chapter: str
    product_condition: str


_POSITIONS = {
    "switching_times": _Terms((_SR,), "[28]", "4.1", "[29]"),
    "power_curve": _Terms((_MALO, _NELO, _SR), "[25] [27] [28]", "4.2", "[30]"),
    "control_channel": _Terms((_NELO, _SR), "[27] [28]", "4.3", "[31]"),
    "backend_values": _Terms((_MALO, _MELO, _NELO), "[25] [26] [27]", "4.5", "[32]"),
    "gateway_values": _Terms((_MELO,), "[26]", "4.4", "[33]"),
}


@frozen
class MsbChange:
    transaction: str
    grid_operator: str


@frozen
class Replaces:
    document: str
    transaction: int | str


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


@frozen(kw_only=True)
class Configuration(Request):
    use_case: ClassVar = "configuration"
    document_codes: ClassVar = dict.fromkeys(_DOCUMENT_CODES.values(), "35004")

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
        header = cls._header(steps)
        role = values.choice(steps["role"], Role)
        partners = power_partners(steps)
        contact = checked_contact(steps["contact"])
        location = values.identifier(steps["location"], *_LOCATIONS)
        start = steps["start"]
        one_of(start, steps["msb_change"], "it has exactly one of DTM+76 and RFF+Z41 [15] [16]")
        orders = _Orders(steps, location, role if steps["role"].ok else None)
        request = cls(
            **header,
            **partners,
            role=role,
            contact=contact,
            location=location,
            start=moments.day_start(start) if start.present else None,
            msb_change=_msb_change(steps["msb_change"]),
            replaces=_replaces(steps["replaces"]),
            switching_times=orders.definition("switching_times"),
            power_curve=orders.definition("power_curve"),
            control_channel=orders.control_channel(),
            backend_values=orders.backend_values(),
            gateway_values=orders.gateway_values(),
        )
        orders.check_location()
        return request

    @property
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

    def entries(self) -> list[Entry]:
        occasion = "Z55 comes with RFF+Z42 and RFF+Z43, Z64 without them [18]"
        entries = [
            *super().entries(),
            *time_entries({"DTM+76": self.start}),
            Entry("IMD", ["Z55" if self.replaces else "Z64"], reason=occasion),
            place_entry(self.location),
            *self._position_entries(),
        ]
        if change := self.msb_change:
            entries.append(Entry("RFF+Z41", [change.transaction]))
            operator = [change.grid_operator, agency_of(change.grid_operator)]
            entries.append(Entry("NAD+DDM", operator, reason="the code list follows from the ID"))
        if self.replaces:
            entries.append(Entry("RFF+Z42", [self.replaces.document]))
            entries.append(Entry("RFF+Z43", [str(self.replaces.transaction)]))
        return entries

    def _position_entries(self) -> Iterable[Entry]:
        if times := self.switching_times:
            yield position_entry("LIN+Z64", times.product, Entry("CCI+Z52", [times.definition]))
        if curve := self.power_curve:
            yield position_entry("LIN+Z65", curve.product, Entry("CCI+Z53", [curve.definition]))
        if channel := self.control_channel:
            yield position_entry("LIN+Z66", channel.product, *endpoint_entries(channel.endpoint))
        if self.backend_values:
            yield position_entry("LIN+Z67", self.backend_values)
        if gateway := self.gateway_values:
            yield position_entry(
                "LIN+Z68",
                gateway.product,
                *endpoint_entries(gateway.endpoint),
                Entry("CCI+Z54", [_SELF_SERVICE_CODES[gateway.self_service]]),
                *threshold_entries(gateway.thresholds),
            )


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


def _msb_change(given: Given) -> MsbChange | None:
    if not given.present:
        return None
    given.expect(MsbChange)
    return MsbChange(values.text(given["transaction"]), power_partner(given["grid_operator"]))


def _replaces(given: Given) -> Replaces | None:
    if not given.present:
        return None
    given.expect(Replaces)
    return Replaces(values.text(given["document"]), values.digits(given["transaction"]))


@frozen
class _Orders:
    """The position steps, judged against the location and the sender's role."""

    steps: Review
    location: str
    role: Role | None

    def definition(self, step: str) -> Definition | None:
        if not (given := self.steps[step]).present:
            return None
        given.expect(Definition)
        return Definition(self._product(step, given["product"]), values.text(given["definition"]))

    def control_channel(self) -> ControlChannel | None:
        if not (given := self.steps["control_channel"]).present:
            return None
        given.expect(ControlChannel)
        product, endpoint = self._product("control_channel", given["product"]), given["endpoint"]
        if endpoint["uri"].room:
            return ControlChannel(product, checked_endpoint(endpoint))
        if endpoint.present:
            endpoint.error(Rule.EDITION, f"has no place in {self.steps.edition}. Leave it out.")
        return ControlChannel(product)

    def backend_values(self) -> str | None:
        given = self.steps["backend_values"]
        return self._product("backend_values", given) if given.present else None

    def gateway_values(self) -> GatewayValues | None:
        if not (given := self.steps["gateway_values"]).present:
            return None
        given.expect(GatewayValues)
        product = self._product("gateway_values", given["product"])
        return GatewayValues(
            product,
            checked_endpoint(given["endpoint"]),
            values.flag(given["self_service"]),
            checked_thresholds(given["thresholds"], product if given["product"].ok else "", "[38]"),
        )

    def check_location(self) -> None:
        kind = kind_of(self.location)
        possible = [step for step, terms in _POSITIONS.items() if kind in (None, *terms.locations)]
        ordered = [step for step in _POSITIONS if self.steps[step].present]
        if not ordered:
            options = either(f"{step}(...)" for step in possible)
            text = f"is missing: the request needs at least one position (LIN). Add {options}."
            self.steps[possible[0]].error(Rule.MISSING, text)
        for step in ordered:
            if step not in possible:
                terms = _POSITIONS[step]
                self.steps[step].error(
                    Rule.NOT_ALLOWED,
                    f"is for a {either(terms.locations)}, but {self.location} is a {kind} "
                    f"{terms.location_condition}. Change the location or drop the step.",
                )

    def _product(self, step: str, given: Given) -> str:
        terms, kind = _POSITIONS[step], kind_of(self.location)
        # Each product of chapter 4.4 goes to a Messlokation: the handbook wins over the
        # list, which has the CLS products at a Steuerbare Ressource.
        levels = [kind] if kind and kind in terms.locations and terms.chapter != "4.4" else []
        return checked_product(
            given, [terms.chapter], terms.product_condition, levels=levels, role=self.role
        )


class ConfigurationBuilder(UseCaseBuilder[Configuration]):
    __slots__ = ()

    def start(self, day: When) -> Self:
        """The day from which the configuration is to apply (DTM+76)."""
        return self._with("start", day)

    def msb_change(self, *, transaction: str, grid_operator: str) -> Self:
        """Start when a new MSB does, in place of `start` (RFF+Z41, NAD+DDM).

        `transaction` is the Vorgangsnummer with which the MSB registered at `grid_operator`.
        """
        return self._with("msb_change", MsbChange(transaction, grid_operator))

    def replaces(self, *, document: str, transaction: int | str) -> Self:
        """End an existing configuration (IMD Z55, RFF+Z42, RFF+Z43; without it IMD Z64).

        Both numbers are from the IFTSTA that confirmed it: its BGM and its CNI.
        """
        return self._with("replaces", Replaces(document, transaction))

    def switching_times(self, product: str, *, definition: str) -> Self:
        """Order switching by the Schaltzeitdefinition with this code (LIN Z64, PIA, CCI+Z52)."""
        return self._with_position("switching_times", Definition(product, definition))

    def power_curve(self, product: str, *, definition: str) -> Self:
        """Order limits by the Leistungskurvendefinition with this code (LIN Z65, PIA, CCI+Z53)."""
        return self._with_position("power_curve", Definition(product, definition))

    def control_channel(self, product: str, *, endpoint: Endpoint | None = None) -> Self:
        """Order an Ad-hoc-Steuerkanal (LIN Z66, PIA). Only MIG 1.3 takes an endpoint (FTX)."""
        return self._with_position("control_channel", ControlChannel(product, endpoint))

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
        order = GatewayValues(product, endpoint, self_service, snapshot(thresholds))
        return self._with_position("gateway_values", order)


def configuration(*, role: Role | Literal["NB", "LF"]) -> ConfigurationBuilder:
    """Ask the MSB for a quote on a configuration (35004; BGM Z74 by an NB, Z82 by an LF)."""
    return ConfigurationBuilder(Configuration, (("role", role),))
