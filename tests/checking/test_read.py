import os

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reqote_builder as reqote
from tests.support.files import changed, errors, file_of
from tests.support.requests import (
    CHANGE,
    CONFIGURATION,
    EMPTY_ESA,
    ESA,
    GLN_THEM,
    GLN_US,
    IN_1_3,
    MALO,
    SUPPLIER_CHANGE,
    TAKEOVER,
    esa_gateway,
    found,
    refusal,
    threshold,
)
from tests.support.strategies import builders

BUILDER = esa_gateway(threshold("20.5", 1)).note("Größe? 1+1: 'zwei' UNA:+.? '")
CLEAN = file_of(BUILDER)
PLAIN = file_of(TAKEOVER.contact("Büro Süd", email="a@b.c"))


def wrapped(data, width, end):
    return end.join(data[start : start + width] for start in range(0, len(data), width))


@given(builders(), st.booleans())
def test_what_was_written_reads_back_the_same(builder, test):
    message = builder.build()
    written = reqote.Interchange(message, test=test, created_at=message.created_at)
    read = reqote.read(written.to_bytes())
    assert read == written
    assert read.to_bytes() == written.to_bytes()
    warnings = read.messages[0].warnings
    assert sorted(found(warnings)) == sorted(found(message.warnings))
    positions = [warning.segment for warning in warnings if warning.segment]
    assert positions == sorted(positions)  # reading orders them by segment, building by rule
    assert reqote.read_message(written.messages[0].to_edifact()) == written.messages[0]


FORMS = [
    ("utf-8", CLEAN.encode("utf-8"), ["encoding"]),
    ("mark", CLEAN.encode("utf-8-sig"), ["encoding"]),
    ("mark in text", "\ufeff" + CLEAN, ["encoding"]),
    ("utf-16", CLEAN.encode("utf-16"), ["encoding"]),
    ("utf-16 without a mark", CLEAN.encode("utf-16-be"), ["encoding"]),
    ("utf-32", CLEAN.encode("utf-32"), ["encoding"]),
    ("wrapped", wrapped(CLEAN, 80, "\r\n"), ["layout"]),
    ("wrapped bytes", wrapped(CLEAN.encode("utf-8"), 1, b"\n"), ["encoding", "layout"]),
    ("old Mac", CLEAN.replace("'UN", "'\rUN"), ["layout"]),
    ("indented", "\n " + CLEAN.replace("'NAD", "' \n\n\tNAD") + " \n", ["layout"]),
    ("no UNA", CLEAN[9:], []),
    ("decimal comma", CLEAN.replace(":+.? '", ":+,? '", 1).replace("20.5", "20,5"), ["notation"]),
    ("needless release", CLEAN.replace("Technik", "Te?chnik"), ["notation"]),
]


@pytest.mark.parametrize(("name", "source", "warnings"), FORMS, ids=[form[0] for form in FORMS])
def test_files_as_people_save_them(name, source, warnings):
    (message,) = reqote.read(source).messages
    assert message == BUILDER.build()
    assert [warning.rule for warning in message.warnings] == warnings
    report = reqote.check(source)
    assert report.ok and report.problems == message.warnings


def test_other_service_characters():
    text = PLAIN.replace("?+", "\0").translate(str.maketrans(":+?'\0", "|*#~+"))
    assert text.startswith("UNA|*.# ~UNB*UNOC|3")
    assert reqote.read(text) == reqote.read(PLAIN)


@pytest.mark.parametrize("name", ["Maß²", "É«", "ä¸"])
def test_western_text_is_not_taken_for_utf_8(name):
    file = file_of(TAKEOVER.contact(name, phone="+1")).encode("latin-1")
    assert reqote.read(file).messages[0].request.contact.name == name


def test_utf_8_does_not_let_foreign_characters_in():
    assert [p.contrl_code for p in errors(changed("Technik", "Łódź").encode())] == ["21"]


def test_a_message_keeps_its_own_segments():
    builder = ESA.note("eins").contact("A", email="a@b.c", phone="+49305550100")
    text = builder.build().to_edifact().replace("eins", "ei:ns")
    text = text.replace("COM+a@b.c:EM'COM+?+49305550100:TE'", "COM+?+49305550100:TE'COM+a@b.c:EM'")
    message = reqote.read_message(text)
    assert (message.to_edifact(), message.warnings) == (text, ())
    assert message.request == builder.build().request


