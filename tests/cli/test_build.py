import gzip
import json
import re
import signal
import subprocess

import attrs
import pytest

import reqote_builder as reqote
from tests.support.batches import CSV, EXPECTED, REQUESTS, TEMPLATE, many_rows, messages_in
from tests.support.command import REQOTE, posix_only, run
from tests.support.requests import (
    CHANGE,
    EMPTY_CONFIGURATION,
    ENDPOINT,
    GRID,
    MALO,
    MELO,
    SUPPLIER_CHANGE,
    THEM,
    threshold,
)
from tests.use_cases.mistakes import ERRORS

GERMAN = CSV.replace(",", ";").replace("2027-02-01", "1.2.2027")
GERMAN = GERMAN.replace("2027-07-01", "01.07.2027 00:00").replace("\n", "\r\n")


FORMS = {
    "clean.csv": CSV,
    "windows.csv": GERMAN.encode("cp1252"),
    "mark.CSV": GERMAN.encode("utf-8-sig"),
    "unicode.txt": GERMAN.replace(";", "\t").encode("utf-16"),
    "sep.csv": "sep=|\n" + CSV.replace(",", "|"),
    "title.csv": "[Anfragen], Stand 1.12.;;;\r\n;;;\r\n" + GERMAN,
    "gaps.csv": GERMAN.replace("\r\n", ";\r\n;;;;\r\n \r\n"),
    "headers.csv": CSV.replace("document_number,location", ' Document Number ," LOCATION"'),
    "mac.csv": CSV.replace("\n", "\r").replace("ü", "u\u0308").replace(MALO, f'="{MALO}"'),
    "packed.csv.gz": gzip.compress(CSV.encode()),
    "status.csv": CSV.replace(MALO, f"'{MALO}"),
    "list.json": json.dumps(REQUESTS, indent=2).encode("utf-8-sig"),
    "utf-16.json": json.dumps(REQUESTS, ensure_ascii=False).encode("utf-16"),
    "lines.jsonl": "\r\n\r\n".join(map(json.dumps, REQUESTS)),
    "lines-without-suffix": "\n".join(map(json.dumps, REQUESTS)),
}


@pytest.mark.parametrize("name", FORMS)
def test_every_form_of_a_file_gives_the_same_messages(name, build):
    status, output, _ = build(FORMS[name], name=name)
    assert (status, messages_in(output)) == (0, EXPECTED)


def test_one_request_from_standard_input_is_printed_as_its_exact_file(today):
    status, output, listing = run("build", "-", "--test", stdin=json.dumps(REQUESTS[0]).encode())
    file = reqote.read(output)
    assert (status, file.to_bytes(), file.test) == (0, output, True)
    assert listing == f"row 1: interchange {file.reference} document D1\n"


def test_a_long_json_list_is_read_across_windows(build):
    text = (" " * 3_000_000 + ",\n").join(map(json.dumps, REQUESTS))
    assert messages_in(build(f"[{text}]", name="long.json")[1]) == EXPECTED
    assert "line 3 " in build(f"[{text},\n]", name="long.json")[2]


def test_each_row_becomes_a_file_and_is_listed(build, tmp_path):
    status, output, errors = build(CSV, "--out", "out")
    listed = re.findall(r"row (\d): (\S+) document (\S+)", output.decode())
    assert (status, errors) == (0, "Files written: 2.\n")
    assert [(row, number) for row, _, number in listed] == [("2", "D1"), ("3", "D2")]
    assert [reqote.read(tmp_path / path).messages[0] for _, path, _ in listed] == EXPECTED
    assert len(list((tmp_path / "out").iterdir())) == 2


