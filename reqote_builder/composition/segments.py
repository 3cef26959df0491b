"""The segments that several use cases have: how each is written, and how it is read back.

A writer returns None if there is no value. A reader returns "" or None if there is no segment.
"""

from datetime import date, datetime

from ..edifact.occurrences import Occurrence
from ..edifact.writer import SegmentData, Segments
from ..guides.common import MEDIA, TEXT_LENGTH
from ..market.identifiers import Agency, agency_of
from ..market.times import to_203
from ..steps.contact import Contact, Customer

BARE_POSITION = "LIN", "1"


def time_segment(qualifier: str, moment: datetime | None) -> SegmentData | None:
    """Return a DTM. The moment must be in UTC, as all times of a checked request are."""
    return ("DTM", (qualifier, to_203(moment) + "+00", "303")) if moment else None


def time_in(message: Occurrence, qualifier: str) -> date | str:
    """If the time cannot be read, return its text. So it is reported as wrong, not as missing."""
    if not (found := message.get("DTM+" + qualifier)):
        return ""
    when = found.definition.notations[0].read(found.values[0])
    return when if isinstance(when, date) else str(found.segment)


def text_segment(qualifier: str, *texts: str | None, code: str = "") -> SegmentData | None:
    """Return an FTX with a component for each text. A long text goes on in the next component."""
    pieces = tuple(
        text[start : start + TEXT_LENGTH]
        for text in filter(None, texts)
        for start in range(0, len(text), TEXT_LENGTH)
    )
    return None if texts[0] is None else ("FTX", qualifier, "", code, pieces)


def text_in(group: Occurrence, qualifier: str) -> str:
    return group.value("FTX+" + qualifier)


def party(qualifier: str, mp_id: str, agency: Agency | None = None) -> SegmentData:
    return "NAD", qualifier, (mp_id, "", agency or agency_of(mp_id))


def party_in(message: Occurrence, qualifier: str) -> str:
    return message.value("NAD+" + qualifier)


def contact(person: Contact | Customer | None) -> Segments:
    if person is None:
        return []
    group: Segments = [("CTA", "IC", ("", person.name))]
    for code, medium in MEDIA.items():
        if address := getattr(person, medium):
            group.append(("COM", (address, code)))
    return group


def contact_in(
    message: Occurrence, qualifier: str, record: type[Contact | Customer]
) -> Contact | Customer | None:
    if not (found := message.get("NAD+" + qualifier, "CTA")):
        return None
    addresses: dict[str, str] = {}
    for com in found.all("COM"):
        address, code = com.values
        if medium := com.definition.parts.get(code):
            addresses.setdefault(medium, address)
    return record(found.values[0], **addresses)


def location(id: str) -> Segments:
    return [("NAD", "DP"), ("LOC", "172", id)]


def location_in(message: Occurrence) -> str:
    return message.value("NAD+DP", "LOC")


def listed_at_location(message: Occurrence, key: str) -> list[str]:
    """Return the IDs of a segment that repeats in the group of NAD+DP."""
    group = message.get("NAD+DP")
    return [member.values[0] for member in group.all(key)] if group else []


def position(code: str, product: str | None, code_list: str = "Z11", number: int = 1) -> Segments:
    if product is None:
        return []
    return [("LIN", str(number), code), ("PIA", "5", (product, code_list))]


def positions_in(message: Occurrence, *codes: str) -> list[Occurrence]:
    return message.all(*["LIN+" + code for code in codes])


def product_in(position: Occurrence) -> str:
    return position.value("PIA")
