"""What every request has: the header, the partners and an edition."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, timedelta
from typing import ClassVar, Self, TypedDict

from attrs import frozen

from .editions import EDITIONS, NEXT_POSSIBLE_CHANGE, Edition, nearest, pinned
from .guides.tree import Node
from .guides.writer import Entry
from .market import times
from .market.identifiers import Agency, Kind, Sector, agency_of, new_reference, sector_of
from .problems import Rule, either
from .steps import moments, values
from .steps.contact import Contact, contact_entries, contact_in
from .steps.moments import When
from .steps.review import Given, Review

_CLOCK_SKEW = timedelta(minutes=1)
NUMBER_ONE = "every position has the number 1 [903]"
BARE_POSITION = Entry("LIN", ["1"], reason=NUMBER_ONE)


class Header(TypedDict):
    version: str
    created_at: datetime
    document_number: str
    message_reference: str


class Partners(TypedDict):
    sender: str
    receiver: str


@frozen(kw_only=True)
class Request:
    """A checked request. Its attributes are named after the steps; times are in UTC."""

    use_case: ClassVar[str]
    document_codes: ClassVar[Mapping[str, str | None]]
    """Its BGM codes, each with its Prüfidentifikator."""
    editions: ClassVar[Sequence[Edition]] = EDITIONS

    version: str
    created_at: datetime
    document_number: str
    message_reference: str
    sender: str
    receiver: str
    contact: Contact | None = None

    @classmethod
    def from_steps(cls, steps: Review) -> Self:
        """Apply the rules. The result has stand-ins if `steps` then holds errors."""
        raise NotImplementedError

    @classmethod
    def steps_in(cls, message: Node) -> dict[str, object]:
        """Return the steps that would give a message; an empty value means no step."""
        return {
            "message_reference": message.value("UNH"),
            "document_number": message.value("BGM", blank=1),
            "created_at": time_in(message, "DTM+137"),
            "sender": message.value("NAD+MS"),
            "receiver": message.value("NAD+MR"),
            "contact": contact_in(message.get("NAD+MS", "CTA"), Contact),
        }

    @classmethod
    def field_name(cls, field: str, message: Node) -> str:
        """Return this use case's name for a field of the guide."""
        return field

    @classmethod
    def able_editions(cls) -> list[Edition]:
        return [e for e in cls.editions if cls.document_codes.keys() <= e.guide.codes("BGM").keys()]

    def entries(self) -> list[Entry]:
        """Return what the message holds, in any order."""
        sender_agency, receiver_agency = self.agencies
        issuer = "the code list follows from the ID"
        kind = "BGM and RFF+Z13 name the same use case"
        pruefidentifikator = self.pruefidentifikator
        return [
            Entry("UNH", [self.message_reference]),
            Entry("BGM", [self.document_code, self.document_number], reason=kind),
            self._creation_entry(),
            *([Entry("RFF+Z13", [pruefidentifikator], reason=kind)] if pruefidentifikator else []),
            Entry(
                "NAD+MS", [self.sender, sender_agency], contact_entries(self.contact), reason=issuer
            ),
            Entry("NAD+MR", [self.receiver, receiver_agency], reason=issuer),
            Entry("UNS"),
        ]

    def _creation_entry(self) -> Entry:
        return time_entry("DTM+137", self.created_at)

    @property
    def document_code(self) -> str:
        return next(iter(self.document_codes))

    @property
    def pruefidentifikator(self) -> str | None:
        return self.document_codes[self.document_code]

    @property
    def agencies(self) -> tuple[Agency, Agency]:
        return agency_of(self.sender), agency_of(self.receiver)

    @property
    def edition(self) -> Edition:
        return nearest(pinned(self.editions, self.version), self.created_at)

    @classmethod
    def _header(cls, steps: Review) -> Header:
        """Check the header, and settle the edition by which the other steps are judged."""
        given, now = steps["created_at"], times.now()
        created_at = moments.instant(given) if given.present else now
        if created_at > now + _CLOCK_SKEW and cls.editions[-1].handbook:
            given.error(
                Rule.FUTURE,
                f"{created_at:%Y-%m-%d %H:%M} UTC lies in the future [494]. "
                "Pass an earlier time, or leave the step out to use the present.",
            )
        if not given.ok:
            created_at = now
        steps.edition = cls._edition(steps, created_at)
        return Header(
            version=steps.edition.guide.version,
            created_at=moments.floor(created_at),
            document_number=values.optional_text(steps["document_number"]) or new_reference(),
            message_reference=values.optional_text(steps["message_reference"]) or new_reference(),
        )

    @classmethod
    def _edition(cls, steps: Review, created_at: datetime) -> Edition:
        pin, day = steps["version"], times.german(created_at).date()
        candidates = pinned(cls.editions, values.string(pin)) if pin.present else cls.editions
        able = cls.able_editions()
        versions = either(dict.fromkeys(repr(edition.guide.version) for edition in able))
        if not candidates:
            text = f"{pin.shown} is not supported here. Use {versions}."
            pin.error(Rule.VERSION, f"{text} MIG 1.0 and the 1.2 draft are in `historic`.")
            return nearest(able, created_at)
        edition = nearest(candidates, created_at)
        is_chosen = pin.present or len(cls.editions) == 1
        if edition not in able or not (is_chosen or edition.in_force(created_at)):
            fault = edition if pin.present else f"the edition of {day}"
            (pin if pin.present else steps["created_at"]).error(
                Rule.EDITION,
                f"{cls.use_case} cannot be built in {fault}. Pin the version {versions}, "
                f"or create the request on {able[0].start} or later.",
            )
            return able[-1]
        if not edition.in_force(created_at):
            when = f"is not in force on {day}" if edition.start else "was never in force"
            text = f"MIG {edition.guide.version} {when}, and receivers take only the one in force."
            pin.warn(Rule.NOT_IN_FORCE, text)
        elif day >= NEXT_POSSIBLE_CHANGE:
            steps["created_at"].warn(
                Rule.UNKNOWN_EDITION,
                f"from {NEXT_POSSIBLE_CHANGE} an edition may apply that this release does not "
                f"know; it used {edition}. Look for an update of reqote-builder.",
            )
        return edition


