"""MIG 1.0: one request for a quote, before there were Prüfidentifikatoren."""

from datetime import date
from typing import ClassVar, Self

from attrs import frozen

from ..builder import Builder
from ..building.header import checked_header
from ..building.request import Request, time_in
from ..edifact.occurrences import Occurrence
from ..guides.editions import Edition
from ..guides.guide import Guide
from ..market import times
from ..market.identifiers import MELO, MP_ID, Agency, agency_of
from ..problems import Rule
from ..steps import moments, values
from ..steps.contact import optional_contact
from ..steps.ids import identifier, identifiers
from ..steps.moments import When
from ..steps.review import Review
from .guides import MIG_1_0

_FREE_FORM_AGENCIES = (Agency.ETSO, Agency.EASEE_GAS)


@frozen(slots=False)
class Mig10(Request):
    use_case: ClassVar = "mig_1_0"
    document_codes: ClassVar = {"311": None}
    editions: ClassVar = [
        Edition(
            MIG_1_0, None, times.day_start(date(2011, 10, 1)), times.day_start(date(2014, 10, 1))
        )
    ]

    sender_agency: Agency | None = None
    """None where the ID tells it."""
    receiver_agency: Agency | None = None
    start: date | None = None
    metering_points: tuple[str, ...] = ()

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        header = checked_header(steps, cls)
        sender, sender_agency = _partner(steps, "sender")
        receiver, receiver_agency = _partner(steps, "receiver")
        return cls(
            *header,
            sender=sender,
            sender_agency=sender_agency,
            receiver=receiver,
            receiver_agency=receiver_agency,
            contact=optional_contact(steps),
            start=_day(steps) if "start" in steps.given else None,
            metering_points=identifiers(steps, MELO, steps.items("metering_points")),
        )

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        place = message.get("NAD+DP")
        return super().steps_in(message) | {
            "sender_agency": _agency_in(message, "NAD+MS"),
            "receiver_agency": _agency_in(message, "NAD+MR"),
            "start": time_in(message, "DTM+76"),
            "metering_points": place and [node.values[0] for node in place.all("LOC")],
        }

    def agencies(self) -> tuple[Agency, Agency]:
        sender, receiver = super().agencies()
        return self.sender_agency or sender, self.receiver_agency or receiver

    def body(self, guide: Guide) -> list[str]:
        points = [f"LOC+172+{id}" for id in self.metering_points]
        return [
            f"DTM+137:{times.to_203(times.german(self.created_at))}:203",
            *([f"DTM+76:{self.start:%Y%m%d}:102"] if self.start else []),
            *self.partner_segments(),
            *(["NAD+DP", *points] if points else []),
            "LIN+1",
        ]


def _agency_in(message: Occurrence, key: str) -> Agency | None:
    return next((agency for agency in Agency if agency == message.value(key, variable=1)), None)


def _partner(steps: Review, step: str) -> tuple[str, Agency | None]:
    issuer = f"{step}_agency"
    agency = values.choice(steps, Agency, issuer) if issuer in steps.given else None
    if agency in _FREE_FORM_AGENCIES or not steps.ok(issuer):
        return values.text(steps, step), agency
    if not agency and any(character.isalpha() for character in values.string(steps, step)):
        steps.error(
            Rule.IDENTIFIER,
            step,
            f"{steps.shown(step)} is no ID of 13 digits. If ETSO or EASEE-gas issued it, "
            f"add {issuer}('305') or {issuer}('321').",
        )
    mp_id = identifier(steps, MP_ID, step)
    return mp_id, None if agency is agency_of(mp_id) else agency


def _day(steps: Review) -> date:
    return times.german_day(moments.day_start(steps, "start", condition="format 102"))


class Mig10Builder(Builder[Mig10]):
    __slots__ = ()
    _request_type = Mig10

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
    return Mig10Builder({})
