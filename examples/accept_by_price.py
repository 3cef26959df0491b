"""Take over a meter if its price is right, and write the order."""

from datetime import date, timedelta
from decimal import Decimal

import reqote_builder as reqote
from reqote_builder import testing

MOST_PER_DEVICE = Decimal(50)


def is_worth_it(position: reqote.Position) -> bool:
    """A price that is missing, unreadable or a fee for use is left to a person."""
    if not position.offered or position.garbled_prices or len(position.prices) != 1:
        return False
    (price,) = position.prices
    return price.unit == "piece" and price.per == 1 and price.amount <= MOST_PER_DEVICE


template = (
    reqote.device_takeover()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Messwesen", email="msb@example.com")
    .start(date.today() + timedelta(days=45))
)
sent, received = [], []
for number, amount in enumerate(["42.50", "180"], 1):
    location = testing.identifier("metering_location", number)
    message = template.document_number(f"A{number}").location(location).build()
    sent.append(reqote.Interchange(message, reference=f"F{number}"))
    received.append(testing.quote(sent[-1], amount))  # in real life from your AS4 gateway

for request in reqote.Outbox(sent).track(received).requests:
    if request.todo != "order" or not request.quote or request.differences:
        continue
    numbers = [each.number for each in request.quote.positions if each.number and is_worth_it(each)]
    if not numbers:
        print(f"{request.document_number}: too dear, so the quote is left to lapse")
        continue
    builder = reqote.accept(request).contact("Technik", email="technik@example.com")
    order = builder.devices(*numbers).build()
    for warning in order.warnings:
        print(warning)
    order.write("outbox")
    print(f"{request.document_number}: ordered position {', '.join(numbers)}")
