"""Measure large batches, hostile files and a large outbox. Takes a POSIX system and minutes."""

import json
import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory
from timeit import timeit

import reqote_builder as reqote

TEMPLATE = Path(__file__).parent.parent / "examples" / "template.json"
ROW = {"receiver": "9912345000002", "location": "41373559241", "start": "01.02.2027"}
REQUEST = json.loads(TEMPLATE.read_text("utf-8")) | ROW
QUOTE = "UNH+1+QUOTES'RFF+AAV:D1'NAD+MS+9912345000002'NAD+MR+9900259000002'UNT+5+1'"


def numbered(number: int) -> reqote.Message:
    references = {"document_number": f"D{number}", "message_reference": f"M{number}"}
    return reqote.from_dict(REQUEST | references)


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
    header, line = ";".join(ROW) + "\n", ";".join(ROW.values()) + "\n"
    for count in (10_000, 100_000):
        table = write(folder / "rows.csv", header, line, count)
        listed = write(
            folder / "rows.json",
            "[",
            json.dumps(REQUEST) + ",",
            count - 1,
            json.dumps(REQUEST) + "]",
        )
        build = ["build", "--template", TEMPLATE, "--out"]
        command(f"{count:,} CSV rows, a file each", *build, folder / f"each{count}", table)
        command(f"{count:,} CSV rows, `--bundle`", *build, folder / f"{count}", "--bundle", table)
        command(
            f"{count:,} in a JSON list, `--bundle`", *build, folder / "json", "--bundle", listed
        )
        command(f"`check` on a bundle of {count:,}", "check", *(folder / f"{count}").iterdir())
    table = write(folder / "rows.csv", header, line, 1_000_000)
    command("1,000,000 CSV rows, refused", "build", table, status=1)


def hostile_files(folder: Path) -> None:
    text = reqote.Interchange(numbered(1)).to_bytes().decode()
    head, tail = text.split("Abrechnung")
    units = {"one endless segment": "x", "separators": "+", "releases": "?+", "faults": "'X"}
    for name, unit in units.items():
        for megabytes in (6, 60):
            path = write(folder / "file", head, unit, megabytes * 10**6 // len(unit), tail)
            command(f"`check` on {megabytes} MB of {name}", "check", path, status=1)


def matching() -> None:
    for count in (1_000, 100_000):
        files = [reqote.Interchange(numbered(number)).to_bytes() for number in range(count)]
        start = time.perf_counter()
        outbox = reqote.Outbox(files)
        indexing = time.perf_counter() - start
        assert outbox.match(QUOTE)[0].matched
        each = timeit(lambda outbox=outbox: outbox.match(QUOTE), number=5000) / 5000
        print(f"| {count:,} sent files | {indexing:.1f} s | {each * 1e6:.0f} µs |")


if __name__ == "__main__":
    with TemporaryDirectory() as directory:
        batches(Path(directory))
        hostile_files(Path(directory))
    matching()
