import csv
import io
import json
from datetime import datetime
from functools import partial
from pathlib import Path

import openpyxl
import pytest

import reqote_builder as reqote
from reqote_builder import testing
from tests.support.answers import PARTIES, answer_file
from tests.support.command import posix_only, run
from tests.support.requests import (
    BILLING,
    CHANGE,
    IN_AHB_1_2,
    MALO,
    MELO,
    OTHER_MALO,
    TAKEOVER,
    THEM,
)

ANSWERS = {
    "QUOTED": lambda sent: testing.quote(sent, "2.50", created_at="2026-10-06"),
    "WAITING": testing.acknowledgement,
    "REFUSED": lambda sent: testing.refusal(sent, "A07", created_at="2026-10-06"),
    "SILENT": None,
}


@pytest.fixture
def folders(tmp_path, monkeypatch):
    monkeypatch.delenv("COLUMNS", raising=False)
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
    assert " ".join(lines[0].split()) == "DOCUMENT TO DO BY LOCATION USE CASE RECEIVER DETAILS"
    text = " ".join(output.decode().split())
    expected = [
        f"SILENT remind 2026-10-06 12:00 {MALO} billing {THEM} APERAK is overdue",
        "REFUSED mend waited 1 day",
        "rejected: start: the period of the requested start is billed already.",
        "QUOTED order 2026-10-16",
        "quoted: 2.50 EUR per piece, 2.50 EUR per day",
        "WAITING wait 2026-10-12",
        "unmatched: IFTSTA rejected, document D1 (not matched, unknown:",
        "empty: the source is empty",
    ]
    assert sorted(expected, key=text.index) == expected
    assert lines[-1] == (
        "Requests: 4 (1 remind, 1 mend, 1 order, 1 wait). Unmatched answers: 1. Unread files: 1."
    )


@pytest.mark.parametrize("columns", [40, 80, 97, 120, 200])
def test_the_table_fits_the_terminal_and_breaks_no_id_or_date(
    columns, folders, tmp_path, monkeypatch
):
    monkeypatch.setenv("COLUMNS", str(columns))
    send, status = folders
    send(TAKEOVER.document_number("N" * 70), lambda sent: testing.rejection(sent, "Z18"))
    send(CHANGE.document_number("Mainz 1"), testing.acknowledgement)
    name = f"QUOTES__{THEM}_{THEM}_20261006_ABCDEFGHIJKLMN.txt"
    (tmp_path / "in" / ("d" * 40)).mkdir()
    (tmp_path / "in" / ("d" * 40) / name).touch()
    output = status()[1].decode()
    assert max(map(len, output.splitlines())) <= max(columns, 80)
    whole = ["N" * 70, "Mainz 1", f"LOC+172+{MELO}", "2027-02-01 00:00", "waited 2 days", name]
    assert [each for each in whole if each not in output] == [] and output.count(THEM) == 6


def test_all_is_well(folders):
    send, status = folders
    assert status()[:2] == (0, b"Requests: 0. Unmatched answers: 0. Unread files: 0.\n")
    send(CHANGE, testing.quote)
    code, output, _ = status()
    assert code == 0 and b"prices as in price sheet PREISBLATT1" in output


def test_json(status):
    found = json.loads(status("--json")[1])
    assert list(found) == ["requests", "unmatched", "unread", "unasked"]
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
    assert list(rows[0]) == [
        *["document", "location", "use case", "receiver", "state", "details", "due", "quote"],
        *["sent", "interchange", "todo", "todo_by", "outcome", "order", "advice", "warnings"],
    ]
    assert [(row["details"], row["todo"], row["todo_by"]) for row in rows[2:4]] == [
        ("'2.50 EUR per piece, 2.50 EUR per day; order by 2026-10-16", "order", "2026-10-16"),
        ("answer due 2026-10-12", "wait", "2026-10-12"),
    ]


def test_excel_takes_no_cell_for_a_formula_a_number_or_a_date(folders):
    send, status = folders
    changed = ["=1+1", "+A1", "-A1", "@SUM(A1)", "007", "1E5", "MAI27", "Dez 2027", "WAHR", "'A"]
    for number in [*changed, "A17", "Mainz 1", 'Ä;"B']:
        send(BILLING.document_number(number))
    numbers = {row["document"] for row in table(status("--csv")[1])}
    assert numbers == {*(f"'{number}" for number in changed), "A17", "Mainz 1", 'Ä;"B'}


@pytest.mark.parametrize(
    "options", [["--at", "morgen"], ["--at", "28.3.2027 02:30"], ["--json", "--csv"]]
)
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
    assert code == 0 and b"sent again in a later file" in output.splitlines()[-3]


def first_words(output):
    return [line.split()[:2] for line in output.decode().splitlines()[1:] if line[:1] in ("A", "-")]


