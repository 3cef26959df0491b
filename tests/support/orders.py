"""Quotes to order from, and orders for them."""

import reqote_builder as reqote
from tests.support.answers import PARTIES, answer_file
from tests.support.requests import MALO, MELO

ORDERED_AT = "2026-10-06T09:30Z"
GATEWAY = {
    "management": "192.0.2.1:443",
    "admin_service": "[2001:db8::2]:443",
    "time_server": "192.0.2.3:123",
    "sub_ca": "https://ca.example.org",
    "common_name": "gwa.example",
    "serial_number": 815,
    "wake_up_port": 7000,
    "apn": "s3cr3t+apn",
}
_START = "202701312300?+00:303"
_TERMS = {
    15001: (
        f"DTM+76:{_START}'LOC+172+{MELO}'LIN+1++9990001000649:Z01'PRI+CAL:9'"
        "LIN+2++9990001000673:Z01'IMD++Z09'LIN+3++9990001000772:Z01'PRI+CAL:80'"
    ),
    15002: f"DTM+203:{_START}'LOC+172+{MALO}'LIN+1'",
    15003: f"DTM+469:{_START}'DTM+273:2:803'LIN+1'",
    15004: "LIN+1'",
    15005: f"DTM+469:{_START}'DTM+472:202704302200?+00:303'RFF+ACW:P1'LIN+1'",
}


def quoted(kind, *changes):
    """Return the answer with a quote, after replacing each old text by a new one."""
    head = f"BGM++Q1'DTM+137:202610051100?+00:303'RFF+AAV:D1'RFF+Z13:{kind}'{PARTIES}"
    text = answer_file(("QUOTES", head + _TERMS[kind]))
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new)
    return reqote.read_answer(text)[0]


def numbered(builder):
    builder = builder.document_number("O1").message_reference("M1").interchange_reference("F9")
    return builder.created_at(ORDERED_AT)


def order(kind, *changes):
    return numbered(reqote.accept(quoted(kind, *changes)))


def devices(*changes):
    return order(15001, *changes).contact("Technik", phone="030 5550100")