def power_partners(steps: Review) -> Partners:
    return Partners(
        sender=power_partner(steps["sender"]), receiver=power_partner(steps["receiver"])
    )


def power_partner(given: Given) -> str:
    mp_id = values.identifier(given, Kind.MP_ID)
    if sector_of(mp_id) is Sector.GAS:
        given.error(
            Rule.POWER_ONLY,
            f"{mp_id} is a gas partner, but this request exists only for power [10]. "
            "Pass the partner's power ID (99...) or its GLN.",
        )
    return mp_id


def one_of(first: Given, second: Given, reason: str) -> None:
    if first.present and second.present:
        second.error(Rule.ONE_OF, f"was given along with {first.field}, but {reason}. Drop one.")
    elif not (first.present or second.present):
        first.error(
            Rule.MISSING, f"is missing: {reason}. Add {first.field}(...) or {second.field}(...)."
        )


def time_in(message: Node, key: str) -> When:
    """Return a time. One that cannot be read still counts as given."""
    if not (node := message.get(key)):
        return ""
    form = node.slot.blanks[0][0].value.form
    time = form and form.read(node.values[0])
    return time if isinstance(time, date) else str(node.segment)


def location_in(message: Node) -> str:
    return message.value("NAD+DP", "LOC")


def time_entry(key: str, moment: datetime) -> Entry:
    return Entry(key, [times.to_303(moment)], reason="times are written in UTC [931]")


def time_entries(moments_by_key: Mapping[str, datetime | None]) -> list[Entry]:
    return [time_entry(key, moment) for key, moment in moments_by_key.items() if moment]


def place_entry(location: str, *references: Entry) -> Entry:
    return Entry("NAD+DP", [], [Entry("LOC", [location]), *references])
