"""Ask the old MSB for a quote to take over its devices, and write the file."""

from datetime import date, timedelta

import reqote_builder as reqote

message = (
    reqote.device_takeover()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Messwesen", email="msb@example.com", phone="+49 30 5550100")
    .location("DE00014545768S0000000000000003054")
    .start(date.today() + timedelta(days=45))
    .build()
)
print(message.to_edifact())

# The file for the AS4 gateway. Keep message.document_number: answers refer to it.
reqote.Interchange(message).write("outbox")
