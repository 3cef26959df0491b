"""A guide, and what it says about the field behind each value."""

from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..edifact.definitions import SegmentDefinition
from ..edifact.segments import Segment
from .fields import in_guide, is_secret, lineage


class FieldDefinition(NamedTuple):
    """What a guide demands of the value of one field."""

    segment_key: str
    length: int
    codes: Mapping[str, str]
    secret: bool


class Guide:
    def __init__(
        self,
        version: str,
        segments: Sequence[SegmentDefinition],
        *,
        recognises: Callable[[Sequence[Segment]], bool] | None = None,
    ) -> None:
        self.version = version
        self.message = SegmentDefinition("", "Message", (), segments)
        self.recognises = recognises
        """What tells its messages apart, if another guide has the same version in UNH."""

    @cached_property
    def identifier(self) -> tuple[str, ...]:
        """The message identifier in UNH, which ends in the version."""
        return tuple(each.definition.fixed for each in self.message.member("UNH").components[1:])

    @cached_property
    def section(self) -> str:
        """The code to write in UNS."""
        return next(iter(self.codes("UNS")))

    @cached_property
    def fields(self) -> dict[str, FieldDefinition]:
        """The definition of each field, so that no limit is stated outside the guide."""
        fields: dict[str, FieldDefinition] = {}
        for segment in self.message.descendants():
            for variable in segment.variables:
                first = variable[0].definition
                length = sum(component.definition.length for component in variable)
                definition = FieldDefinition(
                    segment.key, length, first.codes, is_secret(first.field)
                )
                for part in [f".{part}" for part in segment.parts.values()] or [""]:
                    fields.setdefault(first.field + part, definition)
        return fields

    def segment_for(self, field: str) -> SegmentDefinition | None:
        """Return the first segment that carries a field, or a part or item of it."""
        return self._segments_by_field.get(in_guide(field))

    def has(self, key: str) -> bool:
        return key in self.message.order

    def codes(self, key: str) -> Mapping[str, str]:
        """Return the codes that the first variable of a top-level segment allows."""
        return self.message.member(key).variables[0][0].definition.codes

    @cached_property
    def _segments_by_field(self) -> dict[str, SegmentDefinition]:
        backwards = reversed(list(self.message.descendants()))
        return {field: segment for segment in backwards for field in lineage(segment.field)}
