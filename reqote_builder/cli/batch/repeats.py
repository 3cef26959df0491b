"""Rows that ask for what another row of the batch asks for too."""

from collections.abc import Container, Iterator, Sequence

from ...problems import Problem, Rule
from .plan import PlannedMessage

_Repeats = Iterator[tuple[int, str]]
"""Each row with the text of its warning."""


def find_repeats(
    messages: Sequence[PlannedMessage], skipped: Container[int]
) -> Iterator[tuple[int, Problem]]:
    """Yield each warning with its row. A row that is skipped gets none."""
    new = [each for each in messages if each.row not in skipped]
    sent = [each for each in messages if each.row in skipped]
    # A list that grows keeps a configuration that was sent, and has its correction further down.
    for rule in (_copies(new, sent), _split_configurations(new)):
        for row, text in rule:
            yield row, Problem.warning(Rule.REPEATED_ID, "", text)


def _copies(new: Sequence[PlannedMessage], sent: Sequence[PlannedMessage]) -> _Repeats:
    first_rows = {each.terms: each.row for each in reversed(sent)}
    for each in new:
        first = first_rows.setdefault(each.terms, each.row)
        if first != each.row:
            text = f"row {first} has the same request, so the MSB gets it twice. Is one a copy?"
            yield each.row, text


def _split_configurations(new: Sequence[PlannedMessage]) -> _Repeats:
    """Find a configuration in several rows, such as one row for each phase that is watched."""
    firsts: dict[bytes, PlannedMessage] = {}
    seconds: dict[bytes, PlannedMessage] = {}  # the first with other terms than the very first
    for each in new:
        if not each.slot:
            continue
        first = firsts.setdefault(each.slot, each)
        if each.terms != first.terms:
            seconds.setdefault(each.slot, each)
        other = first if each.terms != first.terms else seconds.get(each.slot)
        if other:
            fact = f"row {other.row} asks for another configuration at this location and start"
            cure = "Put all positions and thresholds into one row."
            yield each.row, f"{fact}, but only one can be ordered. {cure}"
