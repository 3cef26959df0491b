"""Checking the elements of one segment against its slot."""

import re
from collections.abc import Iterator, Sequence

from ..edifact.charset import FOREIGN_CHARACTER, name_of
from ..edifact.segments import Segment
from ..problems import either, quoted
from .faults import Code, Fault
from .model import Value, components_of
from .patterns import pattern_of
from .secrecy import holds_password
from .tree import Node

_ESCAPE = "If a value contains + or :, write ? before it."


def element_faults(node: Node, decimal_mark: str = ".") -> list[Fault]:
    if match := pattern_of(node.slot).fullmatch(node.segment.body):
        node.values = match.groups("")
        if has_its_forms(node):
            return []
    return faults_by_value(node, decimal_mark)


def has_its_forms(node: Node) -> bool:
    for index, form in node.slot.forms:  # noqa: SIM110 (faster than all)
        if not form.read(node.values[index]):
            return False
    return True


def faults_by_value(node: Node, decimal_mark: str = ".") -> list[Fault]:
    slot, segment = node.slot, node.segment
    position = node.position or None
    if len(segment.components(1)) > 1:
        text = f"the tag {slot.tag} is followed by ':'. Use '+'."
        return [Fault(Code.INVALID_SERVICE_CHARACTER, text, slot.tag, position, field=node.field())]
    # An extra separator shifts all that follows, so the rest would only be noise.
    if any(map(any, segment.elements[len(slot.elements) + 1 :])):
        text = f"{slot.key} has more elements than the {len(slot.elements)} of the guide. {_ESCAPE}"
        return [Fault(Code.TOO_MANY_PARTS, text, slot.tag, position, field=node.field())]
    return [
        Fault(code, f"{slot.key} {text}", slot.tag, position, element, component, node.field(value))
        for element, layout in enumerate(slot.elements, 2)
        for code, text, component, value in _faults_in(segment, element, layout, decimal_mark)
    ]


def _faults_in(
    segment: Segment, element: int, layout: Value | Sequence[Value], decimal_mark: str
) -> Iterator[tuple[Code, str, int | None, Value]]:
    values, texts = components_of(layout), segment.components(element)
    if any(texts[len(values) :]):
        text = f"has more components here than the {len(values)} of the guide. {_ESCAPE}"
        yield Code.TOO_MANY_PARTS, text, None, values[0]
        return
    if not any(texts):
        if needed := next((value for value in values if value.required), None):
            yield Code.MISSING, f"lacks DE{needed.number}. Fill it in.", None, needed
        return
    texts = texts[: len(values)] + [""] * (len(values) - len(texts))
    pairs = list(zip(values, texts, strict=True))
    # Under another format code, it is open whether the code or the value is the mistake.
    same_form = all(text == value.fixed for value, text in pairs if value.fixed)
    for component, (value, text) in enumerate(pairs, 1):
        if fault := _fault(value, text, decimal_mark, same_form):
            code, reason = fault
            if holds_password(segment) and code is Code.INVALID_CHARACTER:
                reason = "it has a character outside ISO 8859-1. Replace it."
            shown = "a value" if holds_password(segment) else quoted(text)
            said = f"has {shown} in DE{value.number}, but" if text else f"lacks DE{value.number}."
            yield code, f"{said} {reason}", None if value is layout else component, value


def _fault(value: Value, text: str, decimal_mark: str, same_form: bool) -> tuple[Code, str] | None:
    if not text:
        return (Code.MISSING, "Fill it in.") if value.required else None
    if not value.format:
        return Code.INVALID_VALUE, "the guide does not use it. Leave it empty."
    if foreign := FOREIGN_CHARACTER.search(text):
        reason = f"{name_of(foreign[0])} is no printable character of ISO 8859-1. Replace it."
        return Code.INVALID_CHARACTER, reason
    length = len(text)
    if value.type == "n" and not (text.isascii() and text.isdigit()):
        if fault := _number_fault(text, decimal_mark):
            return fault
        length -= text.count("-") + text.count(decimal_mark)
    elif value.type == "a" and re.search("[0-9]", text):
        return Code.CHARACTER_TYPE, "it takes no digits."
    if length > value.length or (length < value.length and ".." not in value.format):
        code = Code.TOO_LONG if length > value.length else Code.TOO_SHORT
        bound = "at most" if ".." in value.format else "exactly"
        return code, f"it takes {bound} {value.length} characters, not {length}."
    codes = [value.fixed] if value.fixed else value.codes
    if codes and text not in codes:
        return Code.INVALID_VALUE, f"it must be {either(codes)}."
    if value.form and same_form and not value.form.read(text):
        return Code.INVALID_VALUE, f"it must be {value.form.description}."
    return None


def _number_fault(text: str, decimal_mark: str) -> tuple[Code, str] | None:
    match = re.fullmatch("-?([0-9]*)(?:([.,])([0-9]+))?", text)
    if not match or text == "-":
        has_letters = any(character.isalpha() for character in set(text))
        return Code.CHARACTER_TYPE if has_letters else Code.INVALID_VALUE, "it must be a number."
    if match[2] and match[2] != decimal_mark:
        return Code.DECIMAL_MARK, f"the file's decimal mark is {decimal_mark!r}."
    if not match[1]:
        return Code.NO_LEADING_DIGIT, "a digit must stand before the decimal mark."
    return None
