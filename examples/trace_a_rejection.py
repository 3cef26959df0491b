"""Go round the loop: build, write, receive a rejection, and find the step to fix."""

from datetime import date, timedelta

import reqote_builder as reqote

message = (
    reqote.msb_billing()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Abrechnung", email="abrechnung@example.com")
    .location("41373559241")
    .start(date.today() + timedelta(days=45))
    .build()
)
interchange = reqote.Interchange(message)
sent = interchange.write("outbox")

# In real life this comes from your AS4 gateway.
received = (
    "UNB+UNOC:3+9912345000002:500+9900259000002:500+261218:0905+A1'"
    "UNH+1+CONTRL:D:3:UN:2.0b'"
    f"UCI+{interchange.reference}+9900259000002:500+9912345000002:500+4'"
    f"UCM+{message.reference}+REQOTE:D:10A:UN:{message.version}+4'"
    "UCS+11'UCD+12+3:1'UNT+6+1'UNZ+1+A1'"
)

for answer in reqote.Outbox(sent.parent.glob("*.txt")).match(received):
    print(f"{answer.kind}: {answer.document_number} was {answer.status}")
    for reason in answer.reasons:
        print(reason)
