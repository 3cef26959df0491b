"""Comparing a message with the one that its request would build.

The request carries the handbook's rules. Whatever it would write differently, or not at all,
is therefore a breach, and none of those rules needs a second copy for reading. Without a
handbook it is no breach, but something that the request does not keep.
"""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator

from attrs import evolve, frozen

from ..edifact.parser import parse
from ..guides.fields import step_of
from ..guides.placing import place
from ..guides.secrecy import brief
from ..guides.tree import Node
from ..problems import Problem, Rule
from ..request import Request
from ..steps.review import Review
from ..steps.values import BLANKS


def differences(request: Request, steps: Review, message: Node, text: str) -> Iterable[Problem]:
    guide = steps.edition.guide
    if (written := request.to_text(guide)) == text:
        return ()
    model = place(guide, list(parse(written).segments())).root
    return _Comparison(request, steps, message).members(message, model)


@frozen
class _Comparison:
    request: Request
    steps: Review
    message: Node

    def members(self, group: Node, model: Node) -> Iterator[Problem]:
        waiting: defaultdict[tuple[str, ...], deque[Node]] = defaultdict(deque)
        for right in _members(model):
            waiting[_identity(right)].append(right)
        unexpected = []
        for node in _members(group):
            if queue := waiting[_identity(node)]:
                yield from self._pair(node, queue.popleft())
            else:
                unexpected.append(node)
        absent = [right for queue in waiting.values() for right in queue]
        positions = deque(right for right in absent if right.slot.tag == "LIN")
        for node in unexpected:
            if node.slot.tag == "LIN" and positions:
                yield from self._pair(node, positions.popleft())
            else:
                yield from self._unexpected(node)
        for right in [*positions, *(right for right in absent if right.slot.tag != "LIN")]:
            text = f"{brief(right.segment)} is missing. Add it."
            yield from self._problem(Rule.MISSING, right, text)

    def _pair(self, node: Node, right: Node) -> Iterator[Problem]:
        same_slot = node.slot is right.slot
        unequal = _unequal_values(node, right) if same_slot else []
        if not same_slot or any(found.strip(BLANKS) != wanted for found, wanted in unequal):
            reason = self.request.reasons.get(node.slot.tag)
            text = f"{brief(node.segment)} should be {brief(right.segment)}"
            yield from self._breach(
                Rule.MISMATCH, node, f"{text}: {reason}." if reason else f"{text}."
            )
        elif unequal:
            text = "has blanks around a value. The message keeps them, its request not."
            yield from self._problem(Rule.NOT_KEPT, node, f"{node.slot.key} {text}")
        if same_slot and (node.children or right.children):
            yield from self.members(node, right)

    def _unexpected(self, node: Node) -> Iterator[Problem]:
        edition, shown = self.steps.edition, brief(node.segment)
        if node.slot.parts and not edition.repeats_media:
            text = f"{shown} repeats a medium{edition.cite('[1P0..1]')}. Keep one address for each."
            yield from self._problem(Rule.DUPLICATE, node, text)
        else:
            text = f"{shown} has no place in this {self.request.use_case}. Remove it."
            yield from self._breach(Rule.NOT_ALLOWED, node, text)

    def _breach(self, rule: Rule, node: Node, text: str) -> Iterator[Problem]:
        if not self.steps.edition.handbook:
            rule = Rule.NOT_KEPT
            text = f"{brief(node.segment)} stays in the message, but its request cannot say this."
        return self._problem(rule, node, text)

    def _problem(self, rule: Rule, node: Node, text: str) -> Iterator[Problem]:
        field = self.request.field_name(node.field(), self.message)
        # Where a step failed, the request has a stand-in. A position depends on the location.
        involved = [step_of(field), *(["location", "tranche"] if node.slot.tag == "LIN" else [])]
        if all(map(self.steps.ok, involved)):
            make = Problem.warning if rule is Rule.NOT_KEPT else Problem.error
            yield evolve(
                make(rule, field, text), segment=None if rule is Rule.MISSING else node.position
            )


def _members(group: Node) -> Iterator[Node]:
    return (node for node in group.children if node.certain and node.slot.tag != "UNT")


def _identity(node: Node) -> tuple[str, ...]:
    return (node.slot.key, node.values[-1]) if node.slot.parts else (node.slot.key,)


def _unequal_values(node: Node, right: Node) -> list[tuple[str, str]]:
    """Return the values that differ. A number may be written in several ways."""
    triples = zip(node.slot.blanks, node.values, right.values, strict=True)
    return [(a, b) for blank, a, b in triples if a != b and not blank[0].value.decimal]
