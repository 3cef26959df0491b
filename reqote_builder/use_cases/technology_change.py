"""35005: a grid operator or supplier asks for other technology at a location."""

from datetime import datetime
from typing import ClassVar, Literal, Self

from attrs import field, frozen

from ..builder import Builder
from ..composition import segments
from ..composition.request import Request
from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..guides.guide import Guide
from ..market.identifiers import MALO, MELO, NELO, SR, TR, Id, IdType, Role, id_type_of
from ..market.times import german_day
from ..pickles import OpensOldPickles
from ..problems import Rule
from ..steps.contact import Contact, Customer, checked_contact, checked_person
from ..steps.given import Given, Parts, Steps
from ..steps.ids import IdLike, identifier, identifiers, market_role, repeats
from ..steps.links import UrlLike, link_to_a_document
from ..steps.moments import When, checked_day
from ..steps.native import Secret
from ..steps.product_fit import Allowed, fitting_codes
from ..steps.products import ProductLike, advise_on_dates, product_code
from ..steps.values import password
from .combinations import FURTHER_FLOW_DIRECTION, advise_on_combination

_PRUEFIDENTIFIKATOR = "35005"
_POSITION_CODES = {MELO: "Z19", NELO: "Z55", SR: "Z56"}


class TechnologyChangeBuilder(Builder["TechnologyChange"]):
    """The steps of a 35005. Each returns a new builder, and `build()` checks them all.

    It needs sender, receiver, location, window and products; from an LF also customer.
    """

    def window(self, start: When, end: When) -> Self:
        """When the work is to be done, from and to 00:00 of these days (DTM+469, DTM+472)."""
        return self._with("window", Parts(start=start, end=end))

    def products(self, *codes: ProductLike) -> Self:
        """Add changes to order, one position each (LIN Z19, Z55 or Z56 by location; PIA).

        `reqote products` finds the codes, and `codes.TechnologyProduct` has their names.
        """
        return self._with_more("products", codes)

    def market_locations(self, *ids: IdLike) -> Self:
        """Add the Marktlokationen that a further direction of flow is for (RFF+Z18)."""
        return self._with_more("market_locations", ids)

    def technical_resources(self, *ids: IdLike) -> Self:
        """Add the Technische Ressourcen to connect to the control box (RFF+Z37)."""
        return self._with_more("technical_resources", ids)

    def customer(
        self,
        name: str,
        *,
        email: str | None = None,
        phone: str | None = None,
        mobile: str | None = None,
    ) -> Self:
        """An LF's customer, with whom the MSB arranges the work (NAD+Z09, CTA, COM)."""
        return self._with("customer", Parts(name=name, email=email, phone=phone, mobile=mobile))

    def power_of_attorney(self, url: UrlLike, *, password: str | Secret) -> Self:
        """Where to find the customer's Vollmacht, if you do not supply it then (FTX+Z13)."""
        return self._with("power_of_attorney", Parts(url=url, password=password))


def technology_change(*, role: Role | Literal["NB", "LF"]) -> TechnologyChangeBuilder:
    """Ask the MSB for a quote to change the technology at a location (35005)."""
    return TechnologyChangeBuilder(TechnologyChange, {"role": role})


@frozen(getstate_setstate=False)
class Window(OpensOldPickles):
    start: datetime
    end: datetime


@frozen(getstate_setstate=False)
class PowerOfAttorney(OpensOldPickles):
    url: str
    password: str = field(repr=False)


