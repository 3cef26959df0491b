"""A small batch, and the messages that it must give."""

import reqote_builder as reqote
from tests.support.requests import BILLING, MALO, OTHER_MALO

TEMPLATE = {key: value for key, value in BILLING.build().to_dict().items() if key != "start"}
del TEMPLATE["document_number"]
CSV = f"document_number,location,start,contact.name\nD1,{MALO},2027-02-01,Büro\nD2,{OTHER_MALO},2027-07-01,\n"
EXPECTED = [
    BILLING.contact("Büro", email="t@example.org").build(),
    BILLING.document_number("D2").location(OTHER_MALO).start("2027-07-01").build(),
]
REQUESTS = [message.to_dict() for message in EXPECTED]


def messages_in(output):
    return [message for line in output.splitlines() for message in reqote.read(line).messages]


def many_rows(count):
    return "start\n" + "2027-02-01\n" * count
