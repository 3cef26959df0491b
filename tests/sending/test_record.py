"""`Record`: each request leaves once."""

import errno
import os
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from itertools import count
from pathlib import Path

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from reqote_builder.files import batch_drafts, drafts, publishing
from reqote_builder.files.drafts import Draft
from reqote_builder.sending import earlier, ledger
from tests.support.command import posix_only
from tests.support.crashes import contents, disk_full_at, restore, states_during, visible
from tests.support.requests import BILLING, GRID, IN_1_3, OTHER_MALO, TODAY, found, refusal
from tests.support.stories import contrl_for

WISH = BILLING.without("created_at", "message_reference")
OTHER = WISH.document_number("D2").location(OTHER_MALO)


@pytest.fixture(autouse=True)
def folders(tmp_path, monkeypatch, today):
    monkeypatch.chdir(tmp_path)
    for name in ("sent", "as4", "in"):
        (tmp_path / name).mkdir()
    return tmp_path / "sent", tmp_path / "as4"


def record(**options):
    return reqote.Record("sent", gateway="as4", answers="in", **options)


def night(*builders, **options):
    with record() as opened:
        return [opened.write_once(each, **options) for each in builders]


def written(*builders, **options):
    return [entry.written for entry in night(*builders, **options)]


def handed_over():
    return sorted(reqote.read(path).messages[0].document_number for path in visible(Path("as4")))


def answer(make):
    for path in visible(Path("sent")):
        Path("in", path.name).write_bytes(make(reqote.read(path)))


def test_the_second_night_sends_only_what_is_new(folders):
    (first,) = night(WISH)
    again, new = night(WISH.contact("Andere", phone="+49305550100"), OTHER)
    assert (first.written, again.written, new.written) == (True, False, True)
    assert first.path == again.path and first.path.parent == folders[0]
    assert reqote.read(first.path).reference == first.interchange_reference
    assert again.interchange_reference == first.interchange_reference
    assert handed_over() == ["D1", "D2"] and pickle.loads(pickle.dumps(again)) == again


def test_what_it_wrote_counts_for_later_calls():
    first, second = night(WISH, WISH)
    assert (second.written, second.path) == (False, first.path)
    error = refusal(night, OTHER, OTHER.document_number("D3"))
    assert found(error.problems) == [("repeated-id", "document_number")]
    assert handed_over() == ["D1", "D2"]


@pytest.mark.parametrize("edited", [WISH.location(OTHER_MALO), WISH.receiver(GRID)], ids=["a", "b"])
def test_a_number_that_is_taken(edited):
    night(WISH)
    with record() as opened:
        error = refusal(opened.write_once, edited, may_repeat=True)
        assert opened.write_once(edited.document_number("D2")).written
    assert found(error.problems) == [("duplicate", "document_number")]
    assert "and is now" in str(error) and "--" not in str(error)


def test_of_several_under_its_number_one_is_enough():
    for each in (WISH.receiver(GRID), WISH):
        reqote.Interchange(each.build()).write("sent")
    assert written(WISH, WISH.receiver(GRID)) == [False, False]


def test_numbers_that_have_moved():
    night(WISH, OTHER)
    text = str(refusal(night, OTHER.document_number("D1")))
    assert "numbers have moved" in text and "new document number" not in text


def test_asking_again_on_purpose():
    night(WISH)
    again = WISH.document_number("D2")
    assert "'D1'" in str(refusal(night, again)) and written(again, may_repeat=True) == [True]
    assert written(WISH, again) == [False, False]


def by_contrl(sent):
    return contrl_for(sent, TODAY, "4+12")


@pytest.mark.parametrize(
    ("make", "code", "mended"),
    [
        (testing.rejection, "Z10", True),
        (lambda sent: testing.refusal(sent, "A02"), "A02", False),
        (lambda sent: contrl_for(sent, TODAY), "26", False),
    ],
    ids=["rejected", "refused", "a second copy"],
)
def test_a_request_that_was_turned_down_is_skipped_with_its_reason(make, code, mended):
    night(WISH)
    answer(make)
    (entry,) = night(WISH, strict=True)
    assert (entry.written, [each.code for each in entry.reasons]) == (False, [code])
    with suppress(reqote.InvalidRequest):
        night(WISH.location(OTHER_MALO))
    assert len(handed_over()) == 1 + mended


def test_after_a_contrl_it_leaves_once_more():
    night(WISH)
    answer(by_contrl)
    assert written(WISH, WISH) + written(WISH) == [True, False, False]


def test_equal_segments_are_the_same_also_in_a_faulty_file():
    (entry,) = night(WISH)
    entry.path.write_bytes(entry.path.read_bytes().replace(b"t@example.org", b"nobody"))
    assert not reqote.check(entry.path).ok and written(WISH) == [False]
    assert found(refusal(night, WISH.document_number("D2")).problems)[0][0] == "repeated-id"


def test_tests_and_live_files_are_apart():
    with record(test=True) as opened:
        assert reqote.read(opened.write_once(WISH).path).test
    assert written(WISH) == [True]


def test_strict_stops_only_what_would_be_written():
    old = WISH.created_at(IN_1_3)
    assert found(refusal(night, old, strict=True).problems) == [("not-in-force", "version")]
    assert found(night(old)[0].warnings) == [("not-in-force", "version")]
    assert night(old, strict=True)[0].warnings == ()


def test_a_waiver_is_passed_on():
    (entry,) = night(WISH.sender("9900496000001"), waive=["check-digit"])
    assert found(entry.warnings) == [("check-digit", "sender")]


def test_a_missing_number_is_told_with_the_other_errors():
    error = refusal(night, WISH.without("document_number").location("1"))
    assert found(error.problems) == [("missing", "document_number"), ("identifier", "location")]


