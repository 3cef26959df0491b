import makotest
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import reqote_builder as reqote
from reqote_builder.answers.contrl import CONTRL_TEXTS
from reqote_builder.edifact.error_codes import ErrorCode
from tests.checking.damaged_files import SYNTAX
from tests.support.answers import PARTIES, UCI, UCM, answer_file, aperak, as_test, contrl, quote
from tests.support.files import changed, file_of
from tests.support.requests import (
    BILLING,
    GRID,
    MELO,
    SUPPLIER_CHANGE,
    TAKEOVER,
    THEM,
    US,
    esa_gateway,
    threshold,
)

SECOND = TAKEOVER.message_reference("M2").document_number("D2")
SENT = file_of(TAKEOVER, SECOND)
OUTBOX = reqote.Outbox([file_of(TAKEOVER.document_number("D9"), reference="F9"), SENT])


def outcome(answers):
    return [(a.document_number, a.status, a.matched, [r.code for r in a.reasons]) for a in answers]


def references(answer):
    return answer.interchange_reference, answer.message_reference, answer.document_number


def test_a_contrl_accepts_every_message_of_the_file():
    answers = OUTBOX.match(reqote.check(SENT).contrl(version="2.0a"))
    assert outcome(answers) == [("D1", "accepted", True, []), ("D2", "accepted", True, [])]
    assert references(answers[1]) == ("F1", "M2", "D2")
    assert (answers[0].kind, answers[0].sender, answers[0].receiver) == ("CONTRL", THEM, US)


def test_a_rejection_is_traced_and_voids_the_innocent():
    guilty, innocent = OUTBOX.match(contrl(f"{UCM}'UCS+11'UCD+12+3:1'UCS+8+13"))
    assert [str(reason) for reason in guilty.reasons] == [
        f"location: invalid value in segment 11, LOC+172+{MELO} (element 3:1)",
        "contact.email: something required is missing after segment 8, COM+t@example.org:EM",
    ]
    assert guilty.reasons[0].segment == f"LOC+172+{MELO}"
    assert (innocent.status, innocent.document_number) == ("rejected", "D2")
    assert "fault in message 'M1'" in innocent.reasons[0].text


@pytest.mark.parametrize(
    ("text", "code", "words"),
    [
        (f"{UCI}4+29+UNZ+2", "29", "wrong count in UNZ (element 2)"),
        (f"{UCI}4+77", "77", "unknown code '77'"),
        (f"{UCI}4", "4", "without an error code"),
        (f"{UCI}5", "5", "action code '5' is unknown"),
        (f"{UCM}+29+UNT+2", "29", "segment 14, UNT+14+M1"),
        (f"{UCM}'UCS+99+15", "15", "out of place in segment 99"),
        (f"{UCM}'UCS+x'UCD+12+y", "12", "invalid value"),
        (UCM, "4", "message was rejected without"),
    ],
)
def test_each_level_of_a_contrl(text, code, words):
    answer, other = OUTBOX.match(contrl(text))
    (reason,) = answer.reasons
    assert (answer.status, other.status, reason.code) == ("rejected", "rejected", code)
    assert words in reason.text


def test_every_contrl_code_has_its_own_text():
    assert set(CONTRL_TEXTS) == set(ErrorCode)
    assert len(set(CONTRL_TEXTS.values())) == len(ErrorCode) == 22


@pytest.mark.parametrize(
    ("builder", "place", "field"),
    [
        (TAKEOVER, "1'UCD+12+3:5", "version"),
        (TAKEOVER, "4'UCD+12+2:2", "start"),
        (TAKEOVER, "13+15", None),
        (SUPPLIER_CHANGE, "4+15", "window.start"),
        (SUPPLIER_CHANGE, "6'UCD+39+4:1", "power_of_attorney.password"),
        (SUPPLIER_CHANGE, "15'UCD+12+2:1", "customer.mobile"),
        (SUPPLIER_CHANGE, "17'UCD+12+3:1", "products"),
        (esa_gateway(threshold()), "14'UCD+12+5:2", "gateway_values.endpoint.ipv6_uri"),
        (esa_gateway(threshold()), "17'UCD+12+4:5", "gateway_values.thresholds.lower"),
    ],
)
def test_a_place_leads_to_its_step(builder, place, field):
    sent = reqote.Interchange(builder.build(), reference="F1")
    (answer,) = reqote.Outbox([sent]).match(contrl(f"{UCM}'UCS+{place}"))
    assert answer.reasons[0].field == field
    assert "s3cr3t" not in repr(answer)


@pytest.mark.parametrize("sent", [t for v, t in SYNTAX if "UCS" in v])
def test_our_own_contrl_leads_back_to_the_fault_in_an_invalid_file(sent):
    report = reqote.check(sent)
    (answer,) = reqote.Outbox([sent]).match(report.contrl())
    problem = report.problems[0]
    assert (answer.matched, answer.reasons[0].code) == (True, problem.contrl_code)
    assert f"segment {problem.segment}, " in answer.reasons[0].text


