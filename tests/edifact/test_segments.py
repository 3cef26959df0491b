import pytest

from reqote_builder.edifact.parser import parse
from reqote_builder.edifact.segments import Segment


def test_service_characters_are_released():
    assert str(Segment.of("FTX", "a?b+c:d'e")) == "FTX+a??b?+c?:d?'e"


def test_empty_parts_stay_inside_and_go_at_the_end():
    assert str(Segment.of("CCI", "Z60", "", ["1", "", "", "2", ""], [""], "")) == "CCI+Z60++1:::2"


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("A+x??'A+y'", ["x?", "y"]),
        ("A+x???'y'", ["x?'y"]),
        ("A+x????'", ["x??"]),
        ("A+?+?:??'", ["+:?"]),
        ("A+?x'", ["x"]),
        ("A+UNA?:?+.?? ?''", ["UNA:+.? '"]),
        ("UNA|*.# ~A*a+b:c?'#*#~~", ["a+b:c?'*~"]),
        ("UNA+:.? 'A:x?:y?+'", ["x:y+"]),
        ("UNA:+.  'A+a? b'", ["a? b"]),
        ("UN\nA:+.? '\r\n  A+x?\n'y'\n", ["x'y"]),
    ],
)
def test_values_are_read_whatever_the_service_characters(text, values):
    assert [segment.value(2) for segment in parse(text).segments()] == values
