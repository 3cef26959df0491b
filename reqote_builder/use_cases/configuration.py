"""35004: a grid operator or supplier asks for a configuration of a smart metering system."""

from collections.abc import Iterable
from datetime import datetime
from typing import ClassVar, Literal, Self

from attrs import frozen

from ..builder import UseCaseBuilder, snapshot
from ..building.header import checked_header
from ..building.request import Request, location_in, time_in
from ..building.segments import place_segments, position_segments, time_segment
from ..edifact.occurrences import Occurrence
from ..edifact.segments import released
from ..guides.guide import Guide
from ..market.identifiers import MALO, MELO, NELO, SR, Role, agency_of
from ..steps import moments, values
from ..steps.contact import checked_contact
from ..steps.ids import checked_location
from ..steps.moments import When
from ..steps.review import Parts, Review
from .configuration_positions import (
    SELF_SERVICE_CODES,
    ControlChannel,
    Definition,
    GatewayValues,
    orders_at,
    positions_in,
)
from .gateway import Endpoint, Threshold, endpoint_segments, threshold_segments
from .rules import one_of, power_partner

_PRUEFIDENTIFIKATOR = "35004"
_DOCUMENT_CODES = {Role.NB: "Z74", Role.LF: "Z82"}  # [36], [35]


@frozen
class MsbChange:
    transaction: str
    grid_operator: str


@frozen
class Replaces:
    document: str
    transaction: str


@frozen(slots=False)
class Configuration(Request):
    use_case: ClassVar = "configuration"
    document_codes: ClassVar = dict.fromkeys(_DOCUMENT_CODES.values(), _PRUEFIDENTIFIKATOR)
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
        location, kind = checked_location(steps, MALO, MELO, NELO, SR)
        one_of(steps, "start", "msb_change", "it has exactly one of DTM+76 and RFF+Z41 [15] [16]")
        given = steps.given
        orders = orders_at(kind, role if steps.ok("role") else None)
        request = cls(
            *header,
            sender,
            receiver,
            role=role,
            contact=contact,
            location=location,
            start=moments.day_start(steps, "start") if "start" in given else None,
            msb_change=_msb_change(steps) if "msb_change" in given else None,
            replaces=_replaces(steps) if "replaces" in given else None,
            switching_times=orders.definition(steps, "switching_times"),
            power_curve=orders.definition(steps, "power_curve"),
            control_channel=orders.control_channel(steps, "control_channel"),
            backend_values=orders.backend_values(steps, "backend_values"),
            gateway_values=orders.gateway_values(steps, "gateway_values"),
        )
        orders.check_presence(steps, location)
        return request

    def document_code(self) -> str:
        return _DOCUMENT_CODES[self.role]

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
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
            **dict(positions_in(message)),
        }

    def body(self, guide: Guide) -> list[str]:
        change, replaces = self.msb_change, self.replaces
        segments = [time_segment("137", self.created_at)]
        if self.start:
            segments.append(time_segment("76", self.start))
        segments += ["IMD++Z55" if replaces else "IMD++Z64", f"RFF+Z13:{_PRUEFIDENTIFIKATOR}"]
        if change:
            segments.append(f"RFF+Z41:{released(change.transaction)}")
        if replaces:
            segments.append(f"RFF+Z42:{released(replaces.document)}")
            segments.append(f"RFF+Z43:{released(replaces.transaction)}")
        if change:
            operator = change.grid_operator
            segments.append(f"NAD+DDM+{operator}::{agency_of(operator)}")
        segments += self.partner_segments()
        segments += place_segments(self.location)
        kind = guide.message.member("LIN+Z64").member("PIA").last_code
        if times := self.switching_times:
            segments += position_segments("Z64", times.product, kind)
            segments.append("CCI+Z52++" + released(times.definition))
        if curve := self.power_curve:
            segments += position_segments("Z65", curve.product, kind)
            segments.append("CCI+Z53++" + released(curve.definition))
        if channel := self.control_channel:
            segments += position_segments("Z66", channel.product, kind)
            if channel.endpoint:
                segments += endpoint_segments(channel.endpoint)
        if self.backend_values:
            segments += position_segments("Z67", self.backend_values)
        if gateway := self.gateway_values:
            segments += position_segments("Z68", gateway.product, kind)
            segments += endpoint_segments(gateway.endpoint)
            segments.append(f"CCI+Z54++{SELF_SERVICE_CODES[gateway.self_service]}")
            segments += threshold_segments(gateway.thresholds)
        return segments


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
