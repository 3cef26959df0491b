"""35003: an Energieserviceanbieter (ESA) asks for metered values."""

from collections.abc import Iterable
from datetime import datetime
from typing import ClassVar, Self

from attrs import frozen

from ..builder import UseCaseBuilder, snapshot
from ..building.header import checked_header
from ..building.request import Request, location_in, time_in
from ..building.segments import place_segments, position_segments, text_segment, time_segments
from ..edifact.occurrences import Occurrence
from ..guides.guide import Guide
from ..market.identifiers import MALO, MELO, NELO, TRANCHE, kind_of
from ..problems import Rule
from ..steps import moments, values
from ..steps.contact import checked_contact
from ..steps.ids import checked_location, identifier
from ..steps.moments import When
from ..steps.products import Levels, offer
from ..steps.review import Parts, Review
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
from .rules import one_of, power_partner

_PRUEFIDENTIFIKATOR = "35003"
_LEVEL_POSITIONS = {
    MALO: "LIN+Z27",
    TRANCHE: "LIN+Z16",
    MELO: "LIN+Z19",
    NELO: "LIN+Z53",
}


@frozen
class GatewayValues:
    product: str
    endpoint: Endpoint
    thresholds: tuple[Threshold, ...] = ()


@frozen(slots=False)
class EsaValues(Request):
    use_case: ClassVar = "esa_values"
    document_codes: ClassVar = {"Z57": _PRUEFIDENTIFIKATOR}
    reasons: ClassVar = {
        **Request.reasons,
        "LIN": f"{Request.reasons['LIN']}, and up to MIG 1.3 the location's code [2003] [2004]",
    }

    start: datetime
    location: str | None = None
    tranche: str | None = None
    """Set only up to MIG 1.3. Later messages cannot tell, so `location` has the ID."""
    note: str | None = None
    backend_values: str | None = None
    gateway_values: GatewayValues | None = None

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        header = checked_header(steps, cls)
        sender, receiver = power_partner(steps, "sender"), power_partner(steps, "receiver")
        contact = checked_contact(steps)
        place, levels = _place(steps)
        is_tranche = "tranche" in steps.given and _orders_by_level(steps.edition.guide)
        backend, gateway = "backend_values" in steps.given, "gateway_values" in steps.given
        if not (backend or gateway):
            steps.missing("backend_values", "The request needs at least one position (LIN).")
        return cls(
            *header,
            sender,
            receiver,
            contact=contact,
            location=None if is_tranche else place,
            tranche=place if is_tranche else None,
            start=moments.minute(steps, "start"),
            note=values.optional_text(steps, "note"),
            backend_values=_backend_values(steps, levels) if backend else None,
            gateway_values=_gateway_values(steps, levels) if gateway else None,
        )

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        backend = message.all(*_LEVEL_POSITIONS.values(), "LIN+Z67")
        gateway = message.get("LIN+Z68")
        return super().steps_in(message) | {
            cls.field_name("location", message): location_in(message),
            "start": time_in(message, "DTM+76"),
            "note": message.value("FTX+ACB"),
            "backend_values": backend and backend[0].value("PIA"),
            "gateway_values": gateway
            and GatewayValues(gateway.value("PIA"), endpoint_in(gateway), thresholds_in(gateway)),
        }

    @classmethod
    def field_name(cls, field: str, message: Occurrence) -> str:
        is_tranche = field == "location" and message.get(_LEVEL_POSITIONS[TRANCHE])
        return "tranche" if is_tranche else field

    def body(self, guide: Guide) -> list[str]:
        segments = [
            *time_segments({"137": self.created_at, "76": self.start}),
            *([text_segment("ACB", self.note)] if self.note else []),
            f"RFF+Z13:{_PRUEFIDENTIFIKATOR}",
            *self.partner_segments(),
            *place_segments(self.tranche or self.location or ""),
        ]
        if self.backend_values:
            level = kind_of(self.location or "") or TRANCHE
            key = _LEVEL_POSITIONS[level] if _orders_by_level(guide) else "LIN+Z67"
            segments += position_segments(key.removeprefix("LIN+"), self.backend_values)
        if gateway := self.gateway_values:
            segments += position_segments("Z68", gateway.product)
            segments += endpoint_segments(gateway.endpoint) + threshold_segments(gateway.thresholds)
        return segments


def _orders_by_level(guide: Guide) -> bool:
    """Tell whether the position names the location's level, not the source of the values."""
    return guide.has(_LEVEL_POSITIONS[MALO])


def _place(steps: Review) -> tuple[str, Levels]:
    """Return the ID in LOC, and the levels whose products may be ordered for it."""
    one_of(steps, "location", "tranche", "LOC+172 names exactly one location or Tranche")
    guide, has_tranche = steps.edition.guide, "tranche" in steps.given
    if has_tranche and "location" not in steps.given:
        return identifier(steps, TRANCHE, "tranche"), (TRANCHE,)
    place, kind = checked_location(steps, MALO, MELO, NELO)
    if not kind or has_tranche:
        return place, ()
    if not _orders_by_level(guide):
        return place, (MALO, TRANCHE) if kind is MALO else (kind,)
    if guide.has(_LEVEL_POSITIONS[kind]):
        return place, (kind,)
    text = f"{place} is a {kind}, for which {steps.edition} has no position. Use a later edition."
    steps.error(Rule.EDITION, "location", text)
    return "", ()


def _backend_values(steps: Review, levels: Levels) -> str:
    if _orders_by_level(steps.edition.guide):
        return offer(("4.6.1", "4.6.2"), "[11]-[14]", levels).checked(steps, "backend_values")
    return offer(("4.6.1",), "[41]", levels).checked(steps, "backend_values")


def _gateway_values(steps: Review, levels: Levels) -> GatewayValues | None:
    edition = steps.edition
    if _orders_by_level(edition.guide):
        text = f"has no place in a 35003 of {edition}. Order the product with backend_values()."
        steps.error(Rule.EDITION, "gateway_values", text)
        return None
    given = steps.record(GatewayValues, "gateway_values")
    code = offer(("4.6.2",), "[42]", levels).checked(steps, "gateway_values.product", given.product)
    return GatewayValues(
        code,
        checked_endpoint(steps, "gateway_values", given.endpoint),
        checked_thresholds(steps, given.thresholds, code, "[43]"),
    )


class EsaValuesBuilder(UseCaseBuilder[EsaValues]):
    __slots__ = ()
    _request_type = EsaValues

    def start(self, day: When) -> Self:
        """The day, or any full minute, from which you want values (DTM+76)."""
        return self._with("start", day)

    def note(self, text: str) -> Self:
        """A remark for the MSB, in German (FTX+ACB)."""
        return self._with("note", text)

    def tranche(self, id: str) -> Self:
        """The Tranche whose values you want, in place of `location` (LOC+172)."""
        return self._with("tranche", id)

    def backend_values(self, product: str) -> Self:
        """Order values from the MSB's backend (LIN Z67; Z27, Z16, Z19 or Z53 up to 1.3; PIA)."""
        return self._with_position("backend_values", product)

    def gateway_values(
        self, product: str, *, endpoint: Endpoint, thresholds: Iterable[Threshold] = ()
    ) -> Self:
        """Order values straight from the gateway, from MIG 1.3b (LIN Z68, PIA, FTX, CCI)."""
        order = Parts(product=product, endpoint=endpoint, thresholds=snapshot(thresholds))
        return self._with_position("gateway_values", order)


def esa_values() -> EsaValuesBuilder:
    """Ask the MSB for a quote to send metered values to an ESA (35003)."""
    return EsaValuesBuilder({})
