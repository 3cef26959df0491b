import csv
import io
import json

import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.command import run
from tests.support.requests import BILLING, CHANGE, IN_AHB_1_2, MALO, TAKEOVER, THEM

ANSWERS = {
    "QUOTED": lambda sent: testing.quote(sent, "2.50", created_at="2026-10-06"),
    "WAITING": testing.acknowledgement,
    "REFUSED": lambda sent: testing.refusal(sent, "A07"),
    "SILENT": None,
}


@pytest.fixture
def folders(tmp_path):
    (tmp_path / "in").mkdir()
    (tmp_path / "out").mkdir()

    def send(builder, answer=None):
        sent = reqote.Interchange(builder.build(), created_at=IN_AHB_1_2)
        sent.write(tmp_path / "out")
        if answer:
            (tmp_path / "in" / sent.reference).write_bytes(answer(sent))

    def status(*options):
        return run(
            "status",
            "--sent",
            "out",
            "--answers",
            "in",
            "--at",
            "07.10.2026 10:00",
            *options,
            cwd=tmp_path,
        )

    return send, status


@pytest.fixture
def status(folders, tmp_path):
    send, status = folders
    for number, answer in ANSWERS.items():
        send(BILLING.document_number(number), answer)
    (tmp_path / "in" / "empty").touch()
    (tmp_path / "in" / "stray").write_bytes(
        testing.refusal(reqote.Interchange(BILLING.build()), "A01")
    )
    return status


def test_what_needs_action_comes_first_and_the_counts_come_last(status):
    code, output, _ = status()
    lines = output.decode().splitlines()
    assert code == 1 and max(map(len, lines)) <= 120
    assert lines[0].split() == [
        "DOCUMENT",
        "LOCATION",
        "USE",
        "CASE",
        "RECEIVER",
        "STATE",
        "DETAILS",
    ]
    text = " ".join(output.decode().split())
    expected = [
        f"SILENT {MALO} billing {THEM} overdue APERAK was due 2026-10-06 12:00",
        "rejected start: the period of the requested start is billed already.",
        "quoted 2.50 EUR per piece, 2.50 EUR per day; order by 2026-10-16",
        "waiting answer due 2026-10-12",
        "unmatched: IFTSTA rejected, document D1 (not matched, unknown:",
        "empty: the source is empty",
    ]
    assert sorted(expected, key=text.index) == expected
    assert lines[-1] == (
        "Requests: 4 (1 overdue, 1 rejected, 1 quoted, 1 waiting). "
        "Unmatched answers: 1. Unread files: 1."
    )


def test_the_longest_values_fit_120_columns_and_are_not_cut(folders):
    send, status = folders
    send(TAKEOVER.document_number("N" * 70), testing.rejection)
    send(CHANGE, testing.acknowledgement)
    output = status()[1].decode()
    assert max(map(len, output.splitlines())) <= 120
    assert "N" * 70 in output and "[Z10]" in output and "no deadline is known" in output


def test_all_is_well(folders):
    send, status = folders
    assert status()[:2] == (0, b"Requests: 0. Unmatched answers: 0. Unread files: 0.\n")
    send(CHANGE, testing.quote)
    code, output, _ = status()
    assert code == 0 and b"prices as in price sheet PREISBLATT1" in output


def test_json(status):
    found = json.loads(status("--json")[1])
    assert list(found) == ["requests", "unmatched", "unread"]
    assert {each["document_number"]: each["state"] for each in found["requests"]} == {
        "QUOTED": "quoted",
        "WAITING": "waiting",
        "REFUSED": "rejected",
        "SILENT": "overdue",
    }
    assert (found["unmatched"][0]["mismatch"], list(found["unread"][0])) == (
        "unknown",
        ["file", "cause"],
    )


def table(output):
    assert output.startswith(b"\xef\xbb\xbf") and output.endswith(b"\r\n")
    return list(csv.DictReader(io.StringIO(output.decode("utf-8-sig")), delimiter=";"))


def test_csv(status):
    rows = table(status("--csv")[1])
    assert [row["state"] for row in rows] == [
        "overdue",
        "rejected",
        "quoted",
        "waiting",
        "unmatched",
        "unread",
    ]
    assert [rows[0][key] for key in ("document", "location", "receiver", "due")] == [
        "SILENT",
        f"'{MALO}",
        f"'{THEM}",
        "2026-10-06 12:00",
    ]


def test_excel_takes_no_cell_for_a_formula_a_number_or_a_date(folders):
    send, status = folders
    changed = ["=1+1", "+A1", "-A1", "@SUM(A1)", "007", "1E5", "MAI27", "Dez 2027", "WAHR", "'A"]
    for number in [*changed, "A17", "Mainz 1", 'Ä;"B']:
        send(BILLING.document_number(number))
    numbers = {row["document"] for row in table(status("--csv")[1])}
    assert numbers == {*(f"'{number}" for number in changed), "A17", "Mainz 1", 'Ä;"B'}


@pytest.mark.parametrize("options", [["--at", "morgen"], ["--json", "--csv"]])
def test_a_wrong_call(options, folders):
    assert folders[1](*options)[:2] == (2, b"")


@pytest.mark.parametrize(
    ("options", "state"),
    [
        ([], "overdue"),
        (["--at", "2026-10-06T10:00Z"], "waiting"),
        (["--at", "06.10.2026 12:01"], "overdue"),
        (["--at", "2026-10-06"], "waiting"),
    ],
)
def test_the_time_to_judge_by(options, state, folders, tmp_path):
    folders[0](BILLING)
    call = "status", "--sent", "out", "--answers", "in", "--json", *options
    assert json.loads(run(*call, cwd=tmp_path)[1])["requests"][0]["state"] == state


def test_a_request_that_was_sent_again_needs_no_action(folders):
    send, status = folders
    send(BILLING, testing.rejection)
    send(BILLING, testing.quote)
    code, output, _ = status()
    assert code == 0 and b"resent  rejected, and sent again" in output.splitlines()[-3]
