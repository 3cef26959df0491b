"""Send a request, get a rejection, find the step to change, and build it again."""

from datetime import date, timedelta

import reqote_builder as reqote
from reqote_builder import testing

message = (
    reqote.msb_billing()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Abrechnung", email="abrechnung@example.com")
    .location("41373559241")
    .start(date.today() + timedelta(days=45))
    .build()
)
sent = reqote.Interchange(message)
received = testing.rejection(sent)  # in real life this comes from your AS4 gateway

outbox = reqote.Outbox(sent)  # or Path("sent"), for all that you have written there
for answer in outbox.match(received):
    print(f"{answer.kind}: {answer.document_number} was {answer.status}")
    for reason in answer.reasons:
        print(reason)

    mended = reqote.revise(outbox.message_of(answer)).location("57685676748").build()
    print(f"{mended.document_number} asks again, for {mended.to_dict()['location']}")
