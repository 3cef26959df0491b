"""The terms in which a guide is written down."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property

import attrs
from attrs import frozen

from ..edifact.segments import Segment
from .fields import lineage

# Where the code stands that tells apart the segments of one tag.
_QUALIFIER_ELEMENTS = {"CAV": 2, "CCI": 2, "DTM": 2, "FTX": 2, "LIN": 3, "NAD": 2, "RFF": 2}


@frozen
class Form:
    """A demand on a value that goes beyond type and length."""

    description: str
    read: Callable[[str], object]
    """Returns what the text means, or None if it does not have the form."""


@frozen(eq=False, slots=False)
class Value:
    """A data element, or a component of one."""

    number: str
    format: str
    """As the guides print it: "an..35", "n13". Empty for an element that is not used."""
    field: str = ""
    """The step that fills it. "[]" stands for the index in a list."""
    codes: Mapping[str, str] = attrs.field(factory=dict, kw_only=True)
    """The codes it may hold, with their meanings."""
    fixed: str = attrs.field(default="", kw_only=True)
    required: bool = attrs.field(default=True, kw_only=True)
    continues: bool = attrs.field(default=False, kw_only=True)
    """Whether it takes the text that the component before it has no room for."""
    form: Form | None = attrs.field(default=None, kw_only=True)
    decimal: bool = attrs.field(default=False, kw_only=True)
    secret: bool = attrs.field(default=False, kw_only=True)

    @cached_property
    def type(self) -> str:
        return self.format.rstrip("0123456789.")

    @cached_property
    def length(self) -> int:
        return int(self.format.lstrip("an."))


@frozen
class Place:
    element: int
    component: int
    value: Value


@frozen(eq=False, slots=False)
class Slot:
    """A place for a segment. The first segment of a group has the others as children."""

    tag: str
    meaning: str
    elements: Sequence[Value | Sequence[Value]]
    children: Sequence["Slot"] = ()
    required: bool = attrs.field(default=False, kw_only=True)
    repeats: int = attrs.field(default=1, kw_only=True)
    step: str = attrs.field(default="", kw_only=True)
    """The step behind the segment, if that is not the field of its first value."""
    parts: Mapping[str, str] = attrs.field(factory=dict, kw_only=True)
    """The part of the field that each code in the last value stands for."""
    name: str = attrs.field(default="", kw_only=True)
    """A key for a slot that no single qualifier names."""

    @cached_property
    def places(self) -> list[Place]:
        return [
            Place(element, component, value)
            for element, values in enumerate(self.elements, 2)
            for component, value in enumerate(components_of(values), 1)
        ]

    @cached_property
    def blanks(self) -> list[list[Place]]:
        """What a sender fills in. Long text is one blank of several places."""
        blanks: list[list[Place]] = []
        for place in self.places:
            if place.value.continues:
                blanks[-1].append(place)
            elif place.value.format and not place.value.fixed:
                blanks.append([place])
        return blanks

    @cached_property
    def qualifier(self) -> Place | None:
        element = _QUALIFIER_ELEMENTS.get(self.tag)
        return next((place for place in self.places if place.element == element), None)

    @cached_property
    def qualifiers(self) -> list[str]:
        value = self.qualifier.value if self.qualifier else None
        return list(value.codes or [value.fixed]) if value else []

    @cached_property
    def key(self) -> str:
        """The slot's name among its siblings, such as "DTM+137"."""
        return self.name or self._signatures[0]

    @cached_property
    def field(self) -> str:
        return self.step or next((p.value.field for p in self.places if p.value.field), "")

    @cached_property
    def last_code(self) -> str:
        """The code that the guide fixes for the last place."""
        return self.places[-1].value.fixed

    @cached_property
    def forms(self) -> list[tuple[int, Form]]:
        """The blanks that have a form, by their index."""
        return [(n, form) for n, blank in enumerate(self.blanks) if (form := blank[0].value.form)]

    @cached_property
    def order(self) -> dict[str, int]:
        return {child.key: index for index, child in enumerate(self.children)}

    def child(self, key: str) -> "Slot":
        return self.children[self.order[key]]

    def child_for(self, segment: Segment) -> "Slot | None":
        element = _QUALIFIER_ELEMENTS.get(segment.tag)
        code = segment.value(element) if element else ""
        return self._by_signature.get(f"{segment.tag}+{code}" if code else segment.tag)

    def descendants(self) -> Iterator["Slot"]:
        for child in self.children:
            yield child
            yield from child.descendants()

    @cached_property
    def _signatures(self) -> list[str]:
        return [f"{self.tag}+{code}" for code in self.qualifiers] or [self.tag]

    @cached_property
    def _by_signature(self) -> dict[str, "Slot"]:
        return {signature: child for child in self.children for signature in child._signatures}


@frozen
class Room:
    """What a guide offers to one field."""

    slot: Slot
    value: Value
    length: int


@frozen(eq=False, slots=False)
class Guide:
    version: str
    slots: Sequence[Slot]
    recognises: Callable[[Sequence[Segment]], bool] | None = attrs.field(default=None, kw_only=True)
    """What gives its messages away, if another guide has the same version in UNH."""

    @cached_property
    def declared_version(self) -> str:
        """The version as UNH has it."""
        return self.root.child("UNH").last_code

    @cached_property
    def section(self) -> str:
        """The code in UNS."""
        return self.root.child("UNS").last_code

    @cached_property
    def root(self) -> Slot:
        return Slot("", "Message", (), self.slots)

    @cached_property
    def rooms(self) -> dict[str, Room]:
        """The room for each field, so that no limit is stated outside the guide."""
        rooms: dict[str, Room] = {}
        for slot in self.root.descendants():
            for blank in slot.blanks:
                value = blank[0].value
                room = Room(slot, value, sum(place.value.length for place in blank))
                for part in [f".{part}" for part in slot.parts.values()] or [""]:
                    rooms.setdefault(value.field + part, room)
        return rooms

    def slot_of(self, field: str) -> Slot | None:
        """Return the first slot that carries a field, or a part or item of it."""
        return self._slots_by_field.get(field)

    @cached_property
    def _slots_by_field(self) -> dict[str, Slot]:
        backwards = reversed(list(self.root.descendants()))
        return {field: slot for slot in backwards for field in lineage(slot.field)}

    def has(self, key: str) -> bool:
        return key in self.root.order

    def codes(self, key: str) -> Mapping[str, str]:
        """Return the codes that the first blank of a top-level slot allows."""
        return self.root.child(key).blanks[0][0].value.codes


def components_of(element: Value | Sequence[Value]) -> Sequence[Value]:
    return [element] if isinstance(element, Value) else element
