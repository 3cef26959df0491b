"""A new number alone makes no new request, and a row that was sent stops no other."""

import json

import pytest
from freezegun import freeze_time

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.batches import AS_GRID_OPERATOR, SWITCHED, TEMPLATE, as_csv, problems_in
from tests.support.requests import IN_1_3, TODAY
from tests.support.stories import contrl_for

UNNUMBERED = {k: v for k, v in TEMPLATE.items() if k not in ("message_reference", "created_at")}
FEBRUARY, MARCH = "1.2.2027", "1.3.2027"


@pytest.fixture
def night(build, tmp_path):
    """Return the exit code, how many files the gateway has got so far, and the remarks."""
    (tmp_path / "in").mkdir()

    def night(rows, *options):
        content = as_csv(*({"document_number": number, "start": start} for number, start in rows))
        folders = "--out", "out", "--gateway", "as4", "--strict"
        status, _, errors = build(content, *folders, *options, template=UNNUMBERED)
        return status, len(list(tmp_path.glob("as4/*"))), errors

    return night


@pytest.fixture
def answer(tmp_path):
    def answer(make):
        for path in (tmp_path / "out").iterdir():
            (tmp_path / "in" / path.name).write_bytes(make(reqote.read(path)))

    return answer


def test_excel_drops_the_zeros(night):
    night([("0017", FEBRUARY)])
    status, sent, errors = night([("17", FEBRUARY)])
    assert (status, sent, errors.count("(repeated-id)")) == (1, 1, 1)
    assert "number '0017'" in errors and "--may-repeat 17." in errors and "--answers" in errors
    assert night([("17", FEBRUARY)], "--may-repeat", "18")[:2] == (1, 1)
    assert night([("17", FEBRUARY)], "--may-repeat", "17")[:2] == (0, 2)
    assert night([("0017", FEBRUARY), ("17", FEBRUARY)])[:2] == (0, 2)


def test_a_list_gets_numbers_for_the_first_time(night):
    night([(None, FEBRUARY)])
    status, sent, errors = night([("A 1", FEBRUARY)])
    assert (status, sent) == (1, 1) and "--may-repeat 'A 1'." in errors


def test_a_row_without_a_number_is_told_to_get_one(night):
    night([(None, FEBRUARY)])
    status, sent, errors = night([(None, FEBRUARY), (None, FEBRUARY)])
    assert (status, sent, errors.count("(repeated-id)")) == (1, 1, 1)
    assert errors.startswith("row 3: error: row 2 has") and "give the row a document" in errors


def test_two_repeats_are_not_also_copies_of_each_other(night):
    night([("A1", FEBRUARY)])
    assert night([("A2", FEBRUARY), ("A3", FEBRUARY)])[2].count("(repeated-id)") == 2


def test_two_new_rows_may_be_equal_on_purpose(night):
    rows = [("A1", FEBRUARY), ("A2", FEBRUARY)]
    assert night(rows)[:2] == (1, 0) and night(rows, "--may-repeat", "A2")[:2] == (0, 2)


def test_a_repeat_warns_also_without_resuming(build):
    build(as_csv({"document_number": "A1", "start": FEBRUARY}), "--out", "out")
    done = build(as_csv({"document_number": "A2", "start": FEBRUARY}), "--out", "out", "--json")
    assert (done[0], problems_in(done[1])) == (0, [[("repeated-id", "warning", "")]])


@pytest.mark.parametrize(
    "make", [testing.rejection, lambda sent: testing.refusal(sent, "A02")], ids=["APERAK", "IFTSTA"]
)
def test_after_a_no_the_same_is_no_repeat_and_the_old_row_stops_nothing(make, night, answer):
    night([("A1", FEBRUARY)])
    answer(make)
    status, sent, errors = night([("A1", FEBRUARY), ("A2", FEBRUARY)], "--answers", "in")
    assert (status, sent) == (0, 2) and "row 2: warning: the row is unchanged" in errors


