"""Fill the new folder "trial" with a supplier's traffic, on which to try nightly.py."""

from datetime import UTC, datetime, timedelta
from pathlib import Path

import reqote_builder as reqote
from reqote_builder import testing

FOLDER = Path("trial")
NOW = datetime.now(UTC)
YESTERDAY, LAST_MONTH = NOW - timedelta(days=1), NOW - timedelta(days=30)
TEMPLATE = (
    reqote.msb_billing()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Abrechnung", email="abrechnung@example.com")
    .start(NOW.date() + timedelta(days=45))
)


def request(number: int, *, location: int, at: datetime = NOW) -> reqote.Interchange:
    builder = TEMPLATE.location(testing.identifier("market_location", location))
    message = builder.document_number(f"A{number}").created_at(at).build()
    return reqote.Interchange(message, reference=f"F{number}", created_at=at)


if FOLDER.exists():
    raise SystemExit(f"{FOLDER} is there already. Remove it to start afresh.")

cheap, dear, by_price_sheet = (request(number, location=number) for number in (1, 2, 3))
ignored, asked_again = request(6, location=6, at=LAST_MONTH), request(7, location=6)
for file in (cheap, dear, by_price_sheet, ignored, asked_again):
    file.write(FOLDER / "sent")

quotes = [
    testing.quote(cheap, "0.06"),
    testing.quote(dear, "0.90"),
    testing.quote(by_price_sheet),
    # These two requests are never sent. They only tell the stand-in what to quote.
    testing.quote(request(4, location=4, at=YESTERDAY), "0.06", asked=False, created_at=YESTERDAY),
    testing.quote(request(5, location=5), "0.06", asked=False),
    testing.quote(ignored, "0.06"),
    testing.quote(asked_again, "0.06"),
]
(FOLDER / "received").mkdir()
for number, quote in enumerate(quotes, 1):
    (FOLDER / "received" / f"{number}.txt").write_bytes(quote)
(FOLDER / "closed.txt").touch()