def test_the_nearest_deadline_comes_first_and_ties_go_by_number(folders):
    send, status = folders
    for number, day in {"A4": "06", "A3": "06", "A9": "05"}.items():
        builder = BILLING.location(testing.identifier("market_location", int(number[1])))
        send(builder.document_number(number), partial(testing.quote, created_at=f"2026-10-{day}"))
    send(TAKEOVER.document_number("A1"), partial(testing.quote, created_at="2026-10-05"))
    send(CHANGE.document_number("A2"), testing.quote)
    code, output, _ = status("--at", "2026-10-10")
    assert code == 0 and b"not ordered by 2026-10-08" in output
    orders = [[number, "order"] for number in ("A9", "A3", "A4", "A2")]
    assert first_words(output) == [*orders, ["A1", "lapsed"]]


def test_an_order_and_its_end(folders, tmp_path):
    send, status = folders
    send(CHANGE, lambda sent: testing.quote(sent).replace(MELO.encode(), b"DE0"))
    assert b"but the quote is for the location DE0, not" in status()[1]
    (request,) = reqote.Outbox(tmp_path / "out").track(tmp_path / "in").requests
    order = reqote.accept(request).document_number("O1").created_at("2026-10-05T12:00Z").build()
    order.write(tmp_path / "out")
    answers = {
        b"": (1, "APERAK to order O1 is overdue"),
        testing.acknowledgement(order): (0, "wait waited 2 days"),
        testing.refusal(order, "A05"): (1, "order O1 was rejected: price_sheet:"),
        testing.confirmation(order): (0, "D1 confirmed"),
    }
    for answer, (code, words) in answers.items():
        if answer:
            (tmp_path / "in" / "reply").write_bytes(answer)
        found, output, _ = status()
        assert found == code and words in " ".join(output.decode().split())


def test_open_leaves_out_what_is_finished_in_every_format(status, tmp_path):
    (tmp_path / "closed.txt").write_text("SILENT\nREFUSED\n")
    options = "--closed", "closed.txt", "--open"
    for format in ([], ["--json"], ["--csv"]):
        output = status(*options, *format, "--xlsx", "s.xlsx")[1]
        assert b"QUOTED" in output and b"SILENT" not in output
    sheet = openpyxl.load_workbook(tmp_path / "s.xlsx")["requests"]
    assert [cell.value for cell in sheet["A"]][:4] == ["document", "QUOTED", "WAITING", "D1"]
    assert b"(1 order, 1 wait, 2 closed)" in status(*options)[1]


def as_workbook(*rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        "17\nÄ;1\nB 2".encode(),
        "\ufeff 17 \r\n\r\nA\u0308;1\r\nB 2\xa0\r\n".encode(),
        '\'17;erledigt\r\n"Ä;1";\r\n;;\r\n"B 2"'.encode("cp1252"),
        '="17"\t\rÄ;1\tx\r\tB 2'.encode("utf-16"),
        "Ä;1\nB\xa02\n".encode() + "17 für immer".encode("cp1252"),
        as_workbook([17, "erledigt"], [], ["Ä;1"], [None, "B 2"]),
    ],
    ids=["plain", "editor", "csv", "unicode text", "two encodings", "workbook"],
)
def test_a_list_of_closed_numbers_however_it_is_saved(content, folders, tmp_path):
    send, status = folders
    for number, builder in {"17": BILLING, "Ä;1": TAKEOVER, "B 2": CHANGE}.items():
        send(builder.document_number(number))
    (tmp_path / "closed").write_bytes(content)
    code, output, errors = status("--closed", "closed")
    assert (code, errors) == (0, "") and b"Requests: 3 (3 closed)" in output


def test_a_closed_number_that_no_request_has(folders, tmp_path):
    (tmp_path / "closed").write_text("\nA71\n")
    code, _, errors = folders[1]("--closed", "closed")
    assert (code, errors) == (
        0,
        "closed, line 2: warning: no request has the document number 'A71'.\n",
    )


def test_a_quote_that_came_unasked(folders, tmp_path):
    quote = testing.quote(reqote.Interchange(BILLING.build()), "0.05", created_at="2026-10-06")
    (tmp_path / "in" / "quote").write_bytes(quote.replace(b"RFF+AAV:D1'", b""))
    code, output, _ = folders[1]()
    text = " ".join(output.decode().split())
    assert code == 1 and f"- order 2026-10-16 {MALO} billing {THEM}" in text
    assert "came unasked: accept or decline it; 0.05 EUR per piece" in text
    assert "overdue" in folders[1]("--at", "2026-10-20")[1].decode()
    assert "Look for" not in text + run("match", "in", "--sent", "out", cwd=tmp_path)[1].decode()


