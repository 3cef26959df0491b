"""Comparing a message with the one that its request would build.

The request carries the handbook's rules. Whatever it would write differently, or not at all,
is therefore a breach, and none of those rules needs a second copy for reading. Without a
handbook it is no breach, but something that the request does not keep.
"""

from collections import defaultdict, deque
from collections.abc import Iterator, Sequence

from attrs import evolve, frozen

from ..guides.model import Slot
from ..guides.secrecy import brief
from ..guides.tree import Node
from ..guides.writer import Entry, fill
from ..problems import Problem, Rule
from ..request import Request
from ..steps.review import Review, step_of
from ..steps.values import BLANKS


@frozen
class Comparison:
    request: Request
    steps: Review
    message: Node

    def problems(self) -> Iterator[Problem]:
        return self._children(self.message, self.request.entries())

    def _children(self, parent: Node, entries: Sequence[Entry]) -> Iterator[Problem]:
        waiting: defaultdict[tuple[str, ...], deque[Entry]] = defaultdict(deque)
        for entry in entries:
            waiting[_identity(parent.slot.child(entry.key), entry.values)].append(entry)
        unexpected = []
        for node in parent.children:
            if node.certain and node.slot.tag != "UNT":
                if queue := waiting[_identity(node.slot, node.values)]:
                    yield from self._pair(node, node.slot, queue.popleft())
                else:
                    unexpected.append(node)
        absent = [entry for queue in waiting.values() for entry in queue]
        positions = deque(entry for entry in absent if entry.key.startswith("LIN"))
        for node in unexpected:
            if node.slot.tag == "LIN" and positions:
                entry = positions.popleft()
                yield from self._pair(node, parent.slot.child(entry.key), entry)
            else:
                yield from self._unexpected(node)
        for entry in [*positions, *(e for e in absent if not e.key.startswith("LIN"))]:
            slot = parent.slot.child(entry.key)
            text = f"{brief(fill(slot, entry.values))} is missing. Add it."
            yield from self._problem(Rule.MISSING, slot, slot.field.replace("[]", ""), None, text)

    def _pair(self, node: Node, slot: Slot, entry: Entry) -> Iterator[Problem]:
        differences = [] if slot is not node.slot else _differences(node, entry)
        if slot is not node.slot or any(
            ours.strip(BLANKS) != theirs for ours, theirs in differences
        ):
            reason = f": {entry.reason}" if entry.reason else ""
            text = f"{brief(node.segment)} should be {brief(fill(slot, entry.values))}{reason}."
            yield from self._problem(Rule.MISMATCH, slot, node.field(), node, text)
        elif differences:
            text = f"{slot.key} has blanks around a value. The message keeps them, its request not."
            yield from self._problem(Rule.NOT_KEPT, slot, node.field(), node, text)
        if slot is node.slot and (node.children or entry.children):
            yield from self._children(node, entry.children)

    def _unexpected(self, node: Node) -> Iterator[Problem]:
        edition = self.steps.edition
        if node.slot.parts and not edition.repeats_media:
            condition = " [1P0..1]" if edition.handbook else ""
            text = f"{brief(node.segment)} repeats a medium{condition}. Keep one address for each."
            yield from self._problem(Rule.DUPLICATE, node.slot, node.field(), node, text)
        else:
            text = f"{brief(node.segment)} has no place in this {self.request.use_case}. Remove it."
            yield from self._problem(Rule.NOT_ALLOWED, node.slot, node.field(), node, text)

    def _problem(
        self, rule: Rule, slot: Slot, field: str, node: Node | None, text: str
    ) -> Iterator[Problem]:
        if not self.steps.edition.handbook and rule in (Rule.MISMATCH, Rule.NOT_ALLOWED) and node:
            rule = Rule.NOT_KEPT
            text = f"{brief(node.segment)} stays in the message, but its request cannot say this."
        field = self.request.field_name(field, self.message)
        # Where a step failed, the request has a stand-in. A position depends on the location.
        involved = [step_of(field), *(["location", "tranche"] if slot.tag == "LIN" else [])]
        if all(map(self.steps.ok, involved)):
            make = Problem.warning if rule is Rule.NOT_KEPT else Problem.error
            yield evolve(make(rule, field, text), segment=node.position if node else None)


def _identity(slot: Slot, values: Sequence[str]) -> tuple[str, ...]:
    return (slot.key, values[-1]) if slot.parts else (slot.key,)


def _differences(node: Node, entry: Entry) -> list[tuple[str, str]]:
    """Return the values that differ. A number may be written in several ways."""
    triples = zip(node.slot.blanks, node.values, entry.values, strict=True)
    return [(a, b) for blank, a, b in triples if a != b and not blank[0].value.decimal]
