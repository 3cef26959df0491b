"""examples/nightly.py, on the traffic of examples/make_trial.py."""

import runpy
from pathlib import Path

import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from tests.support.requests import ROOT

TRIAL = Path("trial")
CHEAP, RULED_OUT, UNASKED = "10000000017", "10000000041", "10000000059"


@pytest.fixture
def night(tmp_path, monkeypatch, capsys):
    """Return a function that runs the script, and tells what it did for each location."""
    monkeypatch.chdir(tmp_path)

    def night():
        runpy.run_path(str(ROOT / "examples" / "nightly.py"))["run"](TRIAL)
        return dict(line.split(": ", 1) for line in capsys.readouterr().out.splitlines())

    with freeze_time("2026-12-18 09:00"):
        runpy.run_path(str(ROOT / "examples" / "make_trial.py"))
        yield night


def handed_over():
    return sorted(path.name[:6] for path in (TRIAL / "as4" / "out").glob("*"))


def test_a_second_run_sends_nothing(night):
    first, second = night(), night()
    assert [first[each] for each in (CHEAP, RULED_OUT, UNASKED)] == [
        "ordered",
        "declined",
        "ordered",
    ]
    assert all(done.startswith("left to a person") for done in second.values()) and len(second) == 3
    assert handed_over() == ["IFTSTA", "ORDERS", "ORDERS"]


def test_a_run_that_overlaps_another_sends_nothing(night, monkeypatch):
    before = reqote.Outbox(TRIAL / "sent").track(TRIAL / "received")
    night()
    monkeypatch.setattr(reqote.Outbox, "track", lambda *_, **__: before)
    assert list(night().values()).count("answered by another run just now") == 3
    assert handed_over() == ["IFTSTA", "ORDERS", "ORDERS"]


@pytest.mark.parametrize(
    "content",
    [
        b"A1\n",
        b"\xef\xbb\xbfA1\r\n",
        b"A9\n\n A1 f\xfcr immer",
        b"A1;settled",
        "A1".encode("utf-16"),
        b'"A1";withdrawn',
    ],
    ids=["plain", "with a mark", "with a note", "as CSV", "UTF-16", "quoted"],
)
def test_a_closed_row_is_not_ordered(content, night):
    (TRIAL / "closed.txt").write_bytes(content)
    assert CHEAP not in night() and handed_over() == ["IFTSTA", "ORDERS"]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        (b"EUR", b"CHF"),
        (b"0.06", b"1,250"),
        (b":1:DAY", b":1:ANN"),
        (b"LOC+172+10000000017", b"LOC+172+41373559241"),
    ],
    ids=["other currency", "unreadable amount", "unknown unit", "other location"],
)
def test_a_doubtful_quote_is_left_to_a_person(old, new, night):
    quote = TRIAL / "received" / "1.txt"
    quote.write_bytes(quote.read_bytes().replace(old, new))
    assert night()[CHEAP].startswith("left to a person")


def test_a_wrong_folder_is_named_without_a_traceback(night, monkeypatch):
    monkeypatch.setattr("sys.argv", ["nightly.py", "trail"])
    with pytest.raises(SystemExit, match=r"Stopped: .*trail"):
        runpy.run_path(str(ROOT / "examples" / "nightly.py"), run_name="__main__")


def test_nothing_is_ordered_while_a_file_is_unread(night):
    (TRIAL / "sent" / "ORDERS.txt").write_bytes(b"UNB+UNOC:3+99")
    with pytest.raises(SystemExit, match="Nothing is ordered"):
        night()
    assert handed_over() == []


def test_the_files_of_other_programs_stop_nothing(night):
    (TRIAL / "received" / "meta.xml").write_bytes(b"<delivered/>")
    (TRIAL / "received" / "readings").write_bytes(b"UNB+UNOC:3+1+2+3+4'UNH+1+MSCONS:D'BG")
    assert night()[CHEAP] == "ordered"


def test_a_file_that_cannot_be_mended_can_be_closed(night):
    (TRIAL / "received" / "cut.txt").write_bytes(b"UNB+UNOC:3+99")
    (TRIAL / "closed.txt").write_text("cut.txt the MSB sent it again")
    assert night()[CHEAP] == "ordered"


def test_nothing_is_ordered_once_a_newer_edition_may_apply(night):
    with freeze_time("2027-10-01 09:00"):
        Path("trial").rename("last year")
        runpy.run_path(str(ROOT / "examples" / "make_trial.py"))
        assert "Look for an update" in night()[CHEAP] and handed_over() == []
