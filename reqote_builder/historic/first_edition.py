"""MIG 1.0: one request for a quote, before there were Prüfidentifikatoren."""

from datetime import date
from typing import ClassVar, Self

from attrs import frozen

from ..builder import BaseBuilder
from ..composition import segments
from ..composition.request import Request
from ..edifact.occurrences import Occurrence
from ..edifact.writer import SegmentData, Segments
from ..guides.editions import Edition
from ..guides.guide import Guide
from ..market import times
from ..market.identifiers import MELO, Agency, agency_of
from ..problems import Rule
from ..steps.contact import checked_contact
from ..steps.given import Given, Steps
from ..steps.ids import identifiers, partner
from ..steps.moments import When, checked_day
from ..steps.values import checked_text, choice, integer_as_text, string
from .guides import MIG_1_0

_FREE_FORM_AGENCIES = (Agency.ETSO, Agency.EASEE_GAS)
_IN_FORCE = times.day_start(date(2011, 10, 1)), times.day_start(date(2014, 10, 1))


class Mig10Builder(BaseBuilder["Mig10"]):
    """The steps of a request by MIG 1.0. Each returns a new builder, and `build()` checks them
    all.

    It needs sender and receiver.
    """

    def sender_agency(self, agency: Agency | str) -> Self:
        """Who issued the sender's ID; needed for ETSO and EASEE-gas (NAD+MS)."""
        return self._with("sender_agency", agency)

    def receiver_agency(self, agency: Agency | str) -> Self:
        """Who issued the receiver's ID; needed for ETSO and EASEE-gas (NAD+MR)."""
        return self._with("receiver_agency", agency)

    def start(self, day: When) -> Self:
        """The day on which the service is planned to start (DTM+76)."""
        return self._with("start", day)

    def metering_points(self, *ids: str) -> Self:
        """Add the Zählpunkte that the request is about (NAD+DP, LOC+172)."""
        return self._with_more("metering_points", ids)


def mig_1_0() -> Mig10Builder:
    """Ask for a quote as from 2011-10-01 to 2014-09-30."""
    return Mig10Builder(Mig10, {})


@frozen(slots=False)
class Mig10(Request):
    """A checked request by MIG 1.0, as `Message.request` has it. Times are in UTC.

    Its attributes are named after the steps: version, created_at, document_number,
    message_reference, sender, receiver, contact, sender_agency, receiver_agency, start and
    metering_points. The methods are not public.
    """

    use_case: ClassVar = "mig_1_0"
    document_codes: ClassVar = {"311": None}
    editions: ClassVar = [Edition(MIG_1_0, None, *_IN_FORCE)]

    sender_agency: Agency | None = None
    """None where the ID tells it."""
    receiver_agency: Agency | None = None
    start: date | None = None
    metering_points: tuple[str, ...] = ()

    @classmethod
    def from_steps(cls, steps: Steps) -> Self:
        header = cls.header(steps, _partner)
        return cls(
            *header,
            sender_agency=_agency(steps["sender_agency"], header.sender),
            receiver_agency=_agency(steps["receiver_agency"], header.receiver),
            contact=steps.optional("contact", checked_contact),
            start=steps.optional("start", _day),
            metering_points=identifiers(steps["metering_points"].items(), MELO),
        )

    def agencies(self) -> tuple[Agency, Agency]:
        sender, receiver = super().agencies()
        return self.sender_agency or sender, self.receiver_agency or receiver

    def creation_segment(self) -> SegmentData:
        return "DTM", ("137", times.to_203(times.german(self.created_at)), "203")

    def body(self, guide: Guide) -> Segments:
        return [
            ("DTM", ("76", f"{self.start:%Y%m%d}", "102")) if self.start else None,
            *self.partner_segments(),
            ("NAD", "DP") if self.metering_points else None,
            *[("LOC", "172", id) for id in self.metering_points],
            segments.BARE_POSITION,
        ]

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        return super().steps_in(message) | {
            "start": segments.time_in(message, "76"),
            "sender_agency": _agency_in(message, "NAD+MS"),
            "receiver_agency": _agency_in(message, "NAD+MR"),
            "metering_points": segments.listed_at_location(message, "LOC"),
        }


def _partner(given: Given) -> str:
    given = integer_as_text(given)
    issuer = given.steps[f"{given.field}_agency"]
    agency = choice(issuer, Agency) if issuer else None
    if agency in _FREE_FORM_AGENCIES or not issuer.ok:
        return checked_text(given)
    if not agency and any(character.isalpha() for character in string(given)):
        given.error(
            Rule.IDENTIFIER,
            f"{given.shown} is no ID of 13 digits. If ETSO or EASEE-gas issued it, "
            f"set {issuer.field} to '305' or '321'.",
        )
    return partner(given)


def _agency(given: Given, mp_id: str) -> Agency | None:
    agency = choice(given, Agency) if given else None
    return None if agency is agency_of(mp_id) else agency


def _agency_in(message: Occurrence, key: str) -> Agency | None:
    return next((agency for agency in Agency if agency == message.value(key, variable=1)), None)


def _day(given: Given) -> date:
    day = times.parse_text(given.value) if isinstance(given.value, str) else given.value
    if type(day) is date and day.year > times.LAST_YEAR:
        # The last moments that a step takes are on such a day, and are stored as that day.
        given = given.with_value(times.day_start(day))
    return times.german_day(checked_day(given, condition="[format 102]"))
