"""What every request has, and what each use case adds to it."""

from abc import abstractmethod
from collections.abc import Mapping, Sequence
from datetime import date, datetime
from functools import cache
from typing import ClassVar, Self

from attrs import field, frozen

from ..edifact.occurrences import Occurrence
from ..edifact.segments import released
from ..guides.editions import EDITIONS, Edition, nearest, pinned
from ..guides.guide import Guide
from ..market.identifiers import Agency, agency_of
from ..steps.contact import Contact, contact_in, contact_segments
from ..steps.moments import When
from ..steps.review import Review

_SAME_USE_CASE = "BGM and RFF+Z13 name the same use case"


@frozen(slots=False)
class Request:
    """A checked request. Its attributes are named after the steps; times are in UTC.

    The methods serve the SDK itself and are not public.
    """

    use_case: ClassVar[str]
    document_codes: ClassVar[Mapping[str, str | None]]
    """Its BGM codes, each with its Prüfidentifikator."""
    editions: ClassVar[Sequence[Edition]] = EDITIONS
    reasons: ClassVar[Mapping[str, str]] = {
        "BGM": _SAME_USE_CASE,
        "RFF": _SAME_USE_CASE,
        "DTM": "times are written in UTC [931]",
        "NAD": "the code list follows from the ID",
        "LIN": "every position has the number 1 [903]",
    }
    """Why the values that no step gives are as they are, by the segment's tag."""

    version: str
    created_at: datetime
    document_number: str
    message_reference: str
    sender: str
    receiver: str
    contact: Contact | None = field(default=None, kw_only=True)

    @classmethod
    @cache
    def able_editions(cls) -> list[Edition]:
        """Return the editions whose guide knows the use case."""
        return [e for e in cls.editions if cls.document_codes.keys() <= e.guide.codes("BGM").keys()]

    @classmethod
    @abstractmethod
    def from_steps(cls, steps: Review) -> Self:
        """Apply the rules. The result has stand-ins if `steps` then holds errors."""

    @classmethod
    def steps_in(cls, message: Occurrence) -> dict[str, object]:
        """Return the steps that would give a message; an empty value means no step."""
        return {
            "message_reference": message.value("UNH"),
            "document_number": message.value("BGM", variable=1),
            "created_at": time_in(message, "DTM+137"),
            "sender": message.value("NAD+MS"),
            "receiver": message.value("NAD+MR"),
            "contact": contact_in(message.get("NAD+MS", "CTA"), Contact),
        }

    @classmethod
    def field_name(cls, field: str, message: Occurrence) -> str:
        """Return this use case's name for a field of the guide."""
        return field

    def to_text(self, guide: Guide) -> str:
        """Return the message from UNH to UNT."""
        reference = released(self.message_reference)
        segments = [
            f"UNH+{reference}+REQOTE:D:10A:UN:{guide.identifier[-1]}",
            f"BGM+{self.document_code()}+{released(self.document_number)}",
            *self.body(guide),
            f"UNS+{guide.section}",
        ]
        return "'".join(segments) + f"'UNT+{len(segments) + 1}+{reference}'"

    @abstractmethod
    def body(self, guide: Guide) -> list[str]:
        """Return the segments between BGM and UNS."""

    def partner_segments(self) -> list[str]:
        ours, theirs = self.agencies()
        sender = f"NAD+MS+{released(self.sender)}::" + ours
        receiver = f"NAD+MR+{released(self.receiver)}::" + theirs
        if self.contact:
            return [sender, *contact_segments(self.contact), receiver]
        return [sender, receiver]

    def document_code(self) -> str:
        return next(iter(self.document_codes))

    def agencies(self) -> tuple[Agency, Agency]:
        return agency_of(self.sender), agency_of(self.receiver)

    def edition(self) -> Edition:
        return nearest(pinned(self.editions, self.version), self.created_at)


def time_in(message: Occurrence, key: str) -> When:
    """Return a time. One that cannot be read still counts as given."""
    if not (node := message.get(key)):
        return ""
    ((index, form),) = node.definition.notations.items()
    time = form.read(node.values[index])
    return time if isinstance(time, date) else str(node.segment)


def location_in(message: Occurrence) -> str:
    return message.value("NAD+DP", "LOC")
