"""Varied orders, and the same files written from them in three ways."""

import random
import string
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from zoneinfo import ZoneInfo

from pydifact.segmentcollection import Interchange, Message
from pydifact.segments import Segment

import reqote_builder as reqote
from reqote_builder.market.identifiers import MP_ID, PRODUCT, SR, IdType

GERMANY = ZoneInfo("Europe/Berlin")
SWITCHING, CURVE, CHANNEL = "9991000000713", "9991000000721", "9991000000739"
RELEASED = str.maketrans({character: "?" + character for character in "?+:'"})


@dataclass(frozen=True)
class Order:
    sender: str
    receiver: str
    name: str
    email: str
    phone: str
    messlokation: str
    resource: str
    definition: str
    start: date
    created_at: datetime
    document: str
    reference: str


def _checked(stem: str, kind: IdType) -> str:
    return stem + kind.check_digit(stem + "0")


def orders(count: int, seed: int) -> list[Order]:
    """No two share an ID, a reference or an address, so that no cache can help."""
    dice = random.Random(seed)

    def some(length: int, characters: str = string.ascii_uppercase + string.digits) -> str:
        return "".join(dice.choices(characters, k=length))

    return [
        Order(
            sender=_checked("990" + some(9, string.digits), MP_ID),
            receiver=_checked("990" + some(9, string.digits), MP_ID),
            name=dice.choice(["Messwesen", "Netzführung Süd", "Zähler + Technik"]) + f" {some(3)}",
            email=f"{some(8).lower()}@example.com",
            phone="+4930" + some(7, string.digits),
            messlokation="DE" + some(11, string.digits) + some(20),
            resource=_checked("C" + some(9), SR),
            definition=some(3),
            start=date(2027, 1, 1) + timedelta(days=dice.randrange(3650)),
            created_at=datetime(2026, 10, 1, tzinfo=UTC) + timedelta(minutes=dice.randrange(10**5)),
            document=some(20),
            reference=some(14),
        )
        for _ in range(count)
    ]


def ours_35001(order: Order) -> bytes:
    message = (
        reqote.device_takeover()
        .sender(order.sender)
        .receiver(order.receiver)
        .contact(order.name, email=order.email, phone=order.phone)
        .location(order.messlokation)
        .start(order.start)
        .created_at(order.created_at)
        .document_number(order.document)
        .message_reference(order.reference)
        .build()
    )
    file = reqote.Interchange(message, reference=order.reference, created_at=order.created_at)
    return file.to_bytes()


def ours_35004(order: Order) -> bytes:
    message = (
        reqote.configuration(role="NB")
        .sender(order.sender)
        .receiver(order.receiver)
        .contact(order.name, email=order.email, phone=order.phone)
        .location(order.resource)
        .start(order.start)
        .switching_times(SWITCHING, definition=order.definition)
        .power_curve(CURVE, definition=order.definition)
        .control_channel(CHANNEL)
        .created_at(order.created_at)
        .document_number(order.document)
        .message_reference(order.reference)
        .build()
    )
    file = reqote.Interchange(message, reference=order.reference, created_at=order.created_at)
    return file.to_bytes()


def ours_in_one_file(orders: list[Order]) -> bytes:
    template = reqote.device_takeover().sender(orders[0].sender).receiver(orders[0].receiver)
    return reqote.Interchange(
        template.contact(o.name, email=o.email).location(o.messlokation).start(o.start).build()
        for o in orders
    ).to_bytes()


def product_codes(count: int) -> list[str]:
    """The list has too few for a long request, so these are unknown and each gives a warning."""
    return [_checked(f"99919{number:07}", PRODUCT) for number in range(count)]


def ours_35005(codes: list[str]) -> bytes:
    (order,) = orders(1, seed=0)
    message = (
        reqote.technology_change(role="NB")
        .sender(order.sender)
        .receiver(order.receiver)
        .location(order.messlokation)
        .window(order.start, order.start + timedelta(days=90))
        .products(*codes)
        .build()
    )
    return reqote.Interchange(message).to_bytes()