@frozen(slots=False)
class TechnologyChange(Request):
    """A checked 35005, as `Message.request` has it. Times are in UTC.

    Its attributes are named after the steps: version, created_at, document_number,
    message_reference, sender, receiver, contact, role, location, window, products,
    market_locations, technical_resources, customer and power_of_attorney. The methods are not
    public.
    """

    use_case: ClassVar = "technology_change"
    document_codes: ClassVar = {"Z93": _PRUEFIDENTIFIKATOR}
    reasons: ClassVar = {
        **Request.reasons,
        "LIN": "the code follows from the location [26]-[28], and the numbers count up [911]",
    }

    role: Role
    location: Id
    window: Window
    products: tuple[Id, ...]
    market_locations: tuple[Id, ...] = ()
    technical_resources: tuple[str, ...] = ()
    customer: Customer | None = None
    power_of_attorney: PowerOfAttorney | None = None

    @classmethod
    def from_steps(cls, steps: Steps) -> Self:
        role = market_role(steps["role"])
        known_role = role if steps.ok("role") else None
        header = cls.header(steps)
        location = identifier(steps["location"], *_POSITION_CODES)
        id_type = id_type_of(location)
        products = _products(steps["products"], id_type, known_role)
        _check_supplier_steps(steps, known_role)
        request = cls(
            *header,
            role=role,
            contact=steps.optional("contact", _contact),
            location=location,
            window=checked_window(steps["window"], header.created_at),
            products=products,
            market_locations=_market_locations(steps["market_locations"], products),
            technical_resources=_technical_resources(steps["technical_resources"], id_type),
            customer=steps.optional("customer", lambda given: checked_person(given, Customer)),
            power_of_attorney=steps.optional("power_of_attorney", _power_of_attorney),
        )
        advise_on_dates(steps, request.window.start, "window.start")
        return request

    def body(self, guide: Guide) -> Segments:
        attorney = self.power_of_attorney
        body = [
            segments.time_segment("469", self.window.start),
            segments.time_segment("472", self.window.end),
            segments.text_segment("Z13", attorney.url, code=attorney.password)
            if attorney
            else None,
            ("RFF", ("Z13", _PRUEFIDENTIFIKATOR)),
            *self.partner_segments(),
            *segments.location(self.location),
            *[("RFF", ("Z18", id)) for id in self.market_locations],
            *[("RFF", ("Z37", id)) for id in self.technical_resources],
            ("NAD", "Z09") if self.customer else None,
            *segments.contact(self.customer),
        ]
        code = _POSITION_CODES[id_type_of(self.location) or MELO]
        for number, product in enumerate(self.products, 1):
            body += segments.position(code, product, number=number)
        return body

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        start, end = segments.time_in(message, "469"), segments.time_in(message, "472")
        attorney = message.get("FTX+Z13")
        positions = segments.positions_in(message, *_POSITION_CODES.values())
        return super().steps_in(message) | {
            "role": Role.LF if message.get("NAD+Z09") or attorney else Role.NB,
            "window": Parts(start=start, end=end),
            "power_of_attorney": attorney and PowerOfAttorney(*reversed(attorney.values)),
            "location": segments.location_in(message),
            "market_locations": segments.listed_at_location(message, "RFF+Z18"),
            "technical_resources": segments.listed_at_location(message, "RFF+Z37"),
            "customer": segments.contact_in(message, "Z09", Customer),
            "products": [segments.product_in(position) for position in positions],
        }

    @classmethod
    def field_name(cls, field: str, message: Occurrence) -> str:
        return "window.start" if field == "earliest_start" else field


def _contact(given: Given) -> Contact:
    edition = given.steps.edition
    if _PRUEFIDENTIFIKATOR in edition.without_contact:
        given.unwanted(Rule.EDITION, f"has no place in a 35005 of {edition}.")
    return checked_contact(given)


def checked_window(given: Given, created_at: datetime) -> Window:
    given = given.parts(Window)
    start, end = checked_day(given["start"]), checked_day(given["end"])
    if end <= start and given.ok:
        given["end"].error(
            Rule.WINDOW,
            f"{german_day(end)} is not after the start {german_day(start)}. "
            "Each is 00:00 of its day, so a window of one day ends on the next.",
        )
    elif end <= created_at and given.ok and given.steps.ok("created_at"):
        given["end"].warn(
            Rule.PAST,
            f"the window ended on {german_day(end)} at 00:00, before the "
            f"{given.steps.wording.subject} was made. The MSB cannot do the work then.",
        )
    return Window(start, end)


def _products(given: Given, level: IdType | None, role: Role | None) -> tuple[str, ...]:
    if not (items := given.items()):
        given.missing("The request needs at least one position (LIN) [2068].")
    allowed = Allowed(("7.1",), "[47]-[51]", (level,) if level else (), role)
    codes = tuple(product_code(item, allowed) for item in items)
    for item, code in repeats(items, codes):
        item.error(Rule.DUPLICATE, f"{code!r} is listed twice. Order each product once.")
    if level is MELO and role and given.ok:
        advise_on_combination(given, codes, fitting_codes(allowed), role)
    return codes


def _market_locations(given: Given, products: tuple[str, ...]) -> tuple[str, ...]:
    needed = FURTHER_FLOW_DIRECTION in products if given.steps.ok("products") else None
    product = f"{FURTHER_FLOW_DIRECTION} (weitere Energieflussrichtung)"
    reason = f"RFF+Z18 goes with the product {product}, and only with it [44]."
    return _references(given, MALO, needed, reason)


def _technical_resources(given: Given, level: IdType | None) -> tuple[str, ...]:
    needed = level is not MELO if level else None
    reason = "RFF+Z37 goes with a Steuerbare Ressource or Netzlokation, and only there [45] [27]."
    return _references(given, TR, needed, reason)


def _references(given: Given, id_type: IdType, needed: bool | None, reason: str) -> tuple[str, ...]:
    """Return a list of IDs. `needed` is None if another error makes that unknown."""
    items = given.items()
    if needed and not items:
        given.missing(reason)
    elif needed is False and items:
        given.unwanted(Rule.NOT_ALLOWED, f"is not allowed here. {reason}")
    return identifiers(items, id_type)


def _check_supplier_steps(steps: Steps, role: Role | None) -> None:
    if role is Role.LF and "customer" not in steps:
        steps["customer"].missing("An LF names its customer in NAD+Z09 [35].")
    for given in (steps["customer"], steps["power_of_attorney"]):
        if role is Role.NB and given:
            reason = "is only for a request by an LF [35], and this one is by an NB."
            given.unwanted(Rule.NOT_ALLOWED, reason)


def _power_of_attorney(given: Given) -> PowerOfAttorney:
    given = given.parts(PowerOfAttorney)
    return PowerOfAttorney(
        link_to_a_document(given["url"], "a link to the Vollmacht, not the document itself"),
        password(given["password"], "the link's password, after you have set one that fits"),
    )
