"""Time `Record.write_once` beside a plain write, and a night with nothing to send beside `track`.

    python benchmarks/sending.py

It takes a POSIX system and about two minutes.
"""

import resource
import subprocess
import sys
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

import reqote_builder as reqote
from reqote_builder import testing

LARGE, WRITES, NIGHTS = 10_000, 500, 5
BILLING = (
    reqote.msb_billing()
    .sender("9900259000002")
    .receiver("9912345000002")
    .contact("Abrechnung", email="abrechnung@example.com")
    .start("2027-02-01")
)


def wish(number: int) -> reqote.Builder:
    location = testing.identifier("market_location", number)
    return BILLING.document_number(f"K{number}").location(location)


def make_record(folder: Path, size: int) -> None:
    for name in ("sent", "as4", "plain", "plain as4"):
        (folder / name).mkdir(parents=True)
    for number in range(size):
        file = reqote.Interchange(wish(number).build())
        for name in ("sent", "plain"):
            (folder / name / file.filename).write_bytes(file.to_bytes())


def writes(folder: Path, size: int) -> None:
    """The two take turns, so that the disk treats them alike."""
    plain, once = [], []
    with reqote.Record(folder / "sent", gateway=folder / "as4") as record:
        for builder in map(wish, range(size, size + WRITES)):
            start = perf_counter()
            reqote.Interchange(builder.build()).write(
                folder / "plain", gateway=folder / "plain as4"
            )
            middle = perf_counter()
            assert record.write_once(builder).written
            plain.append(middle - start)
            once.append(perf_counter() - middle)
    times = f"{median(once) * 1e3:.2f} ms | {median(plain) * 1e3:.2f} ms"
    print(f"| Writing into a record of {size:,} | {times} | {median(once) / median(plain):.2f} |")


def night(folder: Path) -> None:
    with reqote.Record(folder / "sent", gateway=folder / "as4") as record:
        assert not any(record.write_once(wish(number)).written for number in range(LARGE))


def track(folder: Path) -> None:
    assert len(reqote.Outbox(folder / "sent").track([]).requests) == LARGE


def in_a_new_process(task: str, folder: Path) -> tuple[float, float]:
    """Return the seconds without start-up, and the peak resident megabytes."""
    printed = subprocess.check_output([sys.executable, __file__, task, folder])
    seconds, peak = map(float, printed.split())
    return seconds, peak * (1 if sys.platform == "darwin" else 1024) / 1e6


def nights(folder: Path) -> None:
    runs = [[in_a_new_process(task, folder) for task in ("night", "track")] for _ in range(NIGHTS)]
    ours, theirs = (median(run[index][0] for run in runs) for index in (0, 1))
    peak = max(run[0][1] for run in runs)
    times = f"{ours:.1f} s, {peak:.0f} MB | {theirs:.1f} s"
    print(f"| A night that skips {LARGE:,} | {times} | {ours / theirs:.2f} |")


if __name__ == "__main__" and sys.argv[1:]:
    began = perf_counter()
    {"night": night, "track": track}[sys.argv[1]](Path(sys.argv[2]))
    print(perf_counter() - began, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss)
elif __name__ == "__main__":
    with TemporaryDirectory() as directory:
        empty, large = Path(directory, "empty"), Path(directory, "large")
        make_record(empty, 0)
        make_record(large, LARGE)
        nights(large)
        writes(empty, 0)
        writes(large, LARGE)
