"""Time building and checking beside pydifact, makotest and an f-string."""

import time
import warnings
from collections.abc import Callable, Sequence
from statistics import median

import contenders as c
import makotest
from pydifact.exceptions import MissingImplementationWarning
from pydifact.segmentcollection import Interchange

import reqote_builder as reqote

ROUNDS, ORDERS = 41, 100
WRITERS = {
    "35001": {"ours": c.ours_35001, "pydifact": c.pydifact_35001, "f-string": c.f_string_35001},
    "35004": {"ours": c.ours_35004, "pydifact": c.pydifact_35004, "f-string": c.f_string_35004},
}
# Each says whether it found the file whole and without a fault.
READERS = {
    "ours": lambda file: not reqote.check(file).problems,
    "pydifact": lambda file: Interchange.from_str(file.decode("latin-1")).segments[-1].tag == "UNT",
    "makotest": lambda file: not makotest.validate_edifact(file, "2026-12-01").findings,
}


def race(runners: dict[str, Callable], inputs: Sequence, laps: dict[str, list[float]]) -> list:
    """Run each over the same inputs, note its time per input, and return the common results."""
    results = []
    for name, run in runners.items():
        start = time.perf_counter()
        results.append([run(item) for item in inputs])
        laps.setdefault(name, []).append((time.perf_counter() - start) / len(inputs))
    assert all(result == results[0] for result in results), "the results differ"
    return results[0]


def report(task: str, laps: dict[str, list[float]]) -> None:
    times = ", ".join(f"{name} {median(each) * 1e6:.0f} µs" for name, each in laps.items())
    ratio = median(a / b for a, b in zip(laps["pydifact"], laps["ours"], strict=True))
    print(f"{task}: {times}; {ratio:.2f} times as fast as pydifact", flush=True)


def main() -> None:
    warnings.simplefilter("ignore", MissingImplementationWarning)
    for use_case, writers in WRITERS.items():
        writing, reading = {}, {}
        for seed in range(ROUNDS):
            files = race(writers, c.orders(ORDERS, seed), writing)
            assert all(race(READERS, files, reading))
        report(f"write {use_case}", writing)
        report(f"check {use_case}", reading)


if __name__ == "__main__":
    main()
