"""From text to segments, whatever the service characters and the line layout."""

import re
from collections.abc import Iterable, Iterator

from attrs import define

from .charset import FOREIGN_CHARACTER
from .segments import COMPONENT_MARK, ELEMENT_MARK, END_MARK, UNA, Segment, has_trailing_separators

MOST_SEGMENTS = 999_999  # the largest count that fits into UNT

_RELEASED_MARKS = "\x04\x05\x06\x07"
_MARKS = ELEMENT_MARK + COMPONENT_MARK + END_MARK + _RELEASED_MARKS
_ANY_MARK = re.compile(f"[{_MARKS}]")
# Our marks are control characters. If a file itself has one, it is swapped for that character's
# Unicode symbol. So it is still reported as invalid, and is not taken for a separator.
_SYMBOLS = {ord(mark): 0x2400 + ord(mark) for mark in _MARKS}
_BLANKS = " \t"
_INDENTATION = re.compile(f"{END_MARK}[{_BLANKS}]+")
_START = re.compile(r"UNA\W{6}|UNB\+|(?P<message>UN[HT]\+)")
_STRETCH = 2**16


@define
class Parsed:
    """Text that is ready to be cut into segments, and what was odd about it."""

    marked: str
    """The text without escapes, and with control characters in place of its separators."""
    advice: str
    """The UNA as it was found, or the standard one."""
    decimal_mark: str
    bad_advice: bool
    had_layout: bool
    had_needless_release: bool
    has_trailing_separators: bool

    @property
    def cut_off(self) -> bool:
        """Whether text follows the last segment terminator."""
        return bool(self.marked) and not self.marked.endswith(END_MARK)

    def last_segment(self) -> Segment:
        return Segment(self.marked.removesuffix(END_MARK).rpartition(END_MARK)[2])

    def segments(self) -> Iterator[Segment]:
        """Split the text piece by piece, since a reader may stop long before its end."""
        start, last = 0, self.marked.rfind(END_MARK)
        while start <= last:
            end = self.marked.find(END_MARK, min(start + _STRETCH, last))
            yield from map(Segment, self.marked[start:end].split(END_MARK))
            start = end + 1


def parse(text: str, *, skip_preamble: bool = False) -> Parsed:
    """A preamble is text before the envelope, such as a line that an AS4 gateway has added."""
    flat = text.replace("\r", "").replace("\n", "")
    flat = (flat.translate(_SYMBOLS) if _ANY_MARK.search(flat) else flat).strip(_BLANKS)
    had_layout = len(flat) < len(text)
    if skip_preamble and (start := _START.search(flat)) and not start["message"]:
        flat = flat[start.start() :]

    advice = characters = UNA
    if flat.startswith("UNA"):
        advice = flat[: len(UNA)]
        if advice == UNA or _separates(advice):
            characters, flat = advice, flat[len(UNA) :].lstrip(_BLANKS)
        else:
            flat = flat[max(flat.find("UNB", 0, 2 * len(UNA)), 0) :]
    component, element, decimal_mark, release, _, end = tuple(characters[3:])
    bad_advice = (
        characters != advice or decimal_mark not in ".," or bool(FOREIGN_CHARACTER.search(advice))
    )

    # Escaped characters are set aside as marks, so that the separators can be replaced. "??" goes
    # first, so that "??+" is a question mark and a separator. A blank in UNA means that the file
    # has no release character.
    releasable = "" if release == " " else release + component + element + end
    released = dict(zip(releasable, _RELEASED_MARKS, strict=False))
    for character, mark in released.items():
        flat = flat.replace(release + character, mark)
    had_needless_release = bool(released) and release in flat.removesuffix(release)
    if had_needless_release:
        flat = flat[:-1].replace(release, "") + flat[-1]
    flat = flat.replace(component, COMPONENT_MARK).replace(element, ELEMENT_MARK)
    flat = flat.replace(end, END_MARK)
    for character, mark in released.items():
        flat = flat.replace(mark, character)

    if indented := END_MARK + " " in flat or END_MARK + "\t" in flat:
        flat = _INDENTATION.sub(END_MARK, flat)
    return Parsed(
        flat,
        advice,
        decimal_mark="," if decimal_mark == "," else ".",
        bad_advice=bad_advice,
        had_layout=had_layout or indented,
        had_needless_release=had_needless_release,
        has_trailing_separators=has_trailing_separators(flat),
    )


def segments_in(text: str) -> list[Segment]:
    return list(parse(text).segments())


def _separates(advice: str) -> bool:
    """Tell whether the characters in a UNA are all different, and can serve as separators."""
    if len(advice) < len(UNA):
        return False
    component, element, decimal_mark, release, _, end = tuple(advice[3:])
    separators = component + element + end
    return (
        len(set(separators + release + decimal_mark)) == len(separators) + 2
        and " " not in separators
        and not any(character.isalnum() for character in separators + release)
    )


def frames(segments: Iterable[Segment]) -> Iterator[list[Segment]]:
    """Group segments: UNB and UNZ stand alone, and a message runs from UNH to UNT.

    Whatever lies between those forms a frame too. A frame that outgrows the largest
    possible message is handed over early.
    """
    frame: list[Segment] = []
    for segment in segments:
        if frame and segment.tag in ("UNB", "UNH", "UNZ"):
            yield frame
            frame = []
        frame.append(segment)
        if segment.tag in ("UNB", "UNT", "UNZ") or len(frame) > MOST_SEGMENTS:
            yield frame
            frame = []
    if frame:
        yield frame
