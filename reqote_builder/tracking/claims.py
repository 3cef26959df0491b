"""What makes two deals rivals."""

from typing import NamedTuple

from ..market.processes import VALUES
from ..market.products import mandatory_equivalent
from .deals import Deal, ReceivedQuote


class Claim(NamedTuple):
    """Deals are rivals if they have a claim in common.

    It leaves out the start, the role and mostly the MSB and the product, since a correction may
    change any of them. That is wider than the slot by which a batch finds a split configuration.
    """

    sender: str
    test: bool
    pruefidentifikator: str | None
    location: str
    msb: str = ""
    product: str = ""


def claims_of(deal: Deal, quote: ReceivedQuote | None) -> list[Claim]:
    """Return one for each location that was asked for or that the quote covers."""
    sender, msb, test, pruefidentifikator, location, products = deal.subject
    quoted = [quote.quote.location, *quote.quote.other_locations] if quote else []
    locations = dict.fromkeys(filter(None, [location, *quoted]))
    claims = [Claim(sender, test, pruefidentifikator, each) for each in locations]
    if pruefidentifikator != VALUES.request:
        return claims
    # An ESA asks each MSB for the values of its own period, and for each product by itself.
    offered = [position.product for position in quote.quote.positions] if quote else []
    codes = sorted({mandatory_equivalent(e) or e for e in [*products, *offered] if e}) or [""]
    return [claim._replace(msb=msb, product=code) for claim in claims for code in codes]
