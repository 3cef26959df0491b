from datetime import UTC, datetime

import pytest

import reqote_builder as reqote
from tests.support.answers import aperak
from tests.support.files import file_of
from tests.support.requests import GRID, MELO, TAKEOVER


def reason(segments):
    (answer,) = reqote.Outbox([file_of(TAKEOVER)]).match(aperak(segments))
    return answer.reasons[0]


@pytest.mark.parametrize("format", ["", "?:303", ":303"])
def test_the_id_the_time_and_the_next_grid_operator(format):
    found = reason(f"ERC+Z16'FTX+ABO+++{MELO}:202701312300?+00{format}'RFF+Z08:{GRID}'")
    assert (found.value, found.field, found.grid_operator) == (MELO, "location", GRID)
    assert found.at == datetime(2027, 1, 31, 23, tzinfo=UTC)
    assert found.text.endswith(f"on 2027-02-01 00:00 German time; the grid operator is now {GRID})")


def test_a_time_that_cannot_be_read_stays_in_the_text():
    found = reason(f"ERC+Z17'FTX+ABO+++{MELO}:morgen'")
    assert (found.at, found.value, found.text[-9:]) == (None, MELO, "; morgen)")


def test_only_a_full_component_runs_on_into_the_next():
    found = reason(f"ERC+Z31'FTX+AAO+++eins:{'x' * 510}zw:ei:drei'FTX+AAO+++vier'")
    assert found.text.endswith(f"(eins {'x' * 510}zwei drei vier)")


def test_a_cited_segment_whose_colons_are_not_escaped():
    assert reason("ERC+Z41'FTX+Z02+++Datum:DTM?+76:202701312300???+00:303'").field == "start"


@pytest.mark.parametrize(
    "segments",
    [
        "FTX+ABO+++s3cr3t'FTX+Z02+++Name:FTX?+Z13?+?+s3cr3t?+example.org'",
        "FTX+AAO+++s3cr3t ist falsch'FTX+Z02+++Name:FTX?+Z13?+?+s3cr3t?+example.org'",
        "FTX+ABO+++s3cr3t'FTX+Z02+++Vollmacht'",
        "FTX+ABO+++s3cr3t'FTX+AAO+++Passwort falsch'",
        "FTX+ABO+++FTX?+Z13?+?+s3cr3t?+example.org'",
        "FTX+AAO+++Fehler in FTX?+Z13?+?+s3cr3t???+x?+example.org'",
        "FTX+ABO+++s3cr3t'ERC+Z29'FTX+Z02+++Name:FTX?+Z13?+?+s3cr3t?+example.org'",
    ],
)
def test_a_password_stays_hidden_without_the_request(segments):
    answers = reqote.read_answer(aperak(f"ERC+Z35'{segments}"))
    assert "***" in repr(answers) and "s3cr3t" not in repr(answers)


def test_the_link_of_a_power_of_attorney_is_shown():
    cited = "FTX+Z02+++Vollmacht:FTX?+Z13?+?+s3cr3t?+example.org'"
    (answer,) = reqote.read_answer(aperak(f"ERC+Z35'FTX+ABO+++example.org'{cited}"))
    assert answer.reasons[0].value == "example.org"