def test_the_workbook(folders, tmp_path):
    send, status = folders
    positions = (
        "CUX+2:EUR'LIN+1++0815:Z01'PRI+CAL:0.060::Z03:1:DAY'PRI+CAL:1,250'RNG+Z04+H87:1:4'"
        "LIN+2'IMD++Z09'LIN+3'PRI+CAL:1234567890123456.5'LIN+4'UNS+S'MOA+97:7'"
    )
    head = f"BGM+310+007'DTM+137:202610060800?+00:303'RFF+AAV:=1?+1'{PARTIES}"
    send(
        TAKEOVER.document_number("=1+1"),
        lambda _: answer_file(("QUOTES", head + positions)).encode(),
    )
    send(BILLING.document_number("#N/A"))
    status("--xlsx", "s.xlsx")
    requests, prices = openpyxl.load_workbook(tmp_path / "s.xlsx")
    assert [(cell.value, cell.data_type) for cell in requests["A"][1:]] == [
        ("#N/A", "s"),
        ("=1+1", "s"),
    ]
    assert [cell.value for cell in requests["C"]][1:] == [
        datetime(2026, 10, 6, 12),
        datetime(2026, 10, 9),
    ]
    assert (requests["E2"].value, requests["I3"].value) == (MALO, "007")
    assert [row[6:] for row in prices.values][1:] == [
        ("1", None, "0815", None, 1, 4, 0.06, "EUR", 1, "day", "operation", None),
        ("1", None, "0815", None, 1, 4, *[None] * 5, "unreadable amount '1,250'"),
        ("2", *[None] * 10, "not offered"),
        ("3", *[None] * 5, "1234567890123456.5", "EUR", *[None] * 4),
        ("4", *[None] * 10, "no price found"),
        (*[None] * 11, "7 EUR in total"),
    ]
    assert [(sheet.freeze_panes, sheet.auto_filter.ref) for sheet in (requests, prices)] == [
        ("A2", "A1:N3"),
        ("A2", "A1:R7"),
    ]


def quoted_on(day, price="0.05", **options):
    return partial(testing.quote, price=price, created_at=f"2026-10-{day}T08:00Z", **options)


def test_quoted_twice_and_unasked_and_confirmed_at_the_right_price(folders, tmp_path):
    send, status = folders
    send(BILLING, quoted_on("05"))
    (row,) = reqote.Outbox(tmp_path / "out").track(tmp_path / "in", at=IN_AHB_1_2).requests
    order = reqote.accept(row).document_number("O1").created_at("2026-10-05T12:00Z").build()
    order.write(tmp_path / "out")
    elsewhere = reqote.Interchange(BILLING.location(OTHER_MALO).build())
    answers = [
        testing.confirmation(order, created_at="2026-10-05T13:00Z"),
        quoted_on("06", "0.90")(reqote.Interchange(BILLING.build())),
        quoted_on("06", "0.07", asked=False)(elsewhere),
    ]
    for number, data in enumerate(answers):
        (tmp_path / "in" / str(number)).write_bytes(data)

    code, output, _ = status("--open", "--xlsx", "s.xlsx")
    text = " ".join(output.decode().split())
    expected = [
        f"- order 2026-10-16 {OTHER_MALO}",
        f"D1 confirmed {MALO} billing {THEM} order O1: 0.05 EUR per piece",
        "warning: The MSB sent quote",
        "It says: 0.90 EUR per piece",
        "Requests: 1 (1 confirmed). Unasked quotes: 1 (1 order). Rows with a warning: 1. "
        "Unmatched answers: 0.",
    ]
    assert code == 1 and sorted(expected, key=text.index) == expected
    requests, prices = openpyxl.load_workbook(tmp_path / "s.xlsx")
    assert [cell.value for cell in prices["M"]] == ["amount", 0.07, 0.07, 0.05, 0.05]
    assert "0.90" in requests["N3"].value
    rows = table(status("--csv")[1])
    assert [(row["state"], "0.90" in row["warnings"]) for row in rows] == [
        ("quoted", False),
        ("quoted", True),
    ]

    (unasked,) = json.loads(status("--json")[1])["unasked"]
    key = f"{THEM}/{unasked['quote']['number']}"
    (tmp_path / "closed").write_text(f"D1\n{key}\n")
    code, output, errors = status("--closed", "closed", "--open")
    assert key in unasked["advice"] and (code, errors) == (0, "") and b"D1" not in output


def test_a_lapsed_unasked_quote_is_listed_while_it_sets_the_exit_code(folders, tmp_path):
    quote = quoted_on("05", asked=False)(reqote.Interchange(BILLING.build()))
    (tmp_path / "in" / "quote").write_bytes(quote)
    code, output, _ = folders[1]("--open", "--at", "2026-11-01")
    assert code == 1 and first_words(output) == [["-", "lapsed"]]


