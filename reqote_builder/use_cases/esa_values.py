"""35003: an Energieserviceanbieter (ESA) asks for metered values."""

from collections.abc import Iterable
from datetime import datetime
from typing import ClassVar, Self

from attrs import frozen

from ..builder import UseCaseBuilder, snapshot
from ..guides.model import Guide
from ..guides.tree import Node
from ..guides.writer import Entry
from ..market.identifiers import Kind, kind_of
from ..problems import Rule
from ..request import (
    NUMBER_ONE,
    Request,
    location_in,
    one_of,
    place_entry,
    power_partners,
    time_entry,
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

_LEVEL_POSITIONS = {
    Kind.MARKTLOKATION: "LIN+Z27",
    Kind.TRANCHE: "LIN+Z16",
    Kind.MESSLOKATION: "LIN+Z19",
    Kind.NETZLOKATION: "LIN+Z53",
}


@frozen
class GatewayValues:
    product: str
    endpoint: Endpoint
    thresholds: tuple[Threshold, ...] = ()


@frozen(kw_only=True)
class EsaValues(Request):
    use_case: ClassVar = "esa_values"
    document_codes: ClassVar = {"Z57": "35003"}

    location: str | None = None
    tranche: str | None = None
    """Set only up to MIG 1.3. Later messages cannot tell, so `location` has the ID."""
    start: datetime
    note: str | None = None
    backend_values: str | None = None
    gateway_values: GatewayValues | None = None

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        header = cls._header(steps)
        partners = power_partners(steps)
        contact = checked_contact(steps["contact"])
        place, levels = _place(steps)
        is_tranche = steps["tranche"].present and _orders_by_level(steps.edition.guide)
        backend, gateway = steps["backend_values"], steps["gateway_values"]
        if not (backend.present or gateway.present):
            backend.missing("The request needs at least one position (LIN).")
        return cls(
            **header,
            **partners,
            contact=contact,
            location=None if is_tranche else place,
            tranche=place if is_tranche else None,
            start=moments.minute(steps["start"]),
            note=values.optional_text(steps["note"]),
            backend_values=_backend_values(backend, levels) if backend.present else None,
            gateway_values=_gateway_values(gateway, levels) if gateway.present else None,
        )

    @classmethod
    def steps_in(cls, message: Node) -> dict[str, object]:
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
    def field_name(cls, field: str, message: Node) -> str:
        is_tranche = field == "location" and message.get(_LEVEL_POSITIONS[Kind.TRANCHE])
        return "tranche" if is_tranche else field

    def entries(self) -> list[Entry]:
        entries = [
            *super().entries(),
            time_entry("DTM+76", self.start),
            place_entry(self.tranche or self.location or ""),
        ]
        if self.note:
            entries.append(Entry("FTX+ACB", [self.note]))
        if self.backend_values:
            entries.append(self._backend_entry(self.backend_values))
        if gateway := self.gateway_values:
            details = endpoint_entries(gateway.endpoint) + threshold_entries(gateway.thresholds)
            entries.append(position_entry("LIN+Z68", gateway.product, *details))
        return entries

    def _backend_entry(self, product: str) -> Entry:
        if not _orders_by_level(self.edition.guide):
            return position_entry("LIN+Z67", product)
        level = kind_of(self.location or "") or Kind.TRANCHE
        reason = f"the code follows from the location [2003] [2004], and {NUMBER_ONE}"
        return position_entry(_LEVEL_POSITIONS[level], product, reason=reason)


def _orders_by_level(guide: Guide) -> bool:
    """Tell whether the position names the location's level, not the source of the values."""
    return guide.has(_LEVEL_POSITIONS[Kind.MARKTLOKATION])


def _place(steps: Review) -> tuple[str, list[Kind]]:
    """Return the ID in LOC, and the levels whose products may be ordered for it."""
    location, tranche, guide = steps["location"], steps["tranche"], steps.edition.guide
    one_of(location, tranche, "LOC+172 names exactly one location or Tranche")
    if tranche.present and not location.present:
        return values.identifier(tranche, Kind.TRANCHE), [Kind.TRANCHE]
    place = values.identifier(location, Kind.MARKTLOKATION, Kind.MESSLOKATION, Kind.NETZLOKATION)
    kind = kind_of(place)
    if not kind or tranche.present:
        return place, []
    if not _orders_by_level(guide):
        return place, [kind, Kind.TRANCHE] if kind is Kind.MARKTLOKATION else [kind]
    if guide.has(_LEVEL_POSITIONS[kind]):
        return place, [kind]
    text = f"{place} is a {kind}, for which {steps.edition} has no position. Use a later edition."
    location.error(Rule.EDITION, text)
    return "", []


def _backend_values(given: Given, levels: list[Kind]) -> str:
    if _orders_by_level(given.review.edition.guide):
        return checked_product(given, ["4.6.1", "4.6.2"], "[11]-[14]", levels=levels)
    return checked_product(given, ["4.6.1"], "[41]", levels=levels)


def _gateway_values(given: Given, levels: list[Kind]) -> GatewayValues | None:
    edition = given.review.edition
    if _orders_by_level(edition.guide):
        text = f"has no place in a 35003 of {edition}. Order the product with backend_values()."
        given.error(Rule.EDITION, text)
        return None
    given.expect(GatewayValues)
    product = checked_product(given["product"], ["4.6.2"], "[42]", levels=levels)
    return GatewayValues(
        product,
        checked_endpoint(given["endpoint"]),
        checked_thresholds(given["thresholds"], product if given["product"].ok else "", "[43]"),
    )


class EsaValuesBuilder(UseCaseBuilder[EsaValues]):
    __slots__ = ()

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
        order = GatewayValues(product, endpoint, snapshot(thresholds))
        return self._with_position("gateway_values", order)


def esa_values() -> EsaValuesBuilder:
    """Ask the MSB for a quote to send metered values to an ESA (35003)."""
    return EsaValuesBuilder(EsaValues)
