"""Checking the data elements of one segment against its definition."""

import re
from collections.abc import Iterator

from ..composition.passwords import holds_password
from ..edifact.charset import FOREIGN_CHARACTER, character_in_words
from ..edifact.definitions import Composite, DataElement, components_of
from ..edifact.error_codes import ErrorCode
from ..edifact.occurrences import Occurrence
from ..edifact.segments import Segment
from ..problems import either, short_repr
from .syntax_problem import SyntaxProblem

_ESCAPE = "If a value contains + or :, write ? before it."


def element_problems(occurrence: Occurrence, decimal_mark: str = ".") -> list[SyntaxProblem]:
    definition, segment = occurrence.definition, occurrence.segment
    tag, key, position = definition.tag, definition.key, occurrence.position or None
    if len(segment.components(1)) > 1:
        code, text = (
            ErrorCode.INVALID_SERVICE_CHARACTER,
            f"the tag {tag} is followed by ':'. Use '+'.",
        )
        return [SyntaxProblem(code, text, tag, position, field=occurrence.field())]
    # An extra separator shifts all that follows, so further problems would mislead.
    if any(map(any, segment.elements[len(definition.elements) + 1 :])):
        text = (
            f"{key} has more elements than the {len(definition.elements)} of the guide. {_ESCAPE}"
        )
        return [
            SyntaxProblem(ErrorCode.TOO_MANY_PARTS, text, tag, position, field=occurrence.field())
        ]
    return [
        SyntaxProblem(code, f"{key} {text}", tag, position, number, component, occurrence.field(at))
        for number, element in enumerate(definition.elements, 2)
        for code, text, component, at in _problems_in(segment, number, element, decimal_mark)
    ]


def _problems_in(
    segment: Segment, number: int, element: DataElement | Composite, decimal_mark: str
) -> Iterator[tuple[ErrorCode, str, int | None, DataElement]]:
    definitions, values = components_of(element), segment.components(number)
    if any(values[len(definitions) :]):
        text = f"has more components here than the {len(definitions)} of the guide. {_ESCAPE}"
        yield ErrorCode.TOO_MANY_PARTS, text, None, definitions[0]
        return
    if not any(values):
        if needed := next((each for each in definitions if each.required), None):
            yield ErrorCode.MISSING, f"lacks DE{needed.number}. Fill it in.", None, needed
        return
    pairs = list(zip(definitions, values + [""] * len(definitions), strict=False))
    # If a DTM names the format 102 in place of 303, its value may well be right for that format.
    # So then only the code is reported.
    has_its_codes = all(value == each.fixed for each, value in pairs if each.fixed)
    for component, (definition, value) in enumerate(pairs, 1):
        if problem := _problem(definition, value, decimal_mark, has_its_codes):
            code, reason = problem
            if holds_password(segment) and code is ErrorCode.INVALID_CHARACTER:
                reason = "it has a character outside ISO 8859-1. Replace it."
            shown = "a value" if holds_password(segment) else short_repr(value)
            name = f"DE{definition.number}"
            text = f"has {shown} in {name}, but {reason}" if value else f"lacks {name}. {reason}"
            yield code, text, None if definition is element else component, definition


def _problem(
    definition: DataElement, value: str, decimal_mark: str, has_its_codes: bool
) -> tuple[ErrorCode, str] | None:
    if not value:
        return (ErrorCode.MISSING, "Fill it in.") if definition.required else None
    if not definition.format:
        return ErrorCode.INVALID_VALUE, "the guide does not use it. Leave it empty."
    if foreign := FOREIGN_CHARACTER.search(value):
        reason = (
            f"{character_in_words(foreign[0])} is no printable character of ISO 8859-1. Replace it."
        )
        return ErrorCode.INVALID_CHARACTER, reason
    length, limit, may_be_shorter = len(value), definition.length, ".." in definition.format
    if definition.type == "n":
        if problem := _number_problem(value, decimal_mark):
            return problem
        length -= value.count("-") + value.count(decimal_mark)
    elif definition.type == "a" and re.search("[0-9]", value):
        return ErrorCode.CHARACTER_TYPE, "it takes no digits."
    if length > limit or (length < limit and not may_be_shorter):
        code = ErrorCode.TOO_LONG if length > limit else ErrorCode.TOO_SHORT
        bound = "at most" if may_be_shorter else "exactly"
        return code, f"it takes {bound} {limit} characters, not {length}."
    codes = [definition.fixed] if definition.fixed else definition.codes
    if codes and value not in codes:
        return ErrorCode.INVALID_VALUE, f"it must be {either(codes)}."
    if definition.notation and has_its_codes and not definition.notation.read(value):
        return ErrorCode.INVALID_VALUE, f"it must be {definition.notation.description}."
    return None


def _number_problem(value: str, decimal_mark: str) -> tuple[ErrorCode, str] | None:
    match = re.fullmatch("-?([0-9]*)(?:([.,])([0-9]+))?", value)
    if not match or value == "-":
        has_letters = any(character.isalpha() for character in set(value))
        return (
            ErrorCode.CHARACTER_TYPE if has_letters else ErrorCode.INVALID_VALUE,
            "it must be a number.",
        )
    if match[2] and match[2] != decimal_mark:
        return ErrorCode.DECIMAL_MARK, f"the file's decimal mark is {decimal_mark!r}."
    if not match[1]:
        return ErrorCode.NO_LEADING_DIGIT, "a digit must stand before the decimal mark."
    return None
