"""An inbox that other programs share, and closing what cannot be mended."""

import gzip
import json
import pickle
import tracemalloc
from pathlib import Path
from random import Random

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.answers import foreign_files
from reqote_builder.files import sources
from tests.support.command import run
from tests.support.requests import BILLING, GRID, TAKEOVER, THEM, US, refusal
from tests.support.stories import ask, contrl_for, on, order, quote, reply

OURS, THEIRS = ask(TAKEOVER, "A1", 5), ask(BILLING, "X1", 5)
QUOTE = quote(OURS, "Q1", 6)
STRAY = reply(testing.refusal, THEIRS, 6, "A02")
READINGS = QUOTE.replace(b"QUOTES", b"MSCONS").replace(b"UNS+S'", b"QTY+220:0.125'" * 400)
NOISE = Random(0).randbytes(300_000)


def market_name(message_type, ending=".txt"):
    return f"{message_type}_TL_{THEM}_{US}_20261006_R1{ending}"


@pytest.fixture
def track(tmp_path):
    def track(files, **options):
        for name, content in files.items():
            (tmp_path / "in" / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / "in" / name).write_bytes(content)
        return reqote.Outbox(OURS).track(tmp_path / "in", at=on(6, "14:00"), **options)

    return track


FOREIGN = {
    "readings": ("1", READINGS),
    "cut off": ("1", READINGS[:200]),
    "cut off, packed": ("1", gzip.compress(READINGS)[:-20]),
    "in UTF-16": ("1", READINGS[:300].decode().encode("utf-16")),
    "wrapped": ("1", b"\r\n".join(READINGS[n : n + 7] for n in range(0, 400, 7))),
    "other separators": ("1", READINGS[:300].replace(b"+", b"*")),
    "after a long preamble": ("1", b"-" * 510 + READINGS[:300]),
    "by its name alone": (market_name("UTILMD", ".txt.gz"), QUOTE),
    "a side file": ("1.xml", b"<Meta><UNB>R1</UNB></Meta>"),
    "an empty side file": (market_name("QUOTES", ".txt.done"), b""),
    "our own request": (OURS.filename, OURS.to_bytes()),
    "the gateway's note on it": (OURS.filename, b"<Delivered/>"),
    "an archive": ("1.zip", NOISE),
    "a packed log": ("log.gz", gzip.compress(b"delivered\n")),
    "another's acknowledgement": ("1", reply(testing.acknowledgement, THEIRS, 6)),
    "another's rejection": ("1", reply(testing.rejection, THEIRS, 6)),
    "another's CONTRL": ("1", contrl_for(THEIRS, on(6))),
    "our numbers at another partner": (
        "1",
        reply(testing.rejection, ask(TAKEOVER.receiver(GRID), "A1", 5), 6),
    ),
}


@pytest.mark.parametrize(("name", "content"), FOREIGN.values(), ids=FOREIGN)
def test_what_is_skipped(name, content, track):
    tracking = track({name: content, "quote": QUOTE}, shared_inbox=True)
    assert (tracking.skipped, tracking.unmatched, tracking.unread) == (1, (), ())
    assert tracking.requests == reqote.Outbox(OURS).track(QUOTE, at=on(6, "14:00")).requests
    assert track({}).skipped == 0


REJECTION = reply(testing.rejection, OURS, 6)
MAY_BE_OURS = {
    "a quote": ("1", QUOTE),
    "a word before our type": (f"IMPORT_QUOTES_{THEM}_{US}_20261006_R1.txt", QUOTE),
    "a type that is not in capitals": (market_name("Market"), QUOTE),
    "a name without partners": ("MARKET_in_from_msb_20261006_R1.txt", QUOTE),
    "named after our request": (OURS.filename.replace(".txt", "_ack.txt"), REJECTION),
    "named after our order": (market_name("ORDERS"), REJECTION),
    "our type at the end": (market_name("MSCONS", "_aperak.txt"), REJECTION),
    "packed, in UTF-16": ("1", gzip.compress(QUOTE.decode().encode("utf-16"))),
    "far into the file": ("1", b"-" * 100_000 + QUOTE),
    "without its start": ("1", QUOTE[150:]),
    "a lost UNH before readings": ("1", QUOTE[-40:] + READINGS),
    "a garbled type": ("1", QUOTE.replace(b"QUOTES", b"QU0TES")),
    "a damaged gzip": ("1", gzip.compress(QUOTE)[:20]),
    "empty, with our name": (market_name("ORDRSP"), b""),
    "zipped, with our name": (market_name("quotes", ".TXT"), NOISE),
    "an unknown refusal": ("1", STRAY),
    "only our document": ("1", REJECTION.replace(b"FA1", b"FX1")),
    "only our file": ("1", REJECTION.replace(b"AGO:A1", b"AGO:X1")),
    "no reference": ("1", REJECTION.replace(b"RFF+A", b"RFF+X")),
    "two senders": ("1", REJECTION.replace(f"MS+{THEM}".encode(), f"MS+{GRID}".encode())),
}


@pytest.mark.parametrize(("name", "content"), MAY_BE_OURS.values(), ids=MAY_BE_OURS)
def test_anything_else_is_read_as_before(name, content, track):
    assert track({name: content}, shared_inbox=True) == track({})


def test_an_answer_that_is_cut_off_anywhere_is_never_skipped():
    for content in (QUOTE, gzip.compress(QUOTE)):
        cuts = [content[:length] for length in range(2, len(content))]
        assert reqote.Outbox(OURS).track(cuts, shared_inbox=True).skipped == 0


