"""What every request has, and what each use case adds to it."""

from abc import abstractmethod
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime
from functools import cache
from typing import ClassVar, NamedTuple, Self

from attrs import asdict, field, frozen

from ..edifact.occurrences import Occurrence
from ..edifact.writer import SegmentData, Segments, write_message
from ..guides.editions import EDITIONS, Edition, edition_at, editions_of_version
from ..guides.guide import Guide
from ..market.identifiers import Agency, Id, agency_of, new_reference
from ..market.times import day_start, to_the_minute
from ..pickles import OpensOldPickles
from ..problems import Problem, Rule
from ..steps.contact import Contact
from ..steps.given import Given, Steps, no_place
from ..steps.ids import power_partner
from ..steps.values import checked_text
from . import segments
from .header import chosen_edition, creation_time, edition_warning

FILLED_IN = ("version", "created_at", "document_number", "message_reference")
"""The steps that get a value of their own each time that a request is built without them."""

_SAME_USE_CASE = "BGM and RFF+Z13 name the same use case"


class Header(NamedTuple):
    """The first attributes of every request."""

    version: str
    created_at: datetime
    document_number: str
    message_reference: str
    sender: str
    receiver: str


@frozen(slots=False)
class Request(OpensOldPickles):
    """A checked request. Its attributes are named after the steps; times are in UTC.

    The methods serve the SDK itself and are not public.
    """

    use_case: ClassVar[str]
    document_codes: ClassVar[Mapping[str, str | None]]
    """Its BGM codes, each with its Prüfidentifikator. One that replaces another comes after it."""
    editions: ClassVar[Sequence[Edition]] = EDITIONS
    steps_allowed_from: ClassVar[Mapping[str, date]] = {}
    """The first day of each step whose segment the guide had before, for another use case."""
    reasons: ClassVar[Mapping[str, str]] = {
        "BGM": _SAME_USE_CASE,
        "RFF": _SAME_USE_CASE,
        "DTM": "times are written in UTC [931]",
        "NAD": "the code list follows from the ID",
        "LIN": "every position has the number 1 [903]",
    }
    """By a segment's tag: the reason to give if a file has another value there than we write."""

    version: str
    created_at: datetime
    document_number: str
    message_reference: str
    sender: Id
    receiver: Id
    contact: Contact | None = field(default=None, kw_only=True)

    # The rules

    @classmethod
    @abstractmethod
    def from_steps(cls, steps: Steps) -> Self:
        """Apply the rules. The result has stand-ins if `steps` then holds errors."""

    @classmethod
    def header(cls, steps: Steps, partner: Callable[[Given], str] = power_partner) -> Header:
        """Check the common steps, and settle the edition by which the others are judged."""
        # The edition follows from the time, but the check of the time asks for an edition, to see
        # whether the use case has a handbook. The last one will do, and mostly it is the right one.
        latest = steps.edition = cls.editions[-1]
        created_at = creation_time(steps)
        if "version" in steps.values or not latest.is_current(created_at):
            able = cls.able_editions()
            steps.edition = chosen_edition(steps, created_at, cls.use_case, cls.editions, able)
        return Header(
            steps.edition.guide.version,
            to_the_minute(created_at),
            steps.optional("document_number", checked_text) or new_reference(),
            steps.optional("message_reference", checked_text) or new_reference(),
            partner(steps["sender"]),
            partner(steps["receiver"]),
        )

    @classmethod
    @cache
    def able_editions(cls) -> list[Edition]:
        """Return the editions whose guide knows the use case."""
        codes = cls.document_codes.keys()
        return [edition for edition in cls.editions if codes & edition.guide.codes("BGM").keys()]

    @classmethod
    def comes_later(cls, field: str, edition: Edition) -> bool:
        """Tell whether an edition has no place for a step or a part, but a later one has."""
        if first_day := cls.steps_allowed_from.get(field):
            return edition.start < day_start(first_day)
        later = (each for each in cls.editions if each.start > edition.start)
        is_lacking = not edition.guide.segment_for(field)
        return is_lacking and any(each.guide.segment_for(field) for each in later)

    @classmethod
    def apply_rules(cls, steps: Steps, sent_at: datetime | None = None) -> Self:
        """Apply the rules, and judge the edition by the file's date or else by the request's."""
        steps.use_case = cls.use_case
        request = cls.from_steps(steps)
        if steps.edition is not cls.editions[-1]:
            for step in steps.values:
                if cls.comes_later(step, steps.edition):
                    no_place(steps[step])
        if request.receiver == request.sender:
            text = f"{request.receiver} is the sender's own ID. Pass that of the MSB that you ask."
            steps.doubt(Rule.REPEATED_ID, "receiver", text)
        moment = sent_at or request.created_at
        if not steps.edition.is_current(moment) and steps.ok("version") and steps.ok("created_at"):
            steps.problems.add(*filter(None, [request.edition_warning(moment)]))
        steps.add_doubts()
        return request

    def steps_to_repeat(self) -> dict[str, object]:
        """Return the steps that ask for the same again: in today's edition, with new references."""
        steps = asdict(self, recurse=False, filter=lambda step, value: value != step.default)
        return {step: value for step, value in steps.items() if step not in FILLED_IN}

    def edition_warning(self, moment: datetime) -> Problem | None:
        pruefidentifikator = self.document_codes[self.document_code()]
        in_force, change = edition_at(self.editions, moment), ""
        if self.contact and pruefidentifikator in in_force.without_contact:
            change = f"a {pruefidentifikator} of AHB {in_force.handbook} has no contact"
        return edition_warning(self.edition(), moment, change=change)

    def edition(self) -> Edition:
        return edition_at(editions_of_version(self.editions, self.version), self.created_at)

    # The segments

    @abstractmethod
    def body(self, guide: Guide) -> Segments:
        """Return the segments between DTM+137 and UNS, in the order of the guide."""

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        """Return the steps that would give a message. An empty value means no step."""
        return {
            "message_reference": message.value("UNH"),
            "document_number": message.value("BGM", variable=1),
            "created_at": segments.time_in(message, "137"),
            "sender": segments.party_in(message, "MS"),
            "receiver": segments.party_in(message, "MR"),
            "contact": segments.contact_in(message, "MS", Contact),
        }

    @classmethod
    def field_name(cls, field: str, message: Occurrence) -> str:
        """Return this use case's name for a field of the guide."""
        return field

    def to_text(self, guide: Guide) -> str:
        """Return the message from UNH to UNT."""
        return write_message(self.message_reference, guide.identifier, self.content(guide))

    def content(self, guide: Guide) -> Segments:
        """Return the segments between UNH and UNT."""
        document = "BGM", self.document_code(), self.document_number
        return [document, self.creation_segment(), *self.body(guide), ("UNS", guide.section)]

    def creation_segment(self) -> SegmentData | None:
        return segments.time_segment("137", self.created_at)

    def partner_segments(self) -> Segments:
        ours, theirs = self.agencies()
        return [
            segments.party("MS", self.sender, ours),
            *segments.contact(self.contact),
            segments.party("MR", self.receiver, theirs),
        ]

    def document_code(self) -> str:
        """Return the newest of its BGM codes that its guide has."""
        oldest, *later = self.document_codes
        known = (code for code in reversed(later) if code in self.edition().guide.codes("BGM"))
        return next(known, oldest)

    def agencies(self) -> tuple[Agency, Agency]:
        return agency_of(self.sender), agency_of(self.receiver)
