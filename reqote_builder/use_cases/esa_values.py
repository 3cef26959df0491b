"""35003: an Energieserviceanbieter (ESA) asks for metered values."""

from collections.abc import Iterable
from datetime import datetime
from typing import ClassVar, NamedTuple, Self

from attrs import frozen

from ..builder import Builder
from ..composition import segments
from ..composition.request import Request
from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..guides.guide import Guide
from ..market.identifiers import MALO, MELO, NELO, TRANCHE, Id, IdType, id_type_of
from ..pickles import OpensOldPickles
from ..problems import Rule
from ..steps.contact import checked_contact
from ..steps.given import Given, Parts, Steps, snapshot
from ..steps.ids import IdLike, identifier
from ..steps.moments import When, minute
from ..steps.product_fit import Allowed
from ..steps.products import ProductLike, advise_on_dates, product_code
from ..steps.values import checked_note
from . import gateway
from .gateway import Endpoint, Threshold

_PRUEFIDENTIFIKATOR = "35003"
# Up to MIG 1.3 the position names the location's level, and not the source of the values.
_LEVEL_CODES = {MALO: "Z27", TRANCHE: "Z16", MELO: "Z19", NELO: "Z53"}


class EsaValuesBuilder(Builder["EsaValues"]):
    """The steps of a 35003. Each returns a new builder, and `build()` checks them all.

    It needs sender, receiver, contact, location or tranche, start, and backend_values or
    gateway_values.
    """

    def start(self, day: When) -> Self:
        """The day, or any full minute, from which you want values (DTM+76)."""
        return self._with("start", day)

    def note(self, text: str) -> Self:
        """A remark for the MSB, in German (FTX+ACB)."""
        return self._with("note", text)

    def tranche(self, id: IdLike) -> Self:
        """The Tranche whose values you want, in place of `location` (LOC+172)."""
        return self._with("tranche", id)

    def backend_values(self, product: ProductLike) -> Self:
        """Order values from the MSB's backend (LIN Z67; Z27, Z16, Z19 or Z53 up to 1.3; PIA).

        `reqote products` finds the codes, and `codes.EsaBackendProduct` has their names.
        """
        return self._with_position("backend_values", product)

    def gateway_values(
        self, product: ProductLike, *, endpoint: Endpoint, thresholds: Iterable[Threshold] = ()
    ) -> Self:
        """Order values straight from the smart meter gateway (LIN Z68, PIA, FTX, CCI; from 1.3b).

        `reqote products` finds the codes, and `codes.EsaGatewayProduct` has their names.
        """
        parts = Parts(product=product, endpoint=endpoint, thresholds=snapshot(thresholds))
        return self._with_position("gateway_values", parts)


def esa_values() -> EsaValuesBuilder:
    """Ask the MSB for a quote to send metered values to an ESA (35003)."""
    return EsaValuesBuilder(EsaValues, {})


@frozen(getstate_setstate=False)
class GatewayValues(OpensOldPickles):
    product: Id
    endpoint: Endpoint
    thresholds: tuple[Threshold, ...] = ()


