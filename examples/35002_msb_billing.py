"""Ask for MSB billing at two Marktlokationen, from one shared template."""

from datetime import date, timedelta

import reqote_builder as reqote

day = date.today() + timedelta(days=45)
template = (
    reqote.msb_billing()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Abrechnung", email="abrechnung@example.com")
)

print(template.location("41373559241").start(day).build().to_edifact())
print(template.location("57685676748").earliest_start(day).build().to_edifact())
