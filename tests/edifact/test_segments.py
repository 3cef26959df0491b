import pytest

from reqote_builder.edifact.parser import parse
from reqote_builder.edifact.writer import write_envelope, write_message, write_segments


def test_service_characters_are_released():
    assert write_segments([("FTX", "a?b+c:d'e")]) == "FTX+a??b?+c?:d?'e'"


def test_empty_parts_stay_inside_and_go_at_the_end():
    segment = "CCI", "Z60", "", ("1", "", "", "2", ""), ("",), ""
    assert write_segments([segment]) == "CCI+Z60++1:::2'"


def test_segments_and_messages_are_counted():
    message = write_message("M+", ("A", "B"), [None, ("LIN", "1"), None])
    assert message == "UNH+M?++A:B'LIN+1'UNT+3+M?+'"
    ends = write_envelope(("UNB", "UNZ+"), "UNZ+", 2)
    assert ends == ("UNA:+.? 'UNB+UNZ?+'", "UNZ+2+UNZ?+'")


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