@frozen(slots=False)
class EsaValues(Request):
    """A checked 35003, as `Message.request` has it. Times are in UTC.

    Its attributes are named after the steps: version, created_at, document_number,
    message_reference, sender, receiver, contact, start, location, tranche, note, backend_values
    and gateway_values. The methods are not public.
    """

    use_case: ClassVar = "esa_values"
    document_codes: ClassVar = {"Z57": _PRUEFIDENTIFIKATOR}
    reasons: ClassVar = {
        **Request.reasons,
        "LIN": f"{Request.reasons['LIN']}, and up to MIG 1.3 the location's code [2003] [2004]",
    }

    start: datetime
    location: Id | None = None
    tranche: Id | None = None
    """Set only up to MIG 1.3. Later messages cannot tell, so `location` has the ID."""
    note: str | None = None
    backend_values: Id | None = None
    gateway_values: GatewayValues | None = None

    @classmethod
    def from_steps(cls, steps: Steps) -> Self:
        header, contact = cls.header(steps), checked_contact(steps["contact"])
        id, levels = _location(steps)
        is_tranche = "tranche" in steps and _orders_by_level(steps.edition.guide)
        if "backend_values" not in steps and "gateway_values" not in steps:
            has_gateway = levels in ((), (MELO,)) and not _orders_by_level(steps.edition.guide)
            steps.no_position("backend_values", *(["gateway_values"] if has_gateway else []))
        start = minute(steps["start"])
        rules = _ProductRules(levels)
        request = cls(
            *header,
            contact=contact,
            location=None if is_tranche else id,
            tranche=id if is_tranche else None,
            start=start,
            note=steps.optional("note", checked_note),
            backend_values=steps.optional("backend_values", rules.backend_values),
            gateway_values=steps.optional("gateway_values", rules.gateway_values),
        )
        advise_on_dates(steps, start)
        return request

    def body(self, guide: Guide) -> Segments:
        level = id_type_of(self.location or "") or TRANCHE
        backend_code = _LEVEL_CODES[level] if _orders_by_level(guide) else "Z67"
        body = [
            segments.time_segment("76", self.start),
            segments.text_segment("ACB", self.note),
            ("RFF", ("Z13", _PRUEFIDENTIFIKATOR)),
            *self.partner_segments(),
            *segments.location(self.tranche or self.location or ""),
            *segments.position(backend_code, self.backend_values),
        ]
        if values := self.gateway_values:
            body += segments.position("Z68", values.product)
            body += gateway.endpoint_segments(values.endpoint)
            body += gateway.threshold_segments(values.thresholds)
        return body

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        steps = super().steps_in(message) | {
            "start": segments.time_in(message, "76"),
            "note": segments.text_in(message, "ACB"),
            cls.field_name("location", message): segments.location_in(message),
        }
        if backend := segments.positions_in(message, *_LEVEL_CODES.values(), "Z67"):
            steps["backend_values"] = segments.product_in(backend[0])
        if position := message.get("LIN+Z68"):
            steps["gateway_values"] = GatewayValues(
                segments.product_in(position),
                gateway.endpoint_in(position),
                gateway.thresholds_in(position),
            )
        return steps

    @classmethod
    def field_name(cls, field: str, message: Occurrence) -> str:
        is_tranche = field == "location" and segments.positions_in(message, _LEVEL_CODES[TRANCHE])
        return "tranche" if is_tranche else field


def _has_position(guide: Guide, level: IdType) -> bool:
    return guide.has("LIN+" + _LEVEL_CODES[level])


def _orders_by_level(guide: Guide) -> bool:
    return _has_position(guide, MALO)


def _location(steps: Steps) -> tuple[str, tuple[IdType, ...]]:
    """Return the ID in LOC, and the levels whose products may be ordered for it."""
    steps.one_of("location", "tranche", "LOC+172 names exactly one location or Tranche")
    location, tranche, edition = steps["location"], steps["tranche"], steps.edition
    if tranche and not location:
        return identifier(tranche, TRANCHE), (TRANCHE,)
    id = identifier(location, MALO, MELO, NELO)
    if not (id_type := id_type_of(id)) or tranche:
        return id, ()
    if not _orders_by_level(edition.guide):
        return id, (MALO, TRANCHE) if id_type is MALO else (id_type,)
    if _has_position(edition.guide, id_type):
        return id, (id_type,)
    advice = f"{id} is a {id_type}, for which {edition} has no position. Use a later edition."
    location.error(Rule.EDITION, advice)
    return "", ()


class _ProductRules(NamedTuple):
    """What a product has to fit."""

    levels: tuple[IdType, ...]

    def backend_values(self, given: Given) -> str:
        if _orders_by_level(given.steps.edition.guide):
            return self._product(given, ("4.6.1", "4.6.2"), "[11]-[14]")
        return self._product(given, ("4.6.1",), "[41]")

    def gateway_values(self, given: Given) -> GatewayValues | None:
        edition = given.steps.edition
        if _orders_by_level(edition.guide):
            step = given.steps.wording.step.format("backend_values")
            reason = (
                f"has no place in a 35003 of {edition}, which orders every product with {step}."
            )
            given.unwanted(Rule.EDITION, reason)
            return None
        given = given.parts(GatewayValues)
        product = self._product(given["product"], ("4.6.2",), "[42]")
        return GatewayValues(
            product,
            gateway.checked_endpoint(given["endpoint"]),
            gateway.checked_thresholds(given, product, "[43]"),
        )

    def _product(self, given: Given, chapters: tuple[str, ...], condition: str) -> str:
        return product_code(given, Allowed(chapters, condition, self.levels))
