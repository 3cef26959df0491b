import re

import pytest

import reqote_builder as reqote
from tests.support.requests import (
    BILLING,
    CHANGE,
    GAS_US,
    GLN_THEM,
    GRID,
    IN_1_3,
    IN_AHB_1_1,
    IN_AHB_1_2,
    TAKEOVER,
    THEM,
    US,
    found,
    refusal,
)

MESSAGE = TAKEOVER.contact("Büro", email="a@b.c").build()
WITH_CONTACT = CHANGE.created_at(IN_AHB_1_1).contact("A", phone="+49305550100")


def interchange(messages=MESSAGE, **options):
    return reqote.Interchange(
        messages, **{"reference": "F1", "created_at": "2026-10-06T01:30+02:00"} | options
    )


def test_the_envelope_is_in_utc_and_iso_8859_1():
    assert interchange().to_bytes() == (
        f"UNA:+.? 'UNB+UNOC:3+{US}:500+{THEM}:500+261005:2330+F1'{MESSAGE.to_edifact()}UNZ+1+F1'"
    ).encode("latin-1")
    assert b"B\xfcro" in interchange().to_bytes()
    assert interchange().filename == f"REQOTE__{US}_{THEM}_20261005_F1.txt"


def test_qualifiers_follow_from_the_ids():
    message = TAKEOVER.sender(GAS_US).receiver(GLN_THEM).build()
    assert f"+{GAS_US}:502+{GLN_THEM}:14+".encode() in interchange(message).to_bytes()


def test_the_test_flag():
    assert b"+F1++++++1'UNH" in interchange(test=True).to_bytes()


def test_several_messages_are_counted():
    messages = (TAKEOVER.message_reference(reference).build() for reference in "ABC")
    assert interchange(messages).to_bytes().endswith(b"UNZ+3+F1'")


def test_references_are_generated():
    first, second = reqote.Interchange(MESSAGE), reqote.Interchange(MESSAGE)
    assert re.fullmatch("[A-Z0-9]{14}", first.reference)
    assert first.reference != second.reference
    assert first.to_bytes() == first.to_bytes()


@pytest.mark.parametrize(
    ("other", "words"),
    [
        (TAKEOVER.sender(GRID), f"sender {GRID}"),
        (TAKEOVER.receiver(GRID), f"receiver {GRID}"),
        (TAKEOVER.version("1.3"), "version 1.3,"),
        (BILLING, "document code Z29"),
        (TAKEOVER.message_reference("M1"), "message reference 'M1'"),
    ],
)
def test_messages_that_may_not_share_a_file(other, words):
    (problem,) = refusal(interchange, [MESSAGE, other.build()]).problems
    assert (problem.rule, problem.field) == ("shared-file", "messages[1]")
    assert words in problem.text


def test_bad_arguments_are_reported_together():
    error = refusal(interchange, TAKEOVER, reference="../f1", created_at=5, test="no")
    assert found(error.problems) == [
        ("wrong-type", "messages[0]"),
        ("reference", "reference"),
        ("wrong-type", "created_at"),
        ("wrong-type", "test"),
    ]
    assert found(refusal(interchange, []).problems) == [("shared-file", "messages")]


def test_blanks_around_the_reference_do_not_matter():
    assert reqote.Interchange(TAKEOVER.build(), reference=" F1 ").reference == "F1"


@pytest.mark.parametrize("reference", ["AB-123", "A+B:C'D?", "../../X", "Ä \\ Ö", "UNZ+1"])
def test_any_legal_reference_reads_back_and_stays_in_its_folder(reference, tmp_path):
    path = interchange(reference=reference).write(tmp_path)
    assert list(tmp_path.iterdir()) == [path]
    assert reqote.read(path).reference == reference
    assert reqote.check(path).problems == ()


@pytest.mark.parametrize("reference", ["ab", "Aß", "Aµ", "A\n", "A" * 15, "€", "Ã¼"])
def test_an_illegal_reference(reference):
    assert found(refusal(interchange, reference=reference).problems) == [("reference", "reference")]


@pytest.mark.parametrize(
    ("builder", "sent_at", "expected"),
    [
        (BILLING.created_at(IN_1_3), IN_AHB_1_2, [("not-in-force", "version")]),
        (BILLING, IN_1_3, [("not-in-force", "version")]),
        (BILLING, "2027-10-01", [("unknown-edition", "created_at")]),
        (BILLING.created_at("2025-09-30T20:00Z").version("1.3c"), "2025-10-01", []),
        # A new handbook matters only to a message that it changes.
        (CHANGE.created_at("2026-09-30T20:00Z"), "2026-10-01", []),
        (WITH_CONTACT, "2026-09-30T21:59Z", []),
        (WITH_CONTACT, "2026-09-30T22:00Z", [("not-in-force", "version")]),
    ],
)
def test_the_date_of_the_file_decides_the_edition(builder, sent_at, expected):
    file = interchange(builder.build(), created_at=sent_at)
    assert found(file.warnings) == expected
    assert found(reqote.check(file.to_bytes()).problems) == expected
    assert found(reqote.read(file.to_bytes()).messages[0].warnings) == expected


def test_a_repeated_document_number_warns():
    file = interchange([MESSAGE, TAKEOVER.message_reference("M2").build()])
    for warnings in (file.warnings, reqote.check(file.to_bytes()).problems):
        assert [(w.rule, w.message_reference) for w in warnings] == [("repeated-id", "M2")]