def test_a_bundle_per_group(build):
    rows = (
        f"receiver,message_reference,start\n{THEM},A,1.2.2027\n{GRID},A,1.2.2027\n{THEM},B,1.2.2027"
    )
    files = map(reqote.read, build(rows, "--bundle")[1].splitlines())
    assert [[message.reference for message in file.messages] for file in files] == [
        ["A", "B"],
        ["A"],
    ]
    assert (
        "message_reference (for row 3): error: 'M1' is taken by row 2" in build(CSV, "--bundle")[2]
    )


def test_lists_flags_and_decimal_commas(build):
    builder = EMPTY_CONFIGURATION.location(MELO).gateway_values(
        "9991000000911",
        endpoint=ENDPOINT,
        self_service=True,
        thresholds=[threshold("1234.5", "0.125")],
    )
    template = builder.build().to_dict()
    template["gateway_values"] |= {"self_service": False, "thresholds": []}
    prefix = "gateway_values.thresholds"
    rows = (
        f"gateway_values.self_service;{prefix}.1.position;{prefix}[2].position;{prefix}.2.upper;"
        f"{prefix}.2.lower\nWAHR;;9991000001274;1.234,5;0,125"
    )
    assert messages_in(build(rows, template=template)[1]) == [builder.build()]
    errors = build(rows.replace("1.234,5", "1.234"), template=template)[2]
    assert f"column {prefix}.2.upper: error: 1.234 is ambiguous" in errors

    template = SUPPLIER_CHANGE.build().to_dict() | {"products": []}
    output = build("products;role\n9991 00000 230 5, 9991000002313;LF", template=template)[1]
    assert messages_in(output) == [SUPPLIER_CHANGE.products("9991000002313").build()]


def test_every_problem_is_reported_and_no_file_appears(build, tmp_path):
    rows = CSV + f"D3,41373559242,02/01/2027,\n\nD1,{MALO},2027-02-01,\x1b[31m\n"
    status, output, errors = build(rows, "--out", "out")
    assert (status, output, (tmp_path / "out").exists()) == (1, b"", False)
    assert [line.split(": ")[0] for line in errors.splitlines()] == [
        "row 4, column start",
        "row 4, column location",
        "row 6, column contact.name",
        "row 6, column document_number",
        "Rows with errors",
    ]
    assert "\x1b" not in errors


def test_waiving(build):
    status, output, errors = build(CSV.replace(MALO, "41373559242"), "--waive", "check-digit")
    assert (status, len(output.splitlines())) == (0, 2)
    assert "row 2, column location: warning:" in errors


