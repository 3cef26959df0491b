"""A supplier's nightly script: answer the quotes that are clear, and leave the rest to a person.

    python nightly.py FOLDER

The folder has sent/, received/, as4/out/ and closed.txt. See docs/daily.md.
"""

import argparse
from collections import defaultdict
from decimal import Decimal
from pathlib import Path

import reqote_builder as reqote

# Your own rules. The limits are in euros, for all positions of a quote together.
LIMIT_PER = {"piece": Decimal(40), "day": Decimal("0.11")}
CONTRACT_RULES_OUT_BILLING = {"10000000041"}  # Marktlokationen


class NeedsAPerson(Exception):
    """The script must not decide. The text says why."""


def run(folder: Path) -> None:
    outbox = reqote.Outbox(folder / "sent")
    tracking = outbox.track(folder / "received", closed=folder / "closed.txt", shared_inbox=True)
    for name, why in tracking.unread:
        print(f"{name}: {why}")
    if tracking.unread:
        # Such a file may be an order that we sent, or a newer quote.
        raise SystemExit("Nothing is ordered until a person has seen to that.")

    for row in (*tracking.requests, *tracking.unasked):
        if row.todo != "order":
            continue
        try:
            builder, done = decide(row)
            if problems := builder.problems():  # errors and warnings alike
                raise NeedsAPerson(problems[0])
            builder.build().write(folder / "sent", gateway=folder / "as4" / "out")
        except NeedsAPerson as why:
            done = f"left to a person: {why}"
        except FileExistsError:
            done = "answered by another run just now"
        print(f"{row.location}: {done}")


def decide(row: reqote.Tracked) -> tuple[reqote.OrderBuilder, str]:
    if doubts := row.warnings + row.differences:
        raise NeedsAPerson(doubts[0])
    if row.location in CONTRACT_RULES_OUT_BILLING:
        if row.document_number:
            raise NeedsAPerson("We asked for this quote, but the contract rules it out.")
        return reqote.decline(row, "A03"), "declined"
    assert row.quote
    for unit, amount in price_per_unit(row.quote).items():
        if amount > LIMIT_PER[unit]:
            raise NeedsAPerson(f"{amount:.2f} EUR per {unit} is above the limit.")
    return reqote.accept(row), "ordered"


def price_per_unit(quote: reqote.Quote) -> dict[str, Decimal]:
    totals: dict[str, Decimal] = defaultdict(Decimal)
    for position in quote.positions:
        # A quote by price sheet has no amounts. That does not make it free.
        if not position.prices or position.garbled_prices:
            raise NeedsAPerson("The quote has no price that a script can read.")
        for price in position.prices:
            if quote.currency != "EUR" or not (price.unit and price.per) or price.amount < 0:
                raise NeedsAPerson("The price is not in euros per piece or day.")
            totals[price.unit] += price.amount / price.per
    return totals


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Answer the quotes that are clear.")
    parser.add_argument("folder", type=Path)
    try:
        run(parser.parse_args().folder)
    except (OSError, reqote.ReqoteError) as error:  # such as a wrong folder, or a full disk
        notes = getattr(error, "__notes__", [])
        raise SystemExit("\n".join([f"Stopped: {error}", *notes])) from None