@pytest.mark.parametrize(
    ("text", "rule"),
    [
        (changed("Technik", "Technik "), "not-kept"),
        (changed("+F1'UNH", "+F1++TL'UNH"), "not-kept"),
        (changed("NAD+DP", "NAD+DP+"), "notation"),
        (changed("+F1'UNH", "+F1+++'UNH"), "notation"),
        (changed("UNZ+1+F1", "UNZ+1+F1:"), "notation"),
        (PLAIN.replace("+F1'", "+F1 '"), "not-kept"),
    ],
)
def test_nothing_is_dropped_without_a_word(text, rule):
    assert [warning.rule for warning in reqote.read(text).messages[0].warnings] == [rule]


def test_what_the_wire_does_not_say_is_inferred():
    def reread(builder):
        return reqote.read_message(builder.build().to_edifact()).request

    assert (reread(SUPPLIER_CHANGE).role, reread(CHANGE).role) == ("LF", "NB")
    assert reread(TAKEOVER.sender(GLN_US).receiver(GLN_THEM).sector("gas")).sector == "gas"
    tranche = EMPTY_ESA.tranche(MALO).backend_values("9991000000755")
    assert (reread(tranche).location, reread(tranche.created_at(IN_1_3)).tranche) == (MALO, MALO)


def test_a_path_is_read_and_a_name_gets_a_hint(tmp_path):
    path = reqote.Interchange(BUILDER.build()).write(tmp_path)
    assert reqote.read(path).filename == path.name
    for name in (str(path), "missing.edi"):
        assert "pathlib.Path" in str(refusal(reqote.read, name))
        assert "pathlib.Path" in errors(name)[0].text


@pytest.mark.parametrize(
    ("function", "source", "words"),
    [
        (reqote.read, BUILDER.build().to_edifact(), "read_message()"),
        (reqote.read_message, CLEAN, "read()"),
        (reqote.read_message, BUILDER.build().to_edifact() * 2, "more follows"),
        (reqote.read_message, BUILDER.build().to_edifact()[:-9], "cut off"),
        (reqote.read, b"", "empty"),
        (reqote.read, b"PK\x03\x04'", "no EDIFACT"),
        (reqote.read, b"\xef\xbb\xbf" + CLEAN.encode("latin-1"), "utf-8"),
        (reqote.read, None, "NoneType"),
    ],
)
def test_sources_that_cannot_be_read(function, source, words):
    assert words in str(refusal(function, source))


def test_a_large_file_is_refused_by_its_size(tmp_path):
    path = tmp_path / "large.txt"
    path.touch()
    os.truncate(path, 64 * 2**20 + 1)
    assert found(errors(path)) == [("too-large", "")]
    assert errors(path)[0].text.startswith("large.txt is larger")


@pytest.mark.parametrize("filler", ["+", ":", "x", "??", "'"])
def test_a_million_of_one_character(filler):
    problems = errors(changed("Technik", "A").replace("CTA+IC+:A", "CTA+IC+:" + filler * 10**6))
    assert 1 <= len(problems) <= 1001
    assert max(len(problem.text) for problem in problems) < 300


def survives(data):
    report = reqote.check(data)
    assert all(str(problem).isprintable() or "\xa0" in str(problem) for problem in report.problems)
    try:
        assert report.contrl().startswith(b"UNA")
        assert report.ok == bool(reqote.read(data))
    except reqote.InvalidRequest:
        assert not report.ok
    except reqote.ReqoteError as error:
        assert "there is no CONTRL" in str(error)


@settings(max_examples=400)
@given(st.sampled_from([BUILDER, SUPPLIER_CHANGE, CONFIGURATION]), st.data())
def test_damaged_files_raise_only_our_errors(builder, data):
    text = file_of(builder)
    for _ in range(data.draw(st.integers(1, 3))):
        start, length = data.draw(st.integers(0, len(text))), data.draw(st.integers(0, 30))
        patch = data.draw(st.text("'+:?0A\n\0ÿ", max_size=3) | st.just(text[start // 2 : start]))
        text = text[:start] + patch + text[start + length :]
    survives(text.encode("latin-1"))


@given(st.sampled_from([b"", b"UNA", b"UNB+", b"UNH+", b"\xff\xfe"]), st.binary())
def test_random_bytes_raise_only_our_errors(start, rest):
    survives(start + rest)


@pytest.mark.parametrize("encoding", ["utf-16-le", "utf-16-be"])
def test_utf16_without_a_mark(encoding):
    assert reqote.read(file_of(TAKEOVER).encode(encoding)).messages == (TAKEOVER.build(),)


@pytest.mark.parametrize("character", [chr(code) for code in range(1, 8)])
def test_a_control_character_in_a_file_never_separates(character):
    (problem,) = reqote.check(changed("Technik", f"Tech{character}nik")).problems
    assert (problem.field, problem.contrl_code) == ("contact.name", "21")