def _start(order: Order) -> datetime:
    return datetime.combine(order.start, time(), GERMANY).astimezone(UTC)


def _by_pydifact(order: Order, code: str, kind: list, location: str, positions: list) -> bytes:
    message = Message(order.reference, ["REQOTE", "D", "10A", "UN", "1.3c"])
    message.add_segments(
        [
            Segment("BGM", code, order.document),
            Segment("DTM", ["137", f"{order.created_at:%Y%m%d%H%M}+00", "303"]),
            Segment("DTM", ["76", f"{_start(order):%Y%m%d%H%M}+00", "303"]),
            *kind,
            Segment("NAD", "MS", [order.sender, "", "293"]),
            Segment("CTA", "IC", ["", order.name]),
            Segment("COM", [order.email, "EM"]),
            Segment("COM", [order.phone, "TE"]),
            Segment("NAD", "MR", [order.receiver, "", "293"]),
            Segment("NAD", "DP"),
            Segment("LOC", "172", location),
            *positions,
            Segment("UNS", "S"),
        ]
    )
    parties = [order.sender, "500"], [order.receiver, "500"]
    file = Interchange(*parties, order.reference, ("UNOC", 3), order.created_at)
    file.has_una_segment = True
    file.characters.decimal_point = "."
    return file.add_message(message).serialize().encode("latin-1")


def pydifact_35001(order: Order) -> bytes:
    kind = [Segment("RFF", ["Z13", "35001"])]
    return _by_pydifact(order, "311", kind, order.messlokation, [Segment("LIN", "1")])


def pydifact_35004(order: Order) -> bytes:
    kind = [Segment("IMD", "", "Z64"), Segment("RFF", ["Z13", "35004"])]
    positions = [
        Segment("LIN", "1", "Z64"),
        Segment("PIA", "5", [SWITCHING, "Z11"]),
        Segment("CCI", "Z52", "", order.definition),
        Segment("LIN", "1", "Z65"),
        Segment("PIA", "5", [CURVE, "Z11"]),
        Segment("CCI", "Z53", "", order.definition),
        Segment("LIN", "1", "Z66"),
        Segment("PIA", "5", [CHANNEL, "Z11"]),
    ]
    return _by_pydifact(order, "Z74", kind, order.resource, positions)


def _by_f_string(
    order: Order, code: str, kind: str, location: str, positions: str, count: int
) -> bytes:
    return (
        f"UNA:+.? 'UNB+UNOC:3+{order.sender}:500+{order.receiver}:500+"
        f"{order.created_at:%y%m%d:%H%M}+{order.reference}'"
        f"UNH+{order.reference}+REQOTE:D:10A:UN:1.3c'BGM+{code}+{order.document}'"
        f"DTM+137:{order.created_at:%Y%m%d%H%M}?+00:303'DTM+76:{_start(order):%Y%m%d%H%M}?+00:303'"
        f"{kind}NAD+MS+{order.sender}::293'CTA+IC+:{order.name.translate(RELEASED)}'"
        f"COM+{order.email}:EM'COM+?{order.phone}:TE'NAD+MR+{order.receiver}::293'NAD+DP'"
        f"LOC+172+{location}'{positions}UNS+S'UNT+{count}+{order.reference}'"
        f"UNZ+1+{order.reference}'"
    ).encode("latin-1")


def f_string_35001(order: Order) -> bytes:
    return _by_f_string(order, "311", "RFF+Z13:35001'", order.messlokation, "LIN+1'", 15)


def f_string_35004(order: Order) -> bytes:
    positions = (
        f"LIN+1+Z64'PIA+5+{SWITCHING}:Z11'CCI+Z52++{order.definition}'"
        f"LIN+1+Z65'PIA+5+{CURVE}:Z11'CCI+Z53++{order.definition}'"
        f"LIN+1+Z66'PIA+5+{CHANNEL}:Z11'"
    )
    return _by_f_string(order, "Z74", "IMD++Z64'RFF+Z13:35004'", order.resource, positions, 23)