BAD = [
    (
        "a.csv",
        "sender;start\n9,90026E+12;1.2.2027",
        "row 2, column sender.*Format the column as text",
    ),
    ("a.csv", "start\n46419", "day count"),
    ("a.csv", "start\n31.10.2027 02:30", "clocks change"),
    ("a.csv", "start;contact.name\n1.2.2027;#NAME?", "spreadsheet's error"),
    ("a.csv", "start;contact.emial\n1.2.2027;x", "'contact.emial' is unknown. Did you mean"),
    ("a.csv", "start;Start\n1.2.2027;", "given twice"),
    ("a.csv", "start,contact.name\n1.2.2027,A, B", "row 2.*column 3 has a value but no header"),
    ("a.csv", 'start;contact.name\n1.2.2027;"A\n1.3.2027;B', "row 2 is no valid CSV"),
    ("a.csv", "Ort;Beginn\n1;2", "no header"),
    ("a.csv", "start\n", "no request"),
    ("a.csv", "", "no request"),
    ("a.csv", b"\xef\xbb\xbfstart\n\xfc", "Save it as UTF-8"),
    ("a.csv", "start\n" + "x" * 2**20 + "x", "line 2 is longer"),
    ("a.csv", many_rows(250_001), "limit of 250,000"),
    ("a.xlsx", b"PK\x03\x04rest", "no whole .xlsx workbook"),
    ("a.xls", b"\xd0\xcf\x11\xe0", "an .xls file.*Save it as .xlsx"),
    ("a.xlsx", b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"), "encrypted workbook"),
    ("a.csv", b"start\n\x81", "not Windows-1252 throughout"),
    ("a.csv.gz", gzip.compress(CSV.encode())[:-9], "gzip file is damaged"),
    ("a.json", '{\n"start": "2027-02-01",\n"location" 1}', "line 3 is no valid JSON"),
    ("a.json", '{"start": "2027-02-01",\n"start": "2027-03-01"}', "'start' stands twice"),
    ("a.json", '{"start": "2027-02-01T00:00"}', "no time zone"),
    ("a.json", "[" * 100_000, "too deep"),
    ("a.json", "[]", "holds no request"),
    ("a.json", "[{}\n{}]", "line 2 .*a comma or ] is missing"),
    ("a.json", "[{}]\n\n{}", "line 3 .*more follows the end"),
    ("a.json", '[{"note": "' + "x" * 5 * 2**20 + '"}]', "longer than 1 MiB"),
    ("a.json", "[null]", "row 1: .*NoneType"),
    ("a.jsonl", '{"start": "2027-02-01"}\n{"start": \n{"start": 1}', "row 2: .*line 2 .*\nrow 3"),
]


@pytest.mark.parametrize(("name", "content", "words"), BAD)
def test_a_bad_file_gets_its_cause_and_cure(name, content, words, build):
    status, output, errors = build(content, name=name)
    assert (status, output) == (1, b"")
    assert re.search(words, errors)


def test_a_template_is_one_object(build):
    status, _, errors = build(CSV, template=[TEMPLATE, TEMPLATE])
    assert (status, errors) == (1, "template.json: a template is one JSON object.\n")


def heed_interrupts():
    """A shell starts its background jobs deaf to them."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)


@posix_only
@pytest.mark.parametrize("stop", [signal.SIGINT, signal.SIGTERM])
def test_an_interrupt_leaves_whole_files_and_lists_them(stop, tmp_path):
    (tmp_path / "rows.csv").write_text(many_rows(2000))
    (tmp_path / "t.json").write_text(json.dumps(TEMPLATE))
    command = [*REQOTE, "build", "rows.csv", "--template", "t.json", "--out", "out"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0}
    with subprocess.Popen(command, cwd=tmp_path, preexec_fn=heed_interrupts, **pipes) as process:
        # The listing is larger than a pipe holds, so the command cannot finish before this.
        first = process.stdout.readline()
        process.send_signal(stop)
        rest, errors = process.communicate()
    listed = {tmp_path / line.split()[2] for line in (first + rest).decode().splitlines()}
    assert listed == set((tmp_path / "out").iterdir())
    assert all(path.read_bytes().endswith(f"{path.stem[-14:]}'".encode()) for path in listed)
    assert process.returncode == 1
    assert f"Interrupted. Files written: {len(listed)} of 2000" in errors.decode()


@posix_only
def test_a_file_that_does_not_fit_leaves_nothing(build, tmp_path):
    import resource

    def small_disk():
        room = len(EXPECTED[0].to_edifact()) + 10  # for the message, but not for its envelope
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))

    rows = CSV[: CSV.index("D2")]
    status, output, errors = build(rows, "--out", "out", preexec_fn=small_disk)
    assert (status, output, list((tmp_path / "out").iterdir())) == (1, b"", [])
    assert "Files written: 0 of 1" in errors


@posix_only
def test_an_interrupt_while_checking_writes_nothing(tmp_path):
    (tmp_path / "rows.csv").write_text("start\n" + "no date\n" * 2000)
    command = [*REQOTE, "build", "rows.csv", "--out", "out"]
    options = {"stderr": subprocess.PIPE, "bufsize": 0, "preexec_fn": heed_interrupts}
    with subprocess.Popen(command, cwd=tmp_path, **options) as process:
        process.stderr.readline()
        process.send_signal(signal.SIGINT)
        errors = process.communicate()[1]
    assert errors.endswith(b"Interrupted. Nothing was written.\n")
    assert (process.returncode, (tmp_path / "out").exists()) == (1, False)


@posix_only
def test_a_disk_that_fills_while_checking_writes_nothing(build):
    import resource

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))

    status, output, errors = build(many_rows(2000), "--out", "out", preexec_fn=small_disk)
    assert (status, output) == (1, b"")
    assert errors.endswith("Nothing was written.\n")


def test_a_long_json_list_is_read_past_any_window(build):
    padded = json.dumps(REQUESTS).replace("}, {", "}," + " " * 5 * 2**20 + "{")
    status, output, _ = build(padded, name="a.json", template={})
    assert (
        status == 0 and [reqote.read(line).messages[0] for line in output.split(b"\n")] == EXPECTED
    )


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.truncate(256 * 2**20 + 1)
    status, _, errors = run("build", tmp_path / "a.csv")
    assert status == 1 and "limit of 256 MiB" in errors


def test_a_json_list_reads_under_the_name_of_json_lines(build):
    _, output, _ = build(json.dumps(REQUESTS, indent=2), name="a.jsonl", template={})
    assert [reqote.read(line).messages[0] for line in output.split(b"\n")] == EXPECTED


def test_deep_json_in_row_and_template(tmp_path):
    (tmp_path / "deep.json").write_text('{"contact":' * 900 + "1" + "}" * 900)
    status, _, errors = run("build", "deep.json", "--template", "deep.json", cwd=tmp_path, env=None)
    assert status == 1 and "use_case" in errors


@pytest.mark.parametrize("encoding", ["cp850", "mac-roman"])
def test_a_guessed_encoding_is_told_once_and_can_be_named(encoding, build):
    rows = "Übersicht\nstart;contact.name\n1.2.2027;Team\n"
    rows += "1.3.2027;Für Großkunden\n1.4.2027;Für Großkunden\n"
    rows = rows.replace("Für", "Alle").encode(encoding)
    (warning,) = [line for line in build(rows)[2].splitlines() if "--encoding" in line]
    garbled = "Großkunden".encode(encoding).decode("cp1252")
    assert warning.startswith("row 4, column contact.name: warning:") and repr(garbled) in warning
    status, output, errors = build(rows, "--encoding", encoding, "--strict")
    assert (status, messages_in(output)[1].request.contact.name) == (0, "Alle Großkunden")
    assert "warning" not in errors


def test_a_guessed_encoding_within_a_list():
    data = CHANGE.build().to_dict() | {"products": ["9991000002305", "9991\xa0000002313"]}
    status, _, errors = run(
        "build", "-", stdin=json.dumps(data, ensure_ascii=False).encode("cp1252")
    )
    assert status == 0 and "products[1]: warning: the file is not UTF-8" in errors


def test_a_guessed_encoding_of_the_template(build, tmp_path):
    (tmp_path / "t.json").write_bytes(json.dumps(REQUESTS[0], ensure_ascii=False).encode("cp1252"))
    call = "build", "-", "--template", "t.json"
    for more, expected in (([], 0), (["--strict"], 1)):
        status, _, errors = run(*call, *more, stdin=b"{}", cwd=tmp_path)
        assert status == expected and "If 'Büro' is wrong, save it as UTF-8" in errors


@pytest.mark.parametrize("cell", ["abc ", " abc", '" abc"'])
def test_blanks_around_a_password_in_a_cell_are_reported(cell, build):
    template = SUPPLIER_CHANGE.build().to_dict()
    status, _, errors = build(f"role;power_of_attorney.password\nLF;{cell}", template=template)
    assert status == 0 and "has blanks around it" in errors


def test_the_edition_is_judged_by_the_date_of_the_file(build):
    old = TEMPLATE | {"created_at": "2025-08-01", "version": None}
    assert "MIG 1.3b is not in force" in build(CSV, template=old)[2]
    assert "not in force" not in build(CSV, template=old | {"version": "1.3c"})[2]


def test_columns_of_ones_own(build):
    rows = CSV.replace("\n", ",Meine Notiz\n", 1).replace("Büro", "Büro,eilt") + ",,,,nur Notiz\n"
    assert "pass --ignore 'Meine Notiz'." in build(rows)[2]
    assert messages_in(build(rows, "--ignore", "meine_notiz")[1]) == EXPECTED
    listed = json.dumps([request | {"id": 7} for request in REQUESTS])
    assert messages_in(build(listed, "--ignore", "id", name="a.json")[1]) == EXPECTED


def test_strict_writes_nothing_for_a_warning(build, tmp_path):
    rows = CSV.replace(MALO, "41373559242")
    status, _, errors = build(rows, "--waive", "check-digit", "--strict", "--out", "out")
    assert (status, (tmp_path / "out").exists()) == (1, False)
    assert "row 2, column location: error:" in errors


def test_a_mistake_of_the_template_is_told_once(build):
    errors = build(many_rows(200), template=TEMPLATE | {"sender": "9900259000003"})[2].splitlines()
    assert errors[0].startswith("template.json, sender (for rows 2, 3, 4 and 197 more): error: 99")
    assert "pass --waive check-digit" in errors[0]
    assert errors[1:] == ["Rows with errors: 200 of 200. Nothing was written."]


def test_after_three_rows_with_the_same_problem_the_rest_is_counted(build):
    errors = build("start\n" + "".join(f"x{number}\n" for number in range(80)))[2].splitlines()
    assert errors[3:-1] == [
        "More rows with the error (time) in start: 77 (rows 5, 6, 7 and 74 more)."
    ]


@pytest.mark.parametrize(("rule", "field", "words", "builder"), ERRORS)
def test_no_advice_speaks_of_python_calls(rule, field, words, builder, build):
    def plain(value):
        if attrs.has(type(value)):
            return attrs.asdict(value)
        return vars(value) if hasattr(value, "__dict__") else str(value)

    data = {"use_case": builder._request_type.use_case, **builder._steps}
    errors = build(json.dumps(data, default=plain), name="a.json", template={})[2]
    assert not re.search(r"\w\(|\w=[ .,]", errors)


def test_advice_for_a_table_speaks_of_columns(build):
    errors = build(f"location\n{MALO}")[2]
    assert "Give 'start' or 'earliest_start' in a column or in the template." in errors


def test_json_has_one_object_per_row(build, tmp_path):
    status, output, _ = build(CSV, "--out", "out", "--json")
    first, second = json.loads(output)
    file = reqote.read(tmp_path / first.pop("file"))
    assert (status, second["row"], file.messages[0]) == (0, 3, EXPECTED[0])
    assert first == {
        "row": 2,
        "outcome": "written",
        "interchange_reference": file.reference,
        "message_reference": "M1",
        "document_number": "D1",
        "problems": [],
    }

    status, output, _ = build(CSV.replace(MALO, "1"), "--out", "out", "--json")
    rows = [(row["outcome"], [p["field"] for p in row["problems"]]) for row in json.loads(output)]
    assert (status, rows) == (1, [("not-written", ["location"]), ("not-written", [])])


@pytest.mark.parametrize(
    "rows",
    ['{"start": "1.2.2027", "Eigene Notiz": 1}', "start,Eigene Notiz\n1.2.2027,1"],
    ids=["JSON", "CSV"],
)
def test_ignoring_heeds_no_letter_case(rows, build):
    assert build(rows, "--ignore", "eigene notiz", name="rows")[0] == 0


def test_of_two_keys_that_differ_in_case_the_exact_one_is_ignored(build):
    output = build('{"start": "1.2.2027", "Start": "bald"}', "--ignore", "Start", name="rows")[1]
    assert len(messages_in(output)) == 1
