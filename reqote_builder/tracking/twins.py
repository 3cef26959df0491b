"""Requests that ask for exactly the same, and which of them gives way."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Sequence

from .deals import DealOrder
from .states import Progress


class Twins:
    """Mostly that is a single deal."""

    def __init__(self, members: Sequence[Progress]) -> None:
        self.members = members
        orders = (each for twin in members for each in twin.deal.orders() if not each.is_given_up)
        self.standing = [each for each in orders if each.order.stands]
        self.newest_ordered: DealOrder | None = max(
            self.standing, key=lambda each: each.quote.recency, default=None
        )
        """Of the standing orders, the one for the newest quote."""
        quoted = {e: e.quote.recency for e in members if e.quote and not e.deal.reasons}
        self.newest_quoted = max(reversed(quoted), key=quoted.__getitem__, default=None)


def group_twins(progresses: Iterable[Progress]) -> list[Twins]:
    groups: dict[Hashable, list[Progress]] = defaultdict(list)
    for progress in progresses:
        groups[progress.deal.twin_key].append(progress)
    return [Twins(group) for group in groups.values()]


def hold_back(twins: Twins) -> None:
    """Leave at most one of the twins to order.

    A17 gets no answer, so we ask again as A18. Then the MSB quotes both. They ask for the same,
    so no person needs to choose.
    """
    for twin in twins.members:
        # In billing every quote must be answered, and a later acceptance takes the place of an
        # earlier one. So no twin gives way there. They stay rivals, and a person decides.
        if not twin.is_to_order or twin.deal.is_billing:
            continue
        if ordered := twins.newest_ordered:
            twin.finish("replaced", replaced_by=f"{ordered.deal.name} has {ordered.order.name}")
        elif (newest := twins.newest_quoted) and newest is not twin:
            twin.finish("replaced", replaced_by=f"{newest.deal.name} has a newer quote")
