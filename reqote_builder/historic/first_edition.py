"""MIG 1.0: one request for a quote, before there were Prüfidentifikatoren."""

from datetime import date
from typing import ClassVar, Self

from attrs import frozen

from ..builder import Builder
from ..editions import Edition
from ..guides.tree import Node
from ..guides.writer import Entry
from ..market import times
from ..market.identifiers import Agency, Kind, agency_of
from ..problems import Rule
from ..request import BARE_POSITION, Request, time_in
from ..steps import moments, values
from ..steps.contact import optional_contact
from ..steps.moments import When
from ..steps.review import Given, Review
from .guides import MIG_1_0

_FREE_FORM_AGENCIES = (Agency.ETSO, Agency.EASEE_GAS)


@frozen(kw_only=True)
class Mig10(Request):
    use_case: ClassVar = "mig_1_0"
    document_codes: ClassVar = {"311": None}
    editions: ClassVar = [Edition(MIG_1_0, None, date(2011, 10, 1), end=date(2014, 10, 1))]

    sender_agency: Agency | None = None
    """None where the ID tells it."""
    receiver_agency: Agency | None = None
    start: date | None = None
    metering_points: tuple[str, ...] = ()

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        header = cls._header(steps)
        sender, sender_agency = _partner(steps["sender"], steps["sender_agency"])
        receiver, receiver_agency = _partner(steps["receiver"], steps["receiver_agency"])
        return cls(
            **header,
            sender=sender,
            sender_agency=sender_agency,
            receiver=receiver,
            receiver_agency=receiver_agency,
            contact=optional_contact(steps["contact"]),
            start=_day(steps["start"]) if steps["start"].present else None,
            metering_points=values.identifiers(steps["metering_points"].items(), Kind.MESSLOKATION),
        )

    @classmethod
    def steps_in(cls, message: Node) -> dict[str, object]:
        place = message.get("NAD+DP")
        return super().steps_in(message) | {
            "sender_agency": _agency_in(message, "NAD+MS"),
            "receiver_agency": _agency_in(message, "NAD+MR"),
            "start": time_in(message, "DTM+76"),
            "metering_points": place and [node.values[0] for node in place.all("LOC")],
        }

    @property
    def agencies(self) -> tuple[Agency, Agency]:
        sender, receiver = super().agencies
        return self.sender_agency or sender, self.receiver_agency or receiver

    def entries(self) -> list[Entry]:
        entries = [*super().entries(), BARE_POSITION]
        if self.start:
            entries.append(Entry("DTM+76", [f"{self.start:%Y%m%d}"]))
        if self.metering_points:
            entries.append(Entry("NAD+DP", [], [Entry("LOC", [id]) for id in self.metering_points]))
        return entries

    def _creation_entry(self) -> Entry:
        return Entry("DTM+137", [f"{times.german(self.created_at):%Y%m%d%H%M}"])


def _agency_in(message: Node, key: str) -> Agency | None:
    return next((agency for agency in Agency if agency == message.value(key, blank=1)), None)


def _partner(given: Given, issuer: Given) -> tuple[str, Agency | None]:
    agency = values.choice(issuer, Agency) if issuer.present else None
    if agency in _FREE_FORM_AGENCIES or not issuer.ok:
        return values.text(given), agency
    if not agency and any(character.isalpha() for character in values.string(given)):
        given.error(
            Rule.IDENTIFIER,
            f"{given.shown} is no ID of 13 digits. If ETSO or EASEE-gas issued it, "
            f"add {issuer.field}('305') or {issuer.field}('321').",
        )
    mp_id = values.identifier(given, Kind.MP_ID)
    return mp_id, None if agency is agency_of(mp_id) else agency


def _day(given: Given) -> date:
    return times.german(moments.day_start(given, condition="format 102")).date()


class Mig10Builder(Builder[Mig10]):
    __slots__ = ()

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
    return Mig10Builder(Mig10)
