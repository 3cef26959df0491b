"""Measure large batches, hostile files and tracking. It takes a POSIX system and some minutes.

Without arguments all run; "batches", "dry-run", "inbox", "hostile" or "tracking" picks some.
"""

import json
import re
import subprocess
import sys
from datetime import date, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl

import reqote_builder as reqote
from reqote_builder import testing

SIZES = 10_000, 100_000
START = date(2027, 2, 1)
TEMPLATE = Path(__file__).parent.parent / "examples" / "template.json"
BUILD = ["build", "--template", TEMPLATE, "--out"]
ROW = {"receiver": "9912345000002", "location": "41373559241", "start": f"{START:%d.%m.%Y}"}
HEADER, LINE = ";".join(ROW) + "\n", ";".join(ROW.values()) + "\n"
REQUEST = json.loads(TEMPLATE.read_text("utf-8")) | ROW
# A process inherits the peak memory of its parent, so a small one starts the command.
LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
print([status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss])
"""


def command(label: str, *arguments: object, status: int = 0) -> None:
    call = [sys.executable, "-m", "reqote_builder", *map(str, arguments)]
    measured = subprocess.check_output([sys.executable, "-c", LAUNCHER, *call])
    ending, seconds, peak = json.loads(measured)
    assert ending == status, label
    megabytes = peak * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"| {label} | {seconds:.1f} s | {megabytes:.0f} MB |", flush=True)


def write(path: Path, head: str, unit: str, count: int, tail: str = "") -> Path:
    path.write_text(head + unit * count + tail, "ascii")
    return path


def batches(folder: Path) -> None:
    for count in SIZES:
        table = write(folder / "rows.csv", HEADER, LINE, count)
        listed = folder / "rows.json"
        listed.write_text(json.dumps([REQUEST] * count))
        command(f"{count:,} CSV rows, a file each", *BUILD, folder / f"each{count}", table)
        both = folder / f"record{count}", "--gateway", folder / f"gateway{count}"
        command(f"{count:,} CSV rows, a file each, `--gateway`", *BUILD, *both, table)
        command(f"{count:,} CSV rows, `--bundle`", *BUILD, folder / f"{count}", "--bundle", table)
        command(
            f"{count:,} in a JSON list, `--bundle`", *BUILD, folder / "json", "--bundle", listed
        )
        command(f"`check` on a bundle of {count:,}", "check", *(folder / f"{count}").iterdir())
    table = write(folder / "rows.csv", HEADER, LINE, 1_000_000)
    command("1,000,000 CSV rows, refused", "build", table, status=1)


def hostile_files(folder: Path) -> None:
    text = reqote.Interchange(reqote.from_dict(REQUEST)).to_bytes().decode()
    head, tail = text.split("Abrechnung")
    units = {"one endless segment": "x", "separators": "+", "releases": "?+", "faults": "'X"}
    for name, unit in units.items():
        for megabytes in (6, 60):
            path = write(folder / "file", head, unit, megabytes * 10**6 // len(unit), tail)
            command(f"`check` on {megabytes} MB of {name}", "check", path, status=1)


def workbooks(folder: Path) -> None:
    for count in SIZES:
        book = openpyxl.Workbook(write_only=True)
        sheet = book.create_sheet()
        sheet.append(list(ROW))
        for _ in range(count):
            sheet.append([int(ROW["receiver"]), int(ROW["location"]), START])
        book.save(folder / "rows.xlsx")
        build = [*BUILD, folder / f"book{count}", "--bundle", folder / "rows.xlsx"]
        command(f"{count:,} workbook rows, `--bundle`", *build)


def dry_runs(folder: Path) -> None:
    """Each row configures its own location under its own number, with starts over five years."""
    count, header = SIZES[-1], ["document_number", *ROW, "switching_times.definition"]
    rows = [
        [
            f"A{n}",
            ROW["receiver"],
            testing.identifier("controllable_resource", n),
            START + timedelta(n % 1826),
            "NT1",
        ]
        for n in range(count)
    ]
    table, book = folder / "different.csv", openpyxl.Workbook(write_only=True)
    table.write_text("\n".join(";".join(map(str, row)) for row in [header, *rows]))
    sheet = book.create_sheet()
    for row in [header, *rows]:
        sheet.append(row)
    book.save(folder / "different.xlsx")
    for name, path in {"CSV": table, "workbook": folder / "different.xlsx"}.items():
        build = ["build", "--template", TEMPLATE.with_name("grid_operator.json"), path]
        command(f"{count:,} {name} rows, printed", *build)
        command(f"{count:,} {name} rows, `--dry-run`", *build, "--dry-run")


def reruns(folder: Path) -> None:
    full, table = folder / f"each{SIZES[-1]}", write(folder / "rows.csv", HEADER, LINE, 10)
    command("10 rows, `--resume`, into 100,000 files", *BUILD, full, "--resume", table)


def two_folders(folder: Path, name: str) -> tuple[Path, Path]:
    """Make one for what is sent, and one for the answers."""
    sent, answers = folder / name / "sent", folder / name / "answers"
    sent.mkdir(parents=True)
    answers.mkdir()
    return sent, answers


def tracking(folder: Path) -> None:
    for count in SIZES:
        sent, answers = two_folders(folder, f"sent{count}")
        for number in range(count):
            location = testing.identifier("market_location", number)
            values = {"use_case": "esa_values", "backend_values": "9991000003056"}
            file = reqote.Interchange(reqote.from_dict(REQUEST | values | {"location": location}))
            (sent / file.filename).write_bytes(file.to_bytes())
            quote = testing.quote(file, f"{number}.90")
            (answers / f"quote{number}").write_bytes(quote)
            if number % 2:
                order = reqote.accept(reqote.read_answer(quote)[0]).delivery("once").build()
                (sent / order.filename).write_bytes(order.to_bytes())
                (answers / f"reply{number}").write_bytes(testing.confirmation(order))
        status = ["status", "--sent", sent, "--answers", answers]
        command(f"`status`, {count:,} requests", *status)
        command(f"`status --json`, {count:,} requests", *status, "--json")
        command(f"`status --xlsx`, {count:,} requests", *status, "--xlsx", folder / "status.xlsx")


def namesakes(folder: Path) -> None:
    """The worst case for matching: all requests are equal, also in their document number."""
    message = reqote.from_dict(REQUEST | {"document_number": "A1"})
    for count in (1_000, 10_000):
        sent, answers = two_folders(folder, f"same{count}")
        for number in range(count):
            file = reqote.Interchange(message)
            (sent / file.filename).write_bytes(file.to_bytes())
            (answers / f"quote{number}").write_bytes(testing.quote(file, f"{number}.90"))
        status = ["status", "--sent", sent, "--answers", answers]
        command(f"`status`, {count:,} requests under one number", *status, status=1)


def rivals(folder: Path) -> None:
    """The worst case for rivals: one location, each request with another start, half ordered."""
    for count in (1_000, 10_000):
        sent, answers = two_folders(folder, f"rivals{count}")
        for number in range(count):
            start = START + timedelta(days=number)
            file = reqote.Interchange(reqote.from_dict(REQUEST | {"start": start}))
            (sent / file.filename).write_bytes(file.to_bytes())
            (answers / f"quote{number}").write_bytes(quote := testing.quote(file, "0.05"))
            if number % 2:
                order = reqote.accept(reqote.read_answer(quote)[0]).build()
                (sent / order.filename).write_bytes(order.to_bytes())
                (answers / f"reply{number}").write_bytes(testing.confirmation(order))
        status = ["status", "--sent", sent, "--answers", answers]
        command(f"`status`, {count:,} rivals at one location", *status, status=1)


def one_quote_number(folder: Path) -> None:
    """The worst case for linking: the MSB gives all its quotes one number, and each is ordered."""
    for count in (1_000, 10_000):
        sent, answers = two_folders(folder, f"numbered{count}")
        for number in range(count):
            location = testing.identifier("market_location", number)
            file = reqote.Interchange(reqote.from_dict(REQUEST | {"location": location}))
            quote = re.sub(rb"(?<=BGM\+Z29\+)\w+", b"Q1", testing.quote(file, "0.05"))
            order = reqote.accept(reqote.read_answer(quote)[0]).build()
            for each in (file, order):
                (sent / each.filename).write_bytes(each.to_bytes())
            (answers / f"quote{number}").write_bytes(quote)
        status = ["status", "--sent", sent, "--answers", answers]
        command(f"`status`, {count:,} orders for quotes with one number", *status)


def shared_inbox(folder: Path) -> None:
    """Beside one quote lie the files of other programs. Each MSCONS has 100 kB."""
    file = reqote.Interchange(reqote.from_dict(REQUEST))
    file.write(folder / "sent")
    quote, other = testing.quote(file), reqote.Interchange(reqote.from_dict(REQUEST))
    readings = quote.replace(b"QUOTES", b"MSCONS").replace(
        b"UNS", b"QTY+220:0.125'" * 7200 + b"UNS"
    )
    kinds = {
        "MSCONS with market names": (
            readings,
            "MSCONS_TL_9912345000002_9900259000002_20261103_{}.txt",
        ),
        "MSCONS with other names": (readings, "payload{}"),
        "APERAKs of other programs": (testing.acknowledgement(other), "payload{}"),
    }
    for count in SIZES:
        for kind, (content, name) in kinds.items():
            with TemporaryDirectory(dir=folder) as directory:
                inbox = Path(directory)
                (inbox / "quote").write_bytes(quote)
                for number in range(count):  # links save the disk, but ext4 allows only so many
                    path = inbox / name.format(number)
                    if number % 10_000:
                        path.hardlink_to(inbox / name.format(number - number % 10_000))
                    else:
                        path.write_bytes(content)
                status = ["status", "--sent", folder / "sent", "--answers", inbox]
                command(f"`status --shared-inbox`, {count:,} {kind}", *status, "--shared-inbox")


if __name__ == "__main__":
    parts = {
        "batches": [batches, workbooks, reruns],
        "dry-run": [dry_runs],
        "inbox": [shared_inbox],
        "hostile": [hostile_files],
        "tracking": [tracking, namesakes, rivals, one_quote_number],
    }
    for name in sys.argv[1:] or parts:
        with TemporaryDirectory() as directory:
            for measure in parts[name]:
                measure(Path(directory))