def test_wrong_arguments():
    error = refusal(night, WISH.build(), may_repeat="D1")
    assert found(error.problems) == [("wrong-type", "builder"), ("wrong-type", "may_repeat")]
    assert found(refusal(record(test="no").__enter__).problems) == [("wrong-type", "test")]


@pytest.mark.parametrize(
    ("directory", "gateway", "answers", "words"),
    [
        ("typo", "as4", None, "directory: the folder"),
        ("sent", "typo", None, "gateway: the folder"),
        ("sent", "as4", "typo", "answers: the folder"),
        ("", "as4", None, "directory is ''"),
        ("sent", None, None, "gateway is None"),
        ("sent", "as4", "", "answers is ''"),
        (b"sent", "as4", None, "of the type bytes"),
        ("sent", "sent", None, "lies inside"),
        ("sent", ".", None, "lies inside"),
    ],
)
def test_a_wrong_folder(directory, gateway, answers, words, tmp_path):
    with pytest.raises(reqote.ReqoteError, match=words):
        reqote.Record(directory, gateway=gateway, answers=answers).__enter__()
    assert sorted(path.name for path in tmp_path.rglob("*")) == ["as4", "in", "sent"]


def test_a_record_that_cannot_be_trusted_is_not_left_locked():
    (entry,) = night(WISH)
    content = entry.path.read_bytes()
    entry.path.write_bytes(b"")
    with pytest.raises(reqote.ReqoteError, match=entry.path.name):
        night(WISH)
    entry.path.write_bytes(content)
    assert written(WISH) == [False]


def test_answers_that_cannot_be_read_are_passed_over(capsys):
    Path("in", "cut").write_bytes(testing.quote(reqote.Interchange(WISH.build()))[:-30])
    Path("in", "log.xml").write_text("<log/>")
    assert written(WISH) == [True] and capsys.readouterr() == ("", "")


def test_it_writes_only_inside_its_with():
    with pytest.raises(reqote.ReqoteError, match="only inside"):
        record().write_once(WISH)
    with record() as opened:
        for second in (record(), opened):
            with pytest.raises(BlockingIOError, match="Another run"):
                second.__enter__()
        assert opened.write_once(WISH).written
    with pytest.raises(reqote.ReqoteError, match="only inside"):
        opened.write_once(OTHER)
    with opened:
        assert not opened.write_once(WISH).written


def test_a_change_of_directory_changes_nothing(monkeypatch, folders):
    with record() as opened:
        monkeypatch.chdir("in")
        opened.write_once(WISH)
    assert [len(visible(each)) for each in folders] == [1, 1]


@posix_only
def test_a_forked_process_neither_writes_nor_unlocks():
    with record() as opened:
        if (child := os.fork()) == 0:
            try:
                opened.write_once(WISH)
            except reqote.ReqoteError:
                opened.__exit__()
                os._exit(7)
            finally:
                os._exit(0)
        assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) == 7
        with pytest.raises(BlockingIOError):
            night(WISH)
    assert handed_over() == []


def test_threads_share_it():
    with record() as opened, ThreadPoolExecutor(8) as threads:
        entries = list(threads.map(opened.write_once, [WISH, OTHER] * 20))
    assert sum(each.written for each in entries) == 2 and handed_over() == ["D1", "D2"]


def test_after_a_kill_at_any_step_the_next_night_finishes(folders):
    for state in states_during(lambda: night(WISH), *folders):
        restore(state, *folders)
        night(WISH)
        assert handed_over() == ["D1"] and len(contents(*folders)) == 2


def test_after_a_full_disk_at_any_step_the_next_call_finishes(folders, monkeypatch):
    for step in count():
        restore({}, *folders)
        with record() as opened:
            with disk_full_at(step, monkeypatch) as failures, suppress(OSError):
                opened.write_once(WISH)
            assert opened.write_once(WISH).written == bool(failures)
        assert handed_over() == ["D1"] and len(contents(*folders)) == 2
        if not failures:
            break
    assert step >= 6


def test_after_ctrl_c_at_any_line_the_next_call_finishes(folders):
    traced = {module.__file__ for module in (batch_drafts, drafts, publishing, earlier, ledger)}

    def write_until(line, lines, opened):
        def trace(frame, event, _):
            if event == "line" and next(lines) == line:
                raise KeyboardInterrupt
            return trace if frame.f_code.co_filename in traced else None

        sys.settrace(trace)
        with suppress(KeyboardInterrupt):
            opened.write_once(WISH)
        sys.settrace(None)

    for line in count():
        restore({}, *folders)
        lines = count()
        # An error at any line can upset the state of its thread, so it gets one of its own.
        with record() as opened, ThreadPoolExecutor(1) as thread:
            thread.submit(write_until, line, lines, opened).result()
            opened.write_once(WISH)
        assert handed_over() == ["D1"] and len(visible(folders[0])) == 1, line
        if next(lines) <= line:
            break
    assert line > 50


@posix_only
def test_a_share_that_has_gone_for_a_while_doubles_nothing(folders, tmp_path, monkeypatch):
    def lose_the_share(draft):
        folders[0].rename(tmp_path / "away")
        raise OSError(errno.EIO, os.strerror(errno.EIO))

    with record() as opened:
        with monkeypatch.context() as patch, pytest.raises(OSError, match="Input/output"):
            patch.setattr(Draft, "publish_by_rename", lose_the_share)
            opened.write_once(WISH)
        with pytest.raises(FileNotFoundError):
            opened.write_once(OTHER)
        (tmp_path / "away").rename(folders[0])
        assert not opened.write_once(WISH).written
    assert handed_over() == ["D1"]
