"""35004: a grid operator or supplier asks for a configuration of a smart metering system."""

from collections.abc import Iterable
from datetime import datetime
from typing import ClassVar, Literal, Self

from attrs import frozen

from ..builder import Builder
from ..composition import segments
from ..composition.request import Header, Request
from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..guides.guide import Guide
from ..market.identifiers import MALO, MELO, NELO, SR, Id, Role, id_type_of
from ..pickles import OpensOldPickles
from ..steps.contact import checked_contact
from ..steps.given import Given, Parts, Steps, snapshot
from ..steps.ids import IdLike, identifier, market_role, power_partner
from ..steps.moments import When, advise_on_past_start, checked_day
from ..steps.products import ProductLike, advise_on_dates
from ..steps.values import checked_text, digits
from . import configuration_positions as positions
from .configuration_positions import ONLY_PRODUCTS, ControlChannel, Definition, GatewayValues
from .gateway import Endpoint, Threshold
from .replacing import TrackedRow, numbers_in_row, row_to_keep

_PRUEFIDENTIFIKATOR = "35004"
_DOCUMENT_CODES = {Role.NB: "Z74", Role.LF: "Z82"}  # [36], [35]


class ConfigurationBuilder(Builder["Configuration"]):
    """The steps of a 35004. Each returns a new builder, and `build()` checks them all.

    It needs sender, receiver, contact, location, start or msb_change, and at least one step
    that orders a product.
    """

    def start(self, day: When) -> Self:
        """The day from which the configuration is to apply (DTM+76)."""
        return self._with("start", day)

    def msb_change(self, *, transaction: str, grid_operator: IdLike) -> Self:
        """Start when a new MSB does, in place of `start` (RFF+Z41, NAD+DDM).

        `transaction` is the Vorgangsnummer with which the MSB registered at `grid_operator`.
        """
        return self._with("msb_change", Parts(transaction=transaction, grid_operator=grid_operator))

    def replaces(
        self,
        row: TrackedRow | None = None,
        /,
        *,
        document: str | None = None,
        transaction: IdLike | None = None,
    ) -> Self:
        """End an existing configuration (IMD Z55, RFF+Z42, RFF+Z43; without it IMD Z64).

        Pass its `Tracked`, once that is confirmed. Or pass the two numbers of the IFTSTA that
        confirmed it, from BGM and CNI. The MSB gave both. Your order's number is neither.
        """
        parts = Parts(row=row_to_keep(row), document=document, transaction=transaction)
        return self._with("replaces", parts)

    def switching_times(
        self, product: ProductLike = ONLY_PRODUCTS["switching_times"], *, definition: str
    ) -> Self:
        """Order switching by a Schaltzeitdefinition (LIN Z64, PIA, CCI+Z52).

        `definition` is your code for a schedule that you have sent to the MSB by UTILTS.
        """
        return self._with_position("switching_times", Parts(product=product, definition=definition))

    def power_curve(
        self, product: ProductLike = ONLY_PRODUCTS["power_curve"], *, definition: str
    ) -> Self:
        """Order power limits by a Leistungskurvendefinition (LIN Z65, PIA, CCI+Z53).

        `definition` is your code for a curve that you have sent to the MSB by UTILTS.
        """
        return self._with_position("power_curve", Parts(product=product, definition=definition))

    def control_channel(
        self,
        product: ProductLike = ONLY_PRODUCTS["control_channel"],
        *,
        endpoint: Endpoint | None = None,
    ) -> Self:
        """Order an Ad-hoc-Steuerkanal (LIN Z66, PIA). Only MIG 1.3 takes an endpoint (FTX)."""
        return self._with_position("control_channel", Parts(product=product, endpoint=endpoint))

    def backend_values(self, product: ProductLike) -> Self:
        """Order values from the MSB's backend. No product is listed for it (LIN Z67, PIA)."""
        return self._with_position("backend_values", product)

    def gateway_values(
        self,
        product: ProductLike,
        *,
        endpoint: Endpoint,
        self_service: bool,
        thresholds: Iterable[Threshold] = (),
    ) -> Self:
        """Order values straight from the smart meter gateway (LIN Z68, PIA, FTX, CCI).

        `reqote products` finds the codes, and `codes.GatewayProduct` has their names.
        `self_service` is true if you need the right to change this configuration in the gateway
        yourself, and false if you leave that to the MSB.
        """
        parts = Parts(
            product=product,
            endpoint=endpoint,
            self_service=self_service,
            thresholds=snapshot(thresholds),
        )
        return self._with_position("gateway_values", parts)


def configuration(*, role: Role | Literal["NB", "LF"]) -> ConfigurationBuilder:
    """Ask the MSB for a quote on a configuration (35004; BGM Z74 by an NB, Z82 by an LF)."""
    return ConfigurationBuilder(Configuration, {"role": role})


@frozen(getstate_setstate=False)
class MsbChange(OpensOldPickles):
    transaction: str
    grid_operator: Id


