"""Measure large batches, hostile files and tracking. It takes a POSIX system and some minutes.

Without arguments all three run; "batches", "hostile" or "tracking" picks some.
"""

import json
import os
import re
import subprocess
import sys
import time
from datetime import date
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


def command(label: str, *arguments: object, status: int = 0) -> None:
    """Run the command in a process of its own, for its peak memory."""
    start = time.perf_counter()
    process = subprocess.Popen(
        [sys.executable, "-m", "reqote_builder", *map(str, arguments)],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    _, ending, usage = os.wait4(process.pid, 0)
    assert os.waitstatus_to_exitcode(ending) == status, label
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"| {label} | {time.perf_counter() - start:.1f} s | {megabytes:.0f} MB |", flush=True)


def write(path: Path, head: str, unit: str, count: int, tail: str = "") -> Path:
    # Piece by piece, since a child's peak memory starts at its parent's.
    with path.open("w", encoding="ascii") as file:
        file.write(head)
        for done in range(0, count, 1000):
            file.write(unit * min(1000, count - done))
        file.write(tail)
    return path


def batches(folder: Path) -> None:
    for count in SIZES:
        table = write(folder / "rows.csv", HEADER, LINE, count)
        listed = write(
            folder / "rows.json",
            "[",
            json.dumps(REQUEST) + ",",
            count - 1,
            json.dumps(REQUEST) + "]",
        )
        command(f"{count:,} CSV rows, a file each", *BUILD, folder / f"each{count}", table)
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


def reruns(folder: Path) -> None:
    """Build ten rows into a folder of 100,000 files: first of today, and then old ones."""
    full, table = folder / f"each{SIZES[-1]}", write(folder / "rows.csv", HEADER, LINE, 10)
    command("10 rows, `--resume`, 100,000 files of today", *BUILD, full, "--resume", table)
    for name in os.listdir(full):  # noqa: PTH208 (paths would swell the memory that a child inherits)
        (full / name).rename(full / re.sub("_[0-9]{8}_", "_20250101_", name))
    command("10 rows, `--resume`, 100,000 old files", *BUILD, full, "--resume", table)


def tracking(folder: Path) -> None:
    for count in SIZES:
        sent, answers = folder / f"sent{count}", folder / f"answers{count}"
        sent.mkdir()
        answers.mkdir()
        for number in range(count):
            location = testing.identifier("market_location", number)
            values = {"use_case": "esa_values", "backend_values": "9991000003056"}
            file = reqote.Interchange(reqote.from_dict(REQUEST | values | {"location": location}))
            (sent / file.filename).write_bytes(file.to_bytes())
            (answers / f"QUOTES{file.filename[6:]}").write_bytes(
                testing.quote(file, f"{number}.90")
            )
        status = ["status", "--sent", sent, "--answers", answers]
        command(f"`status`, {count:,} files with a quote each", *status)
        command(f"`status --json`, {count:,} files with a quote each", *status, "--json")


if __name__ == "__main__":
    parts = {
        "batches": [batches, workbooks, reruns],
        "hostile": [hostile_files],
        "tracking": [tracking],
    }
    for name in sys.argv[1:] or parts:
        with TemporaryDirectory() as directory:
            for measure in parts[name]:
                measure(Path(directory))