def test_a_contrl_about_an_unknown_message_still_voids_the_file():
    assert outcome(OUTBOX.match(contrl(UCM.replace("M1", "M7") + "+26+UNH"))) == [
        ("D1", "rejected", True, ["4"]),
        ("D2", "rejected", True, ["4"]),
        (None, "rejected", False, ["26"]),
    ]


def test_an_aperak_accepts():
    (answer,) = OUTBOX.match(aperak("", "312", "RFF+ACE:F1'RFF+AGO:D2'"))
    assert (answer.status, references(answer)) == ("accepted", ("F1", "M2", "D2"))


def test_an_aperak_with_several_errors_about_several_requests():
    answers = OUTBOX.match(
        aperak(
            f"ERC+Z10'FTX+ABO+++{MELO}'RFF+AGO:D1'FTX+AAO+++unbekannt'"
            "ERC+Z99'RFF+AGO:D2'"
            "ERC+Z41'RFF+ACW:M1'FTX+Z02+++Datum:DTM?+76?:202701312300???+00?:303'"
        )
    )
    assert outcome(answers) == [
        ("D1", "rejected", True, ["Z10", "Z41"]),
        ("D2", "rejected", True, ["Z99"]),
    ]
    by_value, by_place = answers[0].reasons
    assert (by_value.field, by_value.value) == ("location", MELO)
    assert "does not know the ID" in by_value.text and "unbekannt" in by_value.text
    assert (by_place.field, by_place.segment) == ("start", "DTM+76:202701312300?+00:303")


def test_a_value_that_stands_twice_is_not_traced():
    (answer,) = OUTBOX.match(aperak("ERC+Z39'FTX+ABO+++293'RFF+AGO:D1'"))
    assert (answer.reasons[0].segment, answer.reasons[0].field) == (None, None)


def test_an_echoed_password_is_hidden():
    outbox = reqote.Outbox([file_of(SUPPLIER_CHANGE)])
    (answer,) = outbox.match(aperak("ERC+Z35'FTX+ABO+++s3cr3t'FTX+AAO+++s3cr3t ist falsch'"))
    assert answer.reasons[0].field == "power_of_attorney.password"
    assert "s3cr3t" not in repr(answer)


def test_quotes_name_the_request_and_themselves():
    answers = OUTBOX.match(answer_file(quote("D2", "Q2"), quote("D9", "Q9"), quote("", "Q0")))
    assert [(a.status, a.quote_number, a.matched, references(a)) for a in answers] == [
        ("quoted", "Q2", True, ("F1", "M2", "D2")),
        ("quoted", "Q9", True, ("F9", "M1", "D9")),
        ("quoted", "Q0", False, (None, None, None)),
    ]


def test_an_iftsta_with_several_cases():
    cases = (
        "CNI+1'STS+Z20+Z32+A99:E_0531'RFF+Z13:21033'RFF+AAV:D2'GID+1'FTX+ACB+++Kein :iMS'"
        "CNI+2'STS+Z01+Z13'RFF+Z13:21000'RFF+AAV:D1'"
        "CNI+3'STS+Z20+Z32+A01:E_1'RFF+Z13:21033'RFF+AAV:D1'"
        "STS+Z20+Z32+A02:E_1'RFF+Z13:21033'RFF+AAV:D9'"
    )
    answers = OUTBOX.match(answer_file(("IFTSTA", f"BGM+Z09+I'{PARTIES}{cases}")))
    assert outcome(answers) == [
        ("D2", "rejected", True, ["A99"]),
        ("D1", "rejected", True, ["A01"]),
        ("D9", "rejected", True, ["A02"]),
    ]
    assert answers[0].reasons[0].decision_tree == "E_0531"
    assert answers[0].reasons[0].text.endswith("in its own words (Kein iMS)")


@pytest.mark.parametrize(
    ("mismatch", "received"),
    [
        ("unknown", answer_file(quote("D7"))),
        ("unknown", answer_file(quote("d1"))),
        ("unknown", answer_file(quote(parties=PARTIES.replace(THEM, GRID)), sender=GRID)),
        ("parties", answer_file(quote(), sender=GRID)),
        ("parties", answer_file(quote(parties=f"NAD+MS+{US}'NAD+MR+{THEM}'"))),
        ("parties", contrl(f"{UCI}7", sender=GRID)),
        ("unknown", contrl(f"{UCI}7".replace("F1", "F2"))),
        ("ambiguous", aperak("ERC+Z10'")),
        ("unknown", aperak("ERC+Z10'RFF+AGO:D9'")),
        ("unknown", aperak("ERC+Z10'RFF+AGO:D1'RFF+ACW:M2'")),
        ("test", as_test(answer_file(quote()))),
        ("test", as_test(contrl(f"{UCI}7"))),
        ("use-case", answer_file(quote()).replace("15001", "15004")),
        ("use-case", answer_file(quote()).replace("15001", "?").replace("+310+", "+Z74+")),
    ],
    ids=[
        *["other number", "other case", "other MSB", "envelope differs", "partners swapped"],
        *[
            "CONTRL's envelope differs",
            "other file",
            "names only the bundle",
            "other file's number",
        ],
        *["references disagree", "test quote", "test CONTRL", "other use case", "that by BGM"],
    ],
)
def test_nothing_is_guessed(mismatch, received):
    assert [(a.matched, a.mismatch) for a in OUTBOX.match(received)] == [(False, mismatch)]