@frozen(getstate_setstate=False)
class Replaces(OpensOldPickles):
    document: str
    transaction: Id


@frozen(slots=False)
class Configuration(Request):
    """A checked 35004, as `Message.request` has it. Times are in UTC.

    Its attributes are named after the steps: version, created_at, document_number,
    message_reference, sender, receiver, contact, role, location, start, msb_change, replaces,
    switching_times, power_curve, control_channel, backend_values and gateway_values. The
    methods are not public.
    """

    use_case: ClassVar = "configuration"
    document_codes: ClassVar = dict.fromkeys(_DOCUMENT_CODES.values(), _PRUEFIDENTIFIKATOR)
    reasons: ClassVar = {
        **Request.reasons,
        "IMD": "Z55 comes with RFF+Z42 and RFF+Z43, Z64 without them [18]",
    }

    role: Role
    location: Id
    start: datetime | None = None
    msb_change: MsbChange | None = None
    replaces: Replaces | None = None
    switching_times: Definition | None = None
    power_curve: Definition | None = None
    control_channel: ControlChannel | None = None
    backend_values: Id | None = None
    gateway_values: GatewayValues | None = None

    @classmethod
    def from_steps(cls, steps: Steps) -> Self:
        role = market_role(steps["role"])
        header, contact = cls.header(steps), checked_contact(steps["contact"])
        location = identifier(steps["location"], MALO, MELO, NELO, SR)
        steps.one_of("start", "msb_change", "it has exactly one of DTM+76 and RFF+Z41 [15] [16]")
        rules = positions.rules_at(id_type_of(location), role if steps.ok("role") else None)
        request = cls(
            *header,
            role=role,
            contact=contact,
            location=location,
            start=steps.optional("start", checked_day),
            msb_change=steps.optional("msb_change", _msb_change),
            replaces=steps.optional("replaces", lambda given: _replaces(given, header, location)),
            switching_times=steps.optional("switching_times", rules.definition),
            power_curve=steps.optional("power_curve", rules.definition),
            control_channel=steps.optional("control_channel", rules.control_channel),
            backend_values=steps.optional("backend_values", rules.backend_values),
            gateway_values=steps.optional("gateway_values", rules.gateway_values),
        )
        rules.check_presence(steps, location)
        advise_on_dates(steps, request.start)
        advise_on_past_start(steps, request.start, request.created_at)
        return request

    def document_code(self) -> str:
        return _DOCUMENT_CODES[self.role]

    def body(self, guide: Guide) -> Segments:
        change, replaces = self.msb_change, self.replaces
        code_list = guide.message.member("LIN+Z64").member("PIA").last_code
        return [
            segments.time_segment("76", self.start),
            ("IMD", "", "Z55" if replaces else "Z64"),
            ("RFF", ("Z13", _PRUEFIDENTIFIKATOR)),
            ("RFF", ("Z41", change.transaction)) if change else None,
            ("RFF", ("Z42", replaces.document)) if replaces else None,
            ("RFF", ("Z43", replaces.transaction)) if replaces else None,
            segments.party("DDM", change.grid_operator) if change else None,
            *self.partner_segments(),
            *segments.location(self.location),
            *positions.definition_segments("Z64", "Z52", self.switching_times, code_list),
            *positions.definition_segments("Z65", "Z53", self.power_curve, code_list),
            *positions.control_channel_segments(self.control_channel, code_list),
            *segments.position("Z67", self.backend_values),
            *positions.gateway_segments(self.gateway_values, code_list),
        ]

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        start = segments.time_in(message, "76")
        change = MsbChange(message.value("RFF+Z41"), segments.party_in(message, "DDM"))
        replaced = message.value("RFF+Z42"), message.value("RFF+Z43")
        # NAD+DDM beside a start is out of place [17]; it does not announce a change.
        is_change = change.transaction or (change.grid_operator and not start)
        return super().steps_in(message) | {
            "role": Role.LF if message.value("BGM") == _DOCUMENT_CODES[Role.LF] else Role.NB,
            "start": start,
            "msb_change": is_change and change,
            "replaces": any(replaced) and Replaces(*replaced),
            "location": segments.location_in(message),
            **dict(positions.steps_in(message)),
        }


def _msb_change(given: Given) -> MsbChange:
    given = given.parts(MsbChange)
    expected = "the Vorgangsnummer of the UTILMD by which the new MSB registered [507]"
    return MsbChange(
        checked_text(given["transaction"], expected), power_partner(given["grid_operator"])
    )


def _replaces(given: Given, header: Header, location: str) -> Replaces:
    given = given.parts(Replaces)
    if given["row"]:
        ours = {"sender": header.sender, "receiver": header.receiver, "location": location}
        given = numbers_in_row(given, ours)
    source = "of the IFTSTA that confirmed the old configuration"
    return Replaces(
        checked_text(given["document"], f"the document number (BGM) {source} [508]"),
        digits(given["transaction"], f"the Vorgangsnummer (CNI) {source} [509]"),
    )
