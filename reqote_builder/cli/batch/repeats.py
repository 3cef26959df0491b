"""Rows that ask for what another row of the batch asks for too. Each gets the text of a warning."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from .plan import PlannedMessage


def find_copies(messages: Iterable[PlannedMessage]) -> Iterator[tuple[PlannedMessage, str]]:
    first_rows: dict[bytes, int] = {}
    for each in messages:
        first = first_rows.setdefault(each.digest, each.row)
        if first != each.row:
            fact = f"row {first} has the same request, so the MSB gets it twice."
            yield each, f"{fact} Is one a copy?"


def find_split_configurations(
    messages: Iterable[PlannedMessage],
) -> Iterator[tuple[PlannedMessage, str]]:
    """Find a configuration in several rows, such as one row for each phase that is watched."""
    # For each slot, the first row of each configuration that it has had so far.
    first_rows: dict[bytes, dict[bytes, int]] = defaultdict(dict)
    for each in messages:
        if not each.slot:
            continue
        configurations = first_rows[each.slot]
        configurations.setdefault(each.digest, each.row)
        other = next((row for digest, row in configurations.items() if digest != each.digest), None)
        if other is not None:
            fact = f"row {other} asks for another configuration at this location and start"
            cure = "Put all positions and thresholds into one row."
            yield each, f"{fact}, but only one can be ordered. {cure}"