def test_our_receipt_counts_in_a_file_that_has_others_too(track):
    both = reply(testing.rejection, THEIRS, 6) + REJECTION.removeprefix(b"UNA:+.? '")
    tracking = track({"1": both}, shared_inbox=True)
    assert (tracking.requests[0].todo, tracking.unmatched, tracking.skipped) == ("mend", (), 0)


def test_the_size_of_a_foreign_file_does_not_matter(track, monkeypatch):
    monkeypatch.setattr(sources, "LARGEST_SOURCE", 1000)
    assert len(track({"1": READINGS, "2": NOISE}).unread) == 2
    assert track({}, shared_inbox=True).skipped == 2


def test_readings_are_read_no_further_than_needed(track, monkeypatch):
    chunks, read = foreign_files._chunks, []
    monkeypatch.setattr(
        foreign_files, "_chunks", lambda file: (read.append(e) or e for e in chunks(file))
    )
    track({market_name("MSCONS"): READINGS, "1": READINGS}, shared_inbox=True)
    assert read == [READINGS[:512]]


def test_skipped_files_are_not_kept(track):
    def peak(count):
        track({str(n): reply(testing.acknowledgement, THEIRS, 6) for n in range(count)})
        tracemalloc.start()
        assert track({}, shared_inbox=True).skipped == count
        _, most = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        return most

    few, many = peak(100), peak(300)
    assert many - few < 200 * 500  # one answer takes several times these 500 bytes


@pytest.mark.parametrize("shared_inbox", [False, True])
def test_the_name_of_a_folder_as_text_is_told_to_pass_a_path(shared_inbox):
    tracking = reqote.Outbox("sent_x").track("received_x", shared_inbox=shared_inbox)
    assert ["pass pathlib.Path" in why for _, why in tracking.unread] == [True, True]
    assert "pass pathlib.Path" in str(refusal(reqote.read, "sent_x"))


ALARMS = {"2026/cut off.txt": QUOTE[:-30], "stray": STRAY}


@pytest.mark.parametrize(
    "closed", [["2026/cut off.txt", "stray"], ["2026\\cut off.txt", " stray "]], ids=str
)
def test_a_received_file_is_closed_by_its_path_below_the_inbox(closed, track):
    before = track(ALARMS)
    assert [each.file for each in before.unmatched] == ["stray"] and len(before.unread) == 1
    after = track({}, closed=closed)
    assert (after.unread, after.unmatched, after.requests) == ((), (), before.requests)
    assert not track({}, closed=[name for name, _ in before.unread]).unread


def test_closing_a_file_closes_its_copies_and_no_other_answer(track):
    files = {"b": STRAY, "a": STRAY, "c": reply(testing.refusal, THEIRS, 6, "A01")}
    shown = [track(files, closed=closed).unmatched for closed in ([], ["a"], ["b"])]
    assert [sorted(answer.file for answer in each) for each in shown] == [["a", "c"], ["c"], ["c"]]


def test_so_does_closing_a_reply_that_fits_no_order(tmp_path):
    placed = order(QUOTE, "O1", 6)
    for name in "ab":
        misfit = reply(testing.confirmation, placed, 6).replace(THEM.encode(), GRID.encode())
        (tmp_path / name).write_bytes(misfit)
    outbox = reqote.Outbox([OURS, placed])
    tracked = (outbox.track([QUOTE, tmp_path], at=on(6), closed=each) for each in ([], ["a"]))
    assert [len(each.unread) for each in tracked] == [2, 0]


def test_a_closed_file_is_still_read_and_ends_no_row(track):
    files = {"q": QUOTE, "u": quote(THEIRS, "U1", 6, asked=False)}
    tracking = track(files, closed=list(files))
    assert [row.todo for row in (*tracking.requests, *tracking.unasked)] == ["order", "order"]
    assert not tracking.unmatched


def test_a_sent_file_cannot_be_closed(tmp_path):
    (path := tmp_path / "order").write_bytes(OURS.to_bytes()[:-30])
    assert reqote.Outbox(tmp_path).track([], closed=["order", str(path)]).unread


def test_the_file_of_an_answer_survives_a_pickle_and_counts_in_no_comparison(track):
    (answer,) = track({"stray": STRAY}).unmatched
    assert pickle.loads(pickle.dumps(answer)).file == "stray"
    assert {answer} == set(reqote.Outbox(OURS).track(STRAY).unmatched)


def test_the_command_shows_what_to_close_and_reads_the_list_as_a_program_does(track, tmp_path):
    def status(*options):
        folders = ["--sent", "sent", "--answers", "in", "--at", on(6)]
        return run("status", *folders, "--shared-inbox", *options, cwd=tmp_path)

    track(ALARMS | {"readings": READINGS[:200]})
    OURS.write(tmp_path / "sent")
    code, output, _ = status()
    text = " ".join(output.decode().split())
    assert code == 1 and all(f"To close it, list {name}" in text for name in ALARMS)
    assert text.endswith("Skipped files: 1.") and json.loads(status("--json")[1])["skipped"] == 1

    closed = tmp_path / "closed.txt"
    closed.write_text('2026/cut off.txt came again\n"stray";not ours\nA1: withdrawn\n', "utf-16")
    assert status("--closed", closed)[::2] == (0, "")
    tracking = track({}, closed=closed, shared_inbox=True)
    assert (tracking.requests[0].outcome, tracking.unmatched, tracking.unread) == ("closed", (), ())


def test_a_closed_list_that_is_missing_raises():
    with pytest.raises(FileNotFoundError):
        reqote.Outbox([]).track([], closed=Path("no such list"))
