"""Take over a meter and its smart meter gateway, but not the transformer."""

from datetime import date, timedelta

import reqote_builder as reqote
from reqote_builder import testing

WANTED = {"meter", "gateway"}

message = (
    reqote.device_takeover()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Messwesen", email="msb@example.com")
    .location("DE00014545768S0000000000000003054")
    .start(date.today() + timedelta(days=45))
    .build()
)
file = reqote.Interchange(message)
record = file.write("sent", gateway="as4/out")

# In real life the quote comes from your AS4 gateway.
received = testing.quote(file, "42.50", devices=["meter", "transformer", "gateway"])
(row,) = reqote.Outbox(record).track(received).requests
assert row.quote and not row.warnings

builder = reqote.accept(row).contact("Technik", email="technik@example.com")
for position in row.quote.positions:
    if not (position.offered and position.number and position.device in WANTED):
        continue
    print(f"taking position {position.number}: {position.device}, {position.prices[0].amount} EUR")
    builder = builder.devices(position.number)
    if position.device == "gateway":
        # The old MSB needs these to point the gateway at your gateway administrator.
        builder = builder.gateway(
            position.number,
            management="192.0.2.10:8443",
            admin_service="192.0.2.11:8443",
            time_server="192.0.2.12:123",
            sub_ca="https://ca.example.com",
            common_name="example.GWA",
            serial_number="4711",
            wake_up_port=5000,
            apn="apn.example.com user secret",
        )

order = builder.build()
for warning in order.warnings:
    print(warning)
order.write("sent", gateway="as4/out")
