"""35005: a grid operator or supplier asks for other technology at a location."""

from datetime import datetime
from typing import ClassVar, Literal, Self, cast

from attrs import field, frozen

from ..builder import UseCaseBuilder
from ..guides.tree import Node
from ..guides.writer import Entry
from ..market import times
from ..market.identifiers import Kind, Role, kind_of
from ..problems import Rule
from ..request import Request, location_in, place_entry, power_partners, time_entries, time_in
from ..steps import moments, values
from ..steps.contact import (
    Contact,
    Customer,
    checked_customer,
    contact_entries,
    contact_in,
    optional_contact,
)
from ..steps.moments import When
from ..steps.review import Given, Review
from .ordering import checked_product

_PRUEFIDENTIFIKATOR = "35005"
_FURTHER_FLOW_DIRECTION = "9991000002339"
_POSITIONS = {
    Kind.MESSLOKATION: "LIN+Z19",
    Kind.NETZLOKATION: "LIN+Z55",
    Kind.STEUERBARE_RESSOURCE: "LIN+Z56",
}


@frozen
class Window:
    start: datetime
    end: datetime


@frozen
class PowerOfAttorney:
    url: str
    password: str = field(repr=False)


@frozen(kw_only=True)
class TechnologyChange(Request):
    use_case: ClassVar = "technology_change"
    document_codes: ClassVar = {"Z93": _PRUEFIDENTIFIKATOR}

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
        header = cls._header(steps)
        role = values.choice(steps["role"], Role)
        known_role = role if steps["role"].ok else None
        partners = power_partners(steps)
        location = values.identifier(steps["location"], *_POSITIONS)
        products = _products(steps["products"], kind_of(location), known_role)
        _check_supplier_steps(steps, known_role)
        return cls(
            **header,
            **partners,
            role=role,
            contact=_contact(steps["contact"]),
            location=location,
            window=_window(steps["window"]),
            products=products,
            market_locations=_market_locations(steps, products),
            technical_resources=_technical_resources(steps, kind_of(location)),
            customer=checked_customer(steps["customer"]) if steps["customer"].present else None,
            power_of_attorney=_power_of_attorney(steps["power_of_attorney"]),
        )

    @classmethod
    def steps_in(cls, message: Node) -> dict[str, object]:
        place, attorney = message.get("NAD+DP"), message.get("FTX+Z13")
        window = time_in(message, "DTM+469"), time_in(message, "DTM+472")
        return super().steps_in(message) | {
            "role": Role.LF if message.get("NAD+Z09") or attorney else Role.NB,
            "location": location_in(message),
            "window": _unchecked_window(*window),
            "products": [node.value("PIA") for node in message.all(*_POSITIONS.values())],
            "market_locations": place and [node.values[0] for node in place.all("RFF+Z18")],
            "technical_resources": place and [node.values[0] for node in place.all("RFF+Z37")],
            "customer": contact_in(message.get("NAD+Z09", "CTA"), Customer),
            "power_of_attorney": attorney and PowerOfAttorney(*reversed(attorney.values)),
        }

    @classmethod
    def field_name(cls, field: str, message: Node) -> str:
        return "window.start" if field == "earliest_start" else field

    def entries(self) -> list[Entry]:
        key = _POSITIONS[kind_of(self.location) or Kind.MESSLOKATION]
        reason = "the code follows from the location [26]-[28], and the numbers count up [911]"
        entries = [
            *super().entries(),
            *time_entries({"DTM+469": self.window.start, "DTM+472": self.window.end}),
            place_entry(
                self.location,
                *(Entry("RFF+Z18", [id]) for id in self.market_locations),
                *(Entry("RFF+Z37", [id]) for id in self.technical_resources),
            ),
            *(
                Entry(key, [str(number)], [Entry("PIA", [product])], reason=reason)
                for number, product in enumerate(self.products, 1)
            ),
        ]
        if self.customer:
            entries.append(Entry("NAD+Z09", [], contact_entries(self.customer)))
        if attorney := self.power_of_attorney:
            entries.append(Entry("FTX+Z13", [attorney.password, attorney.url]))
        return entries


