"""The five processes. Each leads from a request over its quote to an order and the reply."""

from typing import NamedTuple


class Process(NamedTuple):
    """Its messages are given by their Prüfidentifikatoren.

    Deadlines are in working days, from WiM Teil 1 and 2. None means that we know of none.
    """

    name: str
    request: str
    quote: str
    order: str
    confirmation: str | None
    """The reply that says yes to the order. Billing has no reply but the APERAK."""
    refusal: str | None
    """The reply that says no."""
    days_to_quote: int | None
    days_to_order: int | None
    days_to_reply: int | None


# The days of a takeover are unconfirmed for gas.
TAKEOVER = Process("takeover", "35001", "15001", "17001", "19001", "19002", 4, 3, 2)
BILLING = Process("billing", "35002", "15002", "17005", None, None, 5, 8, None)
# Each quote for values states itself how long it can be ordered.
VALUES = Process("ESA values", "35003", "15003", "17007", "19011", "19012", 5, None, 2)
# The 2 days are unconfirmed. Both replies can say yes or no: the 19132 tells whether the
# configuration is possible, and the 21043 later whether it was set up.
CONFIGURATION = Process("configuration", "35004", "15004", "17131", "21043", "19132", 2, None, None)
TECHNOLOGY = Process("technology", "35005", "15005", "17011", "19005", "19006", None, None, None)

PROCESSES = (TAKEOVER, BILLING, VALUES, CONFIGURATION, TECHNOLOGY)
DECLINE = "21032"
"""The message that turns down a quote. Only billing has one."""

_BY_MESSAGE = {DECLINE: BILLING} | {
    message: each
    for each in PROCESSES
    for message in (each.request, each.quote, each.order, each.confirmation, each.refusal)
    if message
}


def process_of(pruefidentifikator: str | None) -> Process | None:
    """Return the process that any of its messages belongs to."""
    return _BY_MESSAGE.get(pruefidentifikator or "")
