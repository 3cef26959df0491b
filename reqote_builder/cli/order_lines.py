"""What `reqote show` prints for an order, a decline and a reply. We have no guide for these."""

from collections.abc import Iterator, Sequence

from ..answers.decision_trees import DECLINES
from ..answers.lookup import parse_moment
from ..composition.explanation import beside_meanings
from ..edifact.segments import Segment
from ..market.processes import DECLINE, process_of
from ..market.times import in_words
from ..tracking.sent import Sent
from .answer_lines import addressing

_MEANINGS = {
    "UNH": "Message header",
    "BGM": "Document",
    "DTM+137": "Created",
    "DTM+203": "Start",
    "DTM+334": "Set up",
    "DTM+469": "Start of the window",
    "DTM+472": "End of the window",
    "IMD+Z01": "Subscription",
    "IMD+Z03": "Only once",
    "RFF+AAG": "Quote",
    "RFF+ACW": "Price sheet",
    "RFF+AGI": "Order",
    "RFF+ON": "Order",
    "RFF+Z03": "Position of the quote",
    "RFF+Z13": "Prüfidentifikator",
    "AJT": "Code and decision tree of the reply",
    "STS": "Status, code and decision tree",
    "NAD+MS": "Sender",
    "NAD+MR": "Receiver",
    "NAD+DP": "The location follows",
    "CTA": "Contact at the sender",
    "COM": "Reached by",
    "LOC": "Meldepunkt",
    "CNI": "Case",
    "LIN": "Position",
    "FTX+AAP": "Remark",
    "FTX+ACB": "Remark",
    "FTX+Z27": "IP address of the gateway",
    "FTX+Z28": "IP range of the gateway",
    "FTX+Z29": "Addresses of the administrator",
    "FTX+Z30": "Certificate of the administrator",
    "FTX+Z31": "Wake-up port",
    "FTX+Z32": "APN",
    "FTX+Z33": "APN, user and password",
    "UNS": "End of the positions",
    "UNT": "Message trailer with the segment count",
}


def order_lines(order: Sent) -> Iterator[str]:
    verb = "declines" if order.pruefidentifikator == DECLINE else "accepts"
    quotes = ", ".join(order.quote_numbers)
    yield f"{order.message_type} {order.document_number} {verb} quote {quotes}"
    yield addressing(order.sender, order.receiver, order.sent_at, order.test)


def order_as_dict(order: Sent) -> dict[str, object]:
    return {
        "kind": order.message_type,
        "pruefidentifikator": order.pruefidentifikator,
        "document_number": order.document_number,
        "interchange_reference": order.interchange_reference,
        "quote_numbers": order.quote_numbers,
        "sender": order.sender,
        "receiver": order.receiver,
        "sent_at": order.sent_at.isoformat() if order.sent_at else None,
        "test": order.test,
    }


def explain_without_guide(message: Sequence[Segment]) -> str:
    return beside_meanings(message, map(_meaning, message))


def _meaning(segment: Segment) -> str:
    qualifier = segment.value(3 if segment.tag == "IMD" else 2)
    meaning = _MEANINGS.get(f"{segment.tag}+{qualifier}") or _MEANINGS.get(segment.tag, "")
    return ": ".join(filter(None, [meaning, _detail(segment)]))


def _detail(segment: Segment) -> str | None:
    if segment.tag == "DTM" and (moment := parse_moment(segment.value(2, 2))):
        return in_words(moment)
    if segment.tag == "RFF" and segment.value(2) == "Z13":
        process = process_of(segment.value(2, 2))
        return process.name if process else None
    if segment.tag == "STS":
        return DECLINES.get(segment.value(4, 2), {}).get(segment.value(4))
    return None
