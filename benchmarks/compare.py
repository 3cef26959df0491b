"""Time building and checking beside pydifact, makotest and an f-string, and as inputs grow."""

import time
import tracemalloc
import warnings
from collections.abc import Callable, Sequence
from functools import partial
from statistics import median
from timeit import timeit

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


def best_times(task: Callable, arguments: Sequence) -> list[float]:
    """The arguments take turns, so that a busy moment of the machine hits them alike."""
    rounds = [
        [timeit(partial(task, each), "gc.enable()", number=1) for each in arguments]
        for _ in range(9)
    ]
    return [min(times) for times in zip(*rounds, strict=True)]


def peak_memory(task: Callable, argument: object) -> int:
    tracemalloc.start()
    task(argument)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def growth(what: str, write: Callable, inputs: Sequence) -> None:
    sizes = [inputs[: len(inputs) // 10], inputs]
    files = [write(each) for each in sizes]
    assert all(reqote.check(file).ok for file in files)
    for name, task, arguments in (("write", write, sizes), ("check", reqote.check, files)):
        time_1, time_10 = best_times(task, arguments)
        memory_1, memory_10 = (peak_memory(task, each) for each in arguments)
        print(
            f"{name} {len(sizes[0]):,} and {len(inputs):,} {what}: "
            f"{time_1 * 1e3:.0f} and {time_10 * 1e3:.0f} ms ({time_10 / time_1:.1f} times), "
            f"{memory_1 / 1e6:.1f} and {memory_10 / 1e6:.1f} MB ({memory_10 / memory_1:.1f} times)",
            flush=True,
        )


def main() -> None:
    warnings.simplefilter("ignore", MissingImplementationWarning)
    for use_case, writers in WRITERS.items():
        writing, reading = {}, {}
        for seed in range(ROUNDS):
            files = race(writers, c.orders(ORDERS, seed), writing)
            assert all(race(READERS, files, reading))
        report(f"write {use_case}", writing)
        report(f"check {use_case}", reading)
    growth("messages in a file", c.ours_in_one_file, c.orders(10_000, seed=0))
    growth("positions in a 35005", c.ours_35005, c.product_codes(10_000))


if __name__ == "__main__":
    main()
