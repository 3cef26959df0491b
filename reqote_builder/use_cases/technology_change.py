"""35005: a grid operator or supplier asks for other technology at a location."""

from datetime import datetime
from typing import ClassVar, Literal, Self

from attrs import field, frozen

from ..builder import UseCaseBuilder
from ..building.header import checked_header
from ..building.request import Request, location_in, time_in
from ..building.segments import place_segments, position_segments, text_segment, time_segments
from ..edifact.occurrences import Occurrence
from ..guides.guide import Guide
from ..market import times
from ..market.identifiers import MALO, MELO, NELO, SR, TR, Kind, Role, kind_of
from ..problems import Rule
from ..steps import moments, values
from ..steps.contact import (
    Contact,
    Customer,
    checked_customer,
    contact_in,
    contact_segments,
    optional_contact,
)
from ..steps.ids import checked_location, identifiers, repeats
from ..steps.moments import When
from ..steps.products import offer
from ..steps.review import Parts, Review
from .rules import power_partner

_PRUEFIDENTIFIKATOR = "35005"
_FURTHER_FLOW_DIRECTION = "9991000002339"
_POSITIONS = {
    MELO: "LIN+Z19",
    NELO: "LIN+Z55",
    SR: "LIN+Z56",
}


@frozen
class Window:
    start: datetime
    end: datetime


@frozen
class PowerOfAttorney:
    url: str
    password: str = field(repr=False)


@frozen(slots=False)
class TechnologyChange(Request):
    use_case: ClassVar = "technology_change"
    document_codes: ClassVar = {"Z93": _PRUEFIDENTIFIKATOR}
    reasons: ClassVar = {
        **Request.reasons,
        "LIN": "the code follows from the location [26]-[28], and the numbers count up [911]",
    }

    role: Role
    location: str
    window: Window
    products: tuple[str, ...]
    market_locations: tuple[str, ...] = ()
    technical_resources: tuple[str, ...] = ()
    customer: Customer | None = None
    power_of_attorney: PowerOfAttorney | None = None

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        header = checked_header(steps, cls)
        role = values.choice(steps, Role, "role")
        known_role = role if steps.ok("role") else None
        sender, receiver = power_partner(steps, "sender"), power_partner(steps, "receiver")
        location, kind = checked_location(steps, *_POSITIONS)
        products = _products(steps, kind, known_role)
        _check_supplier_steps(steps, known_role)
        return cls(
            *header,
            sender,
            receiver,
            role=role,
            contact=_contact(steps),
            location=location,
            window=_window(steps),
            products=products,
            market_locations=_market_locations(steps, products),
            technical_resources=_technical_resources(steps, kind),
            customer=checked_customer(steps) if "customer" in steps.given else None,
            power_of_attorney=_power_of_attorney(steps),
        )

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        place, attorney = message.get("NAD+DP"), message.get("FTX+Z13")
        return super().steps_in(message) | {
            "role": Role.LF if message.get("NAD+Z09") or attorney else Role.NB,
            "location": location_in(message),
            "window": Parts(start=time_in(message, "DTM+469"), end=time_in(message, "DTM+472")),
            "products": [node.value("PIA") for node in message.all(*_POSITIONS.values())],
            "market_locations": place and [node.values[0] for node in place.all("RFF+Z18")],
            "technical_resources": place and [node.values[0] for node in place.all("RFF+Z37")],
            "customer": contact_in(message.get("NAD+Z09", "CTA"), Customer),
            "power_of_attorney": attorney and PowerOfAttorney(*reversed(attorney.values)),
        }

    @classmethod
    def field_name(cls, field: str, message: Occurrence) -> str:
        return "window.start" if field == "earliest_start" else field

    def body(self, guide: Guide) -> list[str]:
        window, attorney = self.window, self.power_of_attorney
        segments = [
            *time_segments({"137": self.created_at, "469": window.start, "472": window.end}),
            *([text_segment("Z13", attorney.url, code=attorney.password)] if attorney else []),
            f"RFF+Z13:{_PRUEFIDENTIFIKATOR}",
            *self.partner_segments(),
            *place_segments(self.location),
            *[f"RFF+Z18:{id}" for id in self.market_locations],
            *[f"RFF+Z37:{id}" for id in self.technical_resources],
            *(["NAD+Z09", *contact_segments(self.customer)] if self.customer else []),
        ]
        code = _POSITIONS[kind_of(self.location) or MELO].removeprefix("LIN+")
        for number, product in enumerate(self.products, 1):
            segments += position_segments(code, product, number=str(number))
        return segments