def test_numbers_that_have_moved(night):
    night([("A1", FEBRUARY), ("A2", MARCH)])
    status, sent, errors = night([("A1", MARCH)])
    assert (status, sent) == (1, 2) and "numbers have moved" in errors and "'A2'" in errors
    assert "new document number" not in errors


def test_a_row_that_goes_back_to_its_rejected_form_has_not_moved(night, answer):
    night([("A1", FEBRUARY)])
    answer(testing.rejection)
    night([("A1", MARCH)], "--answers", "in")
    assert "a new document number" in night([("A1", FEBRUARY)], "--answers", "in")[2]


def test_a_second_copy_counts_as_arrived(night, answer, tmp_path):
    night([("A1", FEBRUARY)])
    answer(lambda sent: contrl_for(sent, TODAY))
    status, sent, errors = night([("A1", FEBRUARY)], "--answers", "in")
    assert (status, sent) == (0, 1) and "[26]; the first copy may count" in errors
    assert "a new document number" in night([("A1", MARCH)], "--answers", "in")[2]
    assert night([("A2", FEBRUARY)], "--answers", "in")[:2] == (1, 1)
    (row,) = reqote.Outbox(tmp_path / "out").track(tmp_path / "in").requests
    assert (row.state, row.todo) == ("rejected", "mend") and "first copy may count" in row.advice


def test_a_26_for_one_message_is_a_rejection(night, answer):
    def for_the_message(sent):
        message = f"4'UCM+{sent.messages[0].reference}+REQOTE:D:10A:UN:1.3c+4+26"
        return contrl_for(sent, TODAY, message)

    night([("A1", FEBRUARY)])
    answer(for_the_message)
    assert night([("A1", FEBRUARY)], "--answers", "in")[:2] == (0, 2)


def test_a_26_for_a_reference_that_another_file_had_is_a_rejection(night, tmp_path):
    night([("A1", FEBRUARY)])
    out, day = tmp_path / "out", "2026-12-01"
    (file,) = map(reqote.read, out.iterdir())
    other = reqote.revise(file.messages[0]).start("2027-05-01").created_at(day).build()
    reqote.Interchange(other, reference=file.reference, created_at=day).write(out)
    (tmp_path / "in" / "contrl").write_bytes(contrl_for(file, TODAY))
    _, row = reqote.Outbox(out).track(tmp_path / "in").requests
    assert row.todo == "mend" and "copy" not in row.advice
    assert night([("A1", FEBRUARY)], "--answers", "in")[:2] == (0, 2)


@pytest.mark.parametrize("number", ["A1", None])
def test_a_new_edition_sends_nothing_again(number, build):
    rows, options = as_csv(SWITCHED | {"document_number": number}), ["--out", "out", "--resume"]
    with freeze_time(IN_1_3):
        build(rows, *options, template=AS_GRID_OPERATOR)
    status, output, _ = build(rows, *options, "--strict", "--json", template=AS_GRID_OPERATOR)
    assert (status, json.loads(output)[0]["outcome"]) == (0, "skipped")


def test_a_skipped_row_has_no_warning_of_any_rule(build):
    rows = as_csv({"document_number": "A1", "start": FEBRUARY, "contact.phone": "0221 5"})
    assert "(phone)" in build(rows, "--out", "out", "--resume")[2]
    status, output, _ = build(rows, "--out", "out", "--resume", "--strict", "--json")
    assert (status, problems_in(output)) == (0, [[]])


def test_a_guessed_encoding_is_told_also_for_a_skipped_row(build):
    rows = as_csv({"document_number": "A1", "start": FEBRUARY, "contact.name": "Büro"})
    for _ in range(2):
        assert "(encoding)" in build(rows.encode("cp1252"), "--out", "out", "--resume")[2]


@pytest.mark.parametrize(("out", "gateway"), [("", "as4"), ("out", "")])
def test_an_unset_variable_is_a_wrong_call(out, gateway, build, tmp_path):
    status, _, errors = build(as_csv({"start": FEBRUARY}), "--out", out, "--gateway", gateway)
    assert status == 2 and "empty" in errors and not list(tmp_path.rglob("REQOTE*"))
