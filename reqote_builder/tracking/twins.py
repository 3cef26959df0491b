"""Requests that ask for exactly the same."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from .deals import DealOrder
from .states import Progress


class Twins:
    """Mostly that is a single deal."""

    def __init__(self, members: Sequence[Progress]) -> None:
        orders = (each for twin in members for each in twin.deal.orders() if not each.is_given_up)
        self.standing = [each for each in orders if each.order.stands]
        self.newest_ordered: DealOrder | None = max(
            self.standing, key=lambda each: each.quote.recency, default=None
        )
        """Of the standing orders, the one for the newest quote."""
        quoted = {e: e.quote.recency for e in members if e.quote and not e.deal.reasons}
        self.newest_quoted = max(reversed(quoted), key=quoted.__getitem__, default=None)
        deals = (twin.deal for twin in members)
        self.last_asked = max(deals, key=lambda deal: (deal.began_at, not deal.is_closed))
        """Of several from one minute, it is a closed one only if all of them are."""


def twins_of_each(progresses: Iterable[Progress]) -> dict[Progress, Twins]:
    groups: dict[Hashable, list[Progress]] = defaultdict(list)
    for progress in progresses:
        groups[progress.deal.twin_key].append(progress)
    twins_of: dict[Progress, Twins] = {}
    for group in groups.values():
        twins_of |= dict.fromkeys(group, Twins(group))
    return twins_of