@pytest.mark.parametrize(("at", "first"), [("07", "A1"), ("08", "A2"), ("09", "A2")])
def test_a_quote_that_lapses_by_the_next_working_day_stands_first(at, first, folders):
    send, status = folders
    send(BILLING.document_number("A1"))
    send(TAKEOVER.document_number("A2"), quoted_on("06"))  # to order by Friday the 9th
    assert first_words(status("--at", f"2026-10-{at} 10:00")[1])[0][0] == first


def test_strict_counts_a_quote_that_waits_for_us(folders):
    send, status = folders
    send(TAKEOVER, quoted_on("06"))
    assert (status()[0], status("--strict")[0], status("--strict", "--at", "2027-01-01")[0]) == (
        0,
        1,
        0,
    )


@pytest.mark.parametrize(
    "content", [b"notes", as_workbook(["location"], [MALO])], ids=["text", "batch"]
)
def test_the_workbook_replaces_nothing_but_a_status(content, folders, tmp_path):
    (tmp_path / "s.xlsx").write_bytes(content)
    code, _, errors = folders[1]("--xlsx", "s.xlsx")
    assert (code, (tmp_path / "s.xlsx").read_bytes()) == (1, content) and "another name" in errors


def test_a_status_that_became_the_closed_list_or_got_a_sheet_is_kept(folders, tmp_path):
    (tmp_path / "s.xlsx").touch()
    assert [folders[1]("--xlsx", "s.xlsx")[0] for _ in range(2)] == [0, 0]
    assert "the list for --closed" in folders[1]("--xlsx", "s.xlsx", "--closed", "s.xlsx")[2]
    book = openpyxl.load_workbook(tmp_path / "s.xlsx")
    book.create_sheet("my notes")
    book.save(tmp_path / "s.xlsx")
    assert folders[1]("--xlsx", "s.xlsx")[0] == 1


@posix_only
@pytest.mark.parametrize("link", [Path.symlink_to, Path.hardlink_to], ids=["symbolic", "hard"])
def test_the_workbook_keeps_its_mode_and_a_link_to_it(link, folders, tmp_path):
    real = tmp_path / "real.xlsx"
    real.touch()
    real.chmod(0o640)
    link(tmp_path / "s.xlsx", real)
    assert folders[1]("--xlsx", "s.xlsx")[0] == 0 and (tmp_path / "s.xlsx").samefile(real)
    assert real.stat().st_mode & 0o777 == 0o640 and real.read_bytes().startswith(b"PK")


def outcomes(output):
    return {row["document_number"]: row["outcome"] for row in json.loads(output)["requests"]}


@pytest.mark.parametrize(
    "lines",
    ["A1 settled by phone", "A1: replaced by A2", "Dokumentennummer\nA1", "Nr.;Grund\n\nA1;egal"],
    ids=["note", "note with a number", "header", "header of a table"],
)
def test_a_closed_list_may_have_a_header_and_notes(lines, folders, tmp_path):
    send, status = folders
    send(BILLING.document_number("A1"))
    send(TAKEOVER.document_number("A2"))
    (tmp_path / "closed").write_text(lines)
    _, output, errors = status("--closed", "closed", "--json")
    assert (outcomes(output), errors) == ({"A1": "closed", "A2": None}, "")


def test_rows_that_a_filter_hides_close_nothing(folders, tmp_path):
    send, status = folders
    send(BILLING.document_number("A1"))
    send(TAKEOVER.document_number("A2"))
    book = openpyxl.load_workbook(io.BytesIO(as_workbook(["document"], ["A1"], ["A2"])))
    book.active.row_dimensions[3].hidden = True
    book.save(tmp_path / "closed.xlsx")
    _, output, errors = status("--closed", "closed.xlsx", "--json")
    assert outcomes(output) == {"A1": "closed", "A2": None}
    assert errors == "closed.xlsx: Rows that are hidden, and so close nothing: 1.\n"


@pytest.mark.parametrize(
    ("is_resent", "at", "remarks"),
    [(True, "07.10.2026", 1), (True, "07.11.2026", 0), (False, "07.10.2026", 0)],
)
def test_closing_a_number_that_was_sent_again(is_resent, at, remarks, folders, tmp_path):
    send, status = folders
    if is_resent:
        send(BILLING.location(OTHER_MALO), partial(testing.rejection, created_at=IN_AHB_1_2))
    send(BILLING, ANSWERS["QUOTED"])
    (tmp_path / "closed.txt").write_text("D1 wrong location")
    errors = status("--closed", "closed.txt", "--at", at)[2]
    assert errors.count("'D1' was sent more than once") == remarks
