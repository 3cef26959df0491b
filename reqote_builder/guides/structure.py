"""Checking a placed message for unknown, misplaced, repeated and missing segments."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..edifact.segments import Segment
from ..problems import either, quoted
from .faults import Code, Fault
from .model import Slot
from .placing import Placed
from .tree import Node

# In a REQOTE each of these opens a segment group, also where it is the only member.
_GROUP_TAGS = ("CCI", "CTA", "LIN", "NAD", "RFF")


class Structure:
    def __init__(self, placed: Placed, segments: Sequence[Segment]) -> None:
        self._placed, self._segments = placed, segments
        self._garbled: set[int] = set()  # positions of known segments that found no slot
        self._surplus: set[Node] = set()
        self._late_or_early: set[Node] = set()
        self.faults = [*self._unknown(), *self._repeated(placed.root), *self._misplaced()]
        if len(placed.nodes) == len(segments):
            self.faults += self._missing(placed.root)

    @property
    def blurred(self) -> bool:
        """Whether a segment may have been meant as another, so that absence proves nothing."""
        nodes = self._placed.root.descendants()
        return bool(self._garbled or self._surplus) or not all(node.certain for node in nodes)

    def belongs(self, node: Node) -> bool:
        """Whether a segment has its slot for sure, so that it makes sense to look into it."""
        return node.certain and not any(
            ancestor in self._surplus or (ancestor.implied and not ancestor.slot.required)
            for ancestor in node.lineage()
        )

    def _unknown(self) -> Iterator[Fault]:
        for position, node in enumerate(self._placed.nodes, 1):
            if node is None:
                segment = self._segments[position - 1]
                tag = segment.tag
                if any(_resembles(tag, slot.tag) for slot in self._placed.root.slot.descendants()):
                    self._garbled.add(position)
                # Anything else may be the rest of a password with an apostrophe.
                name = tag if segment.has_proper_tag else "a segment without a proper tag"
                text = f"{name} has no place here in the guide. Correct or remove it."
                yield Fault(Code.MISPLACED, text, position=position)
            elif node.guessed:
                yield _wrong_qualifier(node)

    def _repeated(self, parent: Node) -> Iterator[Fault]:
        for slot in parent.slot.children:
            nodes = parent.all(slot.key) if parent.count(slot) > slot.repeats else []
            if len(nodes) > slot.repeats:
                # Of two, the one that is out of order is the one too many.
                nodes.sort(key=self._comes_early)
                self._surplus.update(nodes[slot.repeats :])
                code = Code.GROUP_REPEATED if slot.tag in _GROUP_TAGS else Code.SEGMENT_REPEATED
                times = "once" if slot.repeats == 1 else f"{slot.repeats} times"
                yield _fault(code, f"{slot.key} may stand only {times} here.", nodes[slot.repeats])
        for node in parent.children:
            if node.children and node not in self._surplus:
                yield from self._repeated(node)

    def _comes_early(self, node: Node) -> bool:
        following = self._placed.nodes[node.position : node.position + 1]
        return any(other and other.rank < node.rank for other in following)

    def _misplaced(self) -> Iterator[Fault]:
        nodes = [node for node in self._placed.nodes if node and self.belongs(node)]
        if all(first.rank < second.rank for first, second in pairwise(nodes)):
            return
        ordered = _longest_ordered(nodes)
        self._late_or_early = set(nodes) - set(ordered)
        ranks = [node.rank for node in ordered]
        for node in nodes:
            if node in self._late_or_early and node.parent not in self._late_or_early:
                before = ordered[max(bisect_left(ranks, node.rank) - 1, 0)].position
                text = f"{node.slot.key} is out of order. It belongs after segment {before}."
                yield _fault(Code.MISPLACED, text, node)

    def _missing(self, parent: Node) -> Iterator[Fault]:
        for slot in parent.slot.children:
            if slot.required and not parent.count(slot):
                yield from self._gap(slot, _position_before(parent, slot))
        for node in parent.children:
            is_alone = parent.count(node.slot) <= node.slot.repeats
            if node.implied and node.slot.required and is_alone:
                yield from self._gap(node.slot, node.position - 1)
            elif node.implied and node.position - 1 not in self._garbled:
                member = node.children[0]
                text = f"{member.slot.key} needs a {node.slot.tag} that opens its group."
                yield _fault(Code.MISPLACED, text, member)
            elif (
                node.slot.children and node.certain and is_alone and node not in self._late_or_early
            ):
                yield from self._missing(node)

    def _gap(self, slot: Slot, position: int) -> Iterator[Fault]:
        if self._garbled.isdisjoint((position, position + 1)):
            text = f"{slot.key} is missing after this segment. Add it."
            yield Fault(Code.MISSING, text, slot.tag, position, field=slot.field.replace("[]", ""))


def _fault(code: Code, text: str, node: Node) -> Fault:
    return Fault(code, text, node.slot.tag, node.position, field=node.field())


def _wrong_qualifier(node: Node) -> Fault:
    assert node.parent and node.slot.qualifier
    tag, element = node.slot.tag, node.slot.qualifier.element
    siblings = [slot for slot in node.parent.slot.children if slot.tag == tag and slot.qualifier]
    options = either(code for slot in siblings for code in slot.qualifiers)
    found = node.segment.value(element)
    return Fault(
        Code.INVALID_VALUE if found else Code.MISSING,
        f"{tag} has the qualifier {quoted(found[:3])}, but here it must be {options}.",
        tag,
        node.position,
        element,
        1 if isinstance(node.slot.elements[element - 2], Sequence) else None,
        node.field(),
    )


def _resembles(tag: str, known: str) -> bool:
    return sum(a == b for a, b in zip(tag.upper(), known, strict=False)) >= 2


def _position_before(parent: Node, slot: Slot) -> int:
    order = parent.slot.order
    earlier = [node for node in parent.children if order[node.slot.key] < order[slot.key]]
    node = max(earlier, key=lambda node: node.rank) if earlier else parent
    while earlier and node.children:
        node = node.children[-1]
    return node.position


def _longest_ordered(nodes: Sequence[Node]) -> list[Node]:
    """Return the longest run of nodes that is in order. In a tie the earlier nodes stay."""
    descending = {node: -n for n, node in enumerate(sorted(nodes, key=lambda node: node.rank))}
    tails: list[int] = []
    lengths = {}  # of the longest run that starts at each node
    for node in reversed(nodes):
        index = bisect_left(tails, descending[node])
        tails[index : index + 1] = [descending[node]]
        lengths[node] = index + 1
    run: list[Node] = []
    for node in nodes:
        if lengths[node] == len(tails) - len(run) and (not run or run[-1].rank < node.rank):
            run.append(node)
    return run