def _contact(steps: Review) -> Contact | None:
    if "contact" in steps.given and _PRUEFIDENTIFIKATOR in steps.edition.without_contact:
        text = f"has no place in a 35005 of {steps.edition}. Leave it out."
        steps.error(Rule.EDITION, "contact", text)
    return optional_contact(steps)


def _window(steps: Review) -> Window:
    given = steps.record(Window, "window")
    start = moments.day_start(steps, "window.start", given.start)
    end = moments.day_start(steps, "window.end", given.end)
    if end <= start and steps.ok("window"):
        steps.error(
            Rule.WINDOW,
            "window.end",
            f"{times.german_day(end)} is not after the start {times.german_day(start)}. "
            "Each is 00:00 of its day, so a window of one day ends on the next.",
        )
    return Window(start, end)


def _products(steps: Review, level: Kind | None, role: Role | None) -> tuple[str, ...]:
    items, levels = steps.items("products"), (level,) if level else ()
    if not items:
        steps.missing("products", "The request needs at least one position (LIN) [2068].")
    changes = offer(("7.1",), "[47]-[51]", levels, role)
    codes = tuple(changes.checked(steps, *item) for item in items)
    for item, code in repeats(items, codes):
        steps.error(Rule.DUPLICATE, item, f"{code!r} is listed twice. Order each product once.")
    return codes


def _market_locations(steps: Review, products: tuple[str, ...]) -> tuple[str, ...]:
    needed = _FURTHER_FLOW_DIRECTION in products if steps.ok("products") else None
    reason = f"RFF+Z18 goes with the product {_FURTHER_FLOW_DIRECTION}, and only with it [44]."
    return _references(steps, "market_locations", MALO, needed, reason)


def _technical_resources(steps: Review, level: Kind | None) -> tuple[str, ...]:
    needed = level is not MELO if level else None
    reason = "RFF+Z37 goes with a Steuerbare Ressource or Netzlokation, and only there [45] [27]."
    return _references(steps, "technical_resources", TR, needed, reason)


def _references(
    steps: Review, step: str, kind: Kind, needed: bool | None, reason: str
) -> tuple[str, ...]:
    """Return a list of IDs. `needed` is None where another error leaves that open."""
    items = steps.items(step)
    if needed and not items:
        steps.missing(step, reason)
    elif needed is False and items:
        steps.error(Rule.NOT_ALLOWED, step, f"is not allowed here. {reason} Leave it out.")
    return identifiers(steps, kind, items)


def _check_supplier_steps(steps: Review, role: Role | None) -> None:
    if role is Role.LF and "customer" not in steps.given:
        steps.missing("customer", "An LF names its customer in NAD+Z09 [35].")
    for step in ("customer", "power_of_attorney"):
        if role is Role.NB and step in steps.given:
            text = "is only for a request by an LF [35], and this one is by an NB. Leave it out."
            steps.error(Rule.NOT_ALLOWED, step, text)


def _power_of_attorney(steps: Review) -> PowerOfAttorney | None:
    if "power_of_attorney" not in steps.given:
        return None
    given = steps.record(PowerOfAttorney, "power_of_attorney")
    return PowerOfAttorney(
        values.text(steps, "power_of_attorney.url", given.url),
        values.text(steps, "power_of_attorney.password", given.password),
    )


class TechnologyChangeBuilder(UseCaseBuilder[TechnologyChange]):
    __slots__ = ()
    _request_type = TechnologyChange

    def window(self, start: When, end: When) -> Self:
        """When the work is to be done, from and to 00:00 of these days (DTM+469, DTM+472)."""
        return self._with("window", Parts(start=start, end=end))

    def products(self, *codes: str) -> Self:
        """Add changes to order, one position each (LIN Z19, Z55 or Z56 by location; PIA)."""
        return self._with_more("products", codes)

    def market_locations(self, *ids: str) -> Self:
        """Add the Marktlokationen that a further direction of flow is for (RFF+Z18)."""
        return self._with_more("market_locations", ids)

    def technical_resources(self, *ids: str) -> Self:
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

    def power_of_attorney(self, url: str, *, password: str) -> Self:
        """Where to find the customer's Vollmacht, if you do not supply it then (FTX+Z13)."""
        return self._with("power_of_attorney", Parts(url=url, password=password))


def technology_change(*, role: Role | Literal["NB", "LF"]) -> TechnologyChangeBuilder:
    """Ask the MSB for a quote to change the technology at a location (35005)."""
    return TechnologyChangeBuilder({"role": role})