def test_a_test_and_a_live_request_with_one_number_each_get_their_own_answer():
    test, live = file_of(TAKEOVER, reference="T", test=True), answer_file(quote())
    outbox = reqote.Outbox([SENT, test])
    answers = [
        *outbox.match(live),
        *outbox.match(as_test(live)),
        *reqote.Outbox([test]).match(live),
    ]
    assert [(a.interchange_reference, a.test) for a in answers] == [
        ("F1", False),
        ("T", True),
        ("T", False),
    ]


def test_two_requests_with_one_number_are_ambiguous_but_a_copy_is_not():
    received = answer_file(quote())
    assert not reqote.Outbox([SENT, file_of(TAKEOVER, reference="F2")]).match(received)[0].matched
    assert (
        reqote.Outbox([SENT, SENT.encode("utf-16"), b"Notiz", b"\xff\xfe?"])
        .match(received)[0]
        .matched
    )
    assert not reqote.Outbox([SENT, file_of(BILLING)]).match(contrl(f"{UCI}7"))[0].matched


def test_wrong_check_digits_do_not_matter():
    sent, received = (text.replace(THEM, "9900000000001") for text in (SENT, answer_file(quote())))
    assert reqote.Outbox([sent]).match(received)[0].matched


def test_an_answer_alone_gives_what_it_names():
    (answer,) = reqote.read_answer(contrl(f"{UCM}'UCS+11'UCD+12+3:1"))
    assert (references(answer), answer.matched) == (("F1", "M1", None), False)
    assert str(answer.reasons[0]) == "invalid value in segment 11 (element 3:1)"


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (SENT, "'REQOTE' is no answer"),
        (b"", "no EDIFACT"),
        (answer_file(quote())[:-30], "cut off"),
        (answer_file(quote()).removesuffix("UNZ+1+A1'"), "cut off"),
        (answer_file(("CONTRL", "")), "no UCI"),
        ("answers/today.edi", "pathlib.Path"),
    ],
)
def test_what_is_no_answer(source, words):
    with pytest.raises(reqote.ReqoteError, match=words):
        reqote.read_answer(source)


def test_answers_written_by_makotest():
    # Its APERAK gives the message reference for all three references, and its IFTSTA makes one up.
    request = TAKEOVER.message_reference("REF21033").document_number("REF21033")
    sent, on = file_of(request, reference="REF21033").encode("latin-1"), {"on": "2026-10-05"}
    messages = {
        ("CONTRL", "accepted"): makotest.build_contrl_for(sent, **on),
        ("CONTRL", "rejected"): makotest.build_contrl_for(sent, accept=False, **on),
        ("APERAK", "accepted"): makotest.build_aperak_for(sent, **on),
        ("APERAK", "rejected"): makotest.build_aperak_for(sent, error_code="Z10", **on),
        ("QUOTES", "quoted"): makotest.build_quotes(
            15001, THEM, US, references=[("AAV", "REF21033")], **on
        ),
        ("IFTSTA", "rejected"): makotest.build_iftsta(21033, THEM, US, status=("Z20", "Z32"), **on),
    }
    for expected, message in messages.items():
        for received in (message, makotest.build_interchange(THEM, US, "A1", [message], **on)):
            (answer,) = reqote.Outbox([sent]).match(received)
            assert (answer.kind, answer.status, answer.matched) == (*expected, True)


@settings(max_examples=300)
@given(
    st.sampled_from([contrl(f"{UCM}'UCS+11'UCD+12+3:1"), aperak("ERC+Z10'FTX+Z02+++A:LOC?+172'")]),
    st.integers(0, 250),
    st.text("'+:?0-1²", max_size=4),
    st.integers(0, 9),
)
def test_damaged_answers_raise_only_our_errors(text, start, patch, length):
    outbox = reqote.Outbox([changed("LIN+1", "LIN+1'X")])
    try:
        answers = outbox.match(text[:start] + patch + text[start + length :])
    except reqote.ReqoteError as error:
        assert str(error)
    else:
        assert all(reason.text for answer in answers for reason in answer.reasons)


@pytest.mark.parametrize(
    ("report", "text"),
    [
        ("+29+UNT", "wrong count in UNT"),
        ("'UCS+5", "unnamed fault in segment 5"),
        ("'UCM+M2+REQOTE+7", "the message was rejected without an error code"),
    ],
)
def test_a_contrl_with_little_to_say(report, text):
    (answer,) = reqote.read_answer(contrl(UCM + report))
    assert (answer.message_reference, [str(reason) for reason in answer.reasons]) == ("M1", [text])


def test_a_sent_message_of_an_unknown_version_has_segments_but_no_steps():
    outbox = reqote.Outbox([b"\xff\xfeU", file_of(TAKEOVER).replace("UN:1.3c", "UN:9.9")])
    ((reason,),) = [answer.reasons for answer in outbox.match(contrl(UCM + "'UCS+11+15"))]
    assert (reason.segment, reason.field) == (f"LOC+172+{MELO}", None)