def _contact(given: Given) -> Contact | None:
    edition = given.review.edition
    if given.present and _PRUEFIDENTIFIKATOR in edition.without_contact:
        given.error(Rule.EDITION, f"has no place in a 35005 of {edition}. Leave it out.")
    return optional_contact(given)


def _unchecked_window(start: When, end: When) -> Window:
    return Window(cast(datetime, start), cast(datetime, end))


def _window(given: Given) -> Window:
    given.expect(Window)
    start, end = moments.day_start(given["start"]), moments.day_start(given["end"])
    if given.ok and end <= start:
        given["end"].error(
            Rule.WINDOW,
            f"{times.german(end):%Y-%m-%d} is not after the start {times.german(start):%Y-%m-%d}. "
            "Each is 00:00 of its day, so a window of one day ends on the next.",
        )
    return Window(start, end)


def _products(given: Given, level: Kind | None, role: Role | None) -> tuple[str, ...]:
    items, levels = given.items(), [level] if level else []
    if not items:
        given.missing("The request needs at least one position (LIN) [2068].")
    codes = [
        checked_product(item, ["7.1"], "[47]-[51]", levels=levels, role=role) for item in items
    ]
    for item in values.repeats(items, codes):
        item.error(Rule.DUPLICATE, f"{item.shown} is listed twice. Order each product once.")
    return tuple(codes)


def _market_locations(steps: Review, products: tuple[str, ...]) -> tuple[str, ...]:
    needed = _FURTHER_FLOW_DIRECTION in products if steps["products"].ok else None
    reason = f"RFF+Z18 goes with the product {_FURTHER_FLOW_DIRECTION}, and only with it [44]."
    return _references(steps["market_locations"], Kind.MARKTLOKATION, needed, reason)


def _technical_resources(steps: Review, level: Kind | None) -> tuple[str, ...]:
    needed = level is not Kind.MESSLOKATION if level else None
    reason = "RFF+Z37 goes with a Steuerbare Ressource or Netzlokation, and only there [45] [27]."
    return _references(steps["technical_resources"], Kind.TECHNISCHE_RESSOURCE, needed, reason)


def _references(given: Given, kind: Kind, needed: bool | None, reason: str) -> tuple[str, ...]:
    """Return a list of IDs. `needed` is None where another error leaves that open."""
    items = given.items()
    if needed and not items:
        given.missing(reason)
    elif needed is False and items:
        given.error(Rule.NOT_ALLOWED, f"is not allowed here. {reason} Leave it out.")
    return values.identifiers(items, kind)


def _check_supplier_steps(steps: Review, role: Role | None) -> None:
    if role is Role.LF and not steps["customer"].present:
        steps["customer"].missing("An LF names its customer in NAD+Z09 [35].")
    for given in (steps["customer"], steps["power_of_attorney"]):
        if role is Role.NB and given.present:
            text = "is only for a request by an LF [35], and this one is by an NB. Leave it out."
            given.error(Rule.NOT_ALLOWED, text)


def _power_of_attorney(given: Given) -> PowerOfAttorney | None:
    if not given.present:
        return None
    given.expect(PowerOfAttorney)
    return PowerOfAttorney(values.text(given["url"]), values.text(given["password"]))


class TechnologyChangeBuilder(UseCaseBuilder[TechnologyChange]):
    __slots__ = ()

    def window(self, start: When, end: When) -> Self:
        """When the work is to be done, from and to 00:00 of these days (DTM+469, DTM+472)."""
        return self._with("window", _unchecked_window(start, end))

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
        return self._with("customer", Customer(name, email, phone, mobile))

    def power_of_attorney(self, url: str, *, password: str) -> Self:
        """Where to find the customer's Vollmacht, if you do not supply it then (FTX+Z13)."""
        return self._with("power_of_attorney", PowerOfAttorney(url, password))


def technology_change(*, role: Role | Literal["NB", "LF"]) -> TechnologyChangeBuilder:
    """Ask the MSB for a quote to change the technology at a location (35005)."""
    return TechnologyChangeBuilder(TechnologyChange, (("role", role),))
