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

# One copy for the AS4 gateway, and one for your record, by which answers are matched.
reqote.Interchange(message).write("sent", gateway="as4/out")
