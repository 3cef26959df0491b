"""What a quote holds. A value that it leaves out or garbles is None, or empty."""

from datetime import datetime
from decimal import Decimal
from typing import Literal

from attrs import field, frozen

Unit = Literal["piece", "day"]
PriceKind = Literal["set-up", "operation", "transaction"]
Transfer = Literal["sale", "use"]


@frozen(kw_only=True)
class Price:
    """An `amount` for each `per` of the `unit`, in the quote's currency."""

    amount: Decimal
    per: Decimal | None
    unit: Unit | None
    kind: PriceKind | None


@frozen(kw_only=True)
class Position:
    number: str | None
    """Its number in LIN, by which the order for a 15001 names a device."""
    offered: bool
    """False if the MSB cannot offer it."""
    product: str | None
    articles: tuple[str, ...]
    """Article numbers and IDs, as the price sheet has them."""
    prices: tuple[Price, ...]
    device_numbers: tuple[str, ...]
    obis: tuple[str, ...]
    """The OBIS codes of the values that the MSB would send."""
    note: str | None


@frozen(kw_only=True)
class Quote:
    """The MSB's offer (QUOTES). Times are in UTC."""

    number: str | None
    """Its document number, which the order names."""
    pruefidentifikator: str | None
    location: str | None
    start: datetime | None
    earliest_start: datetime | None
    end: datetime | None
    binding_until: datetime | None
    order_by: datetime | None
    """By when the order must arrive, if we know."""
    currency: str | None
    total: Decimal | None
    """The grand total, which quotes had before 2025-06-06."""
    transfer: Transfer | None
    """Whether the devices are sold, or can be used for a fee."""
    price_sheet: str | None
    """The document number of the PRICAT that has the prices."""
    note: str | None
    positions: tuple[Position, ...]
    segments: str = field(repr=False)
    """The text of the message, for the values that have no attribute here."""
