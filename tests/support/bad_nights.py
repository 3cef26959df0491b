"""Real processes that send one growing list while everything goes wrong. It needs POSIX.

python -m tests.support.bad_nights [RUNS]
"""

import json
import os
import random
import resource
import signal
import sys
import time
from collections import Counter
from contextlib import suppress
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

import reqote_builder as reqote
from reqote_builder import Record, from_dict, revise, testing
from reqote_builder.cli import main
from tests.support.crashes import visible
from tests.support.requests import THEM, US

SHARED = {
    "use_case": "msb_billing",
    "sender": US,
    "receiver": THEM,
    "contact": {"name": "Technik", "email": "t@example.org"},
    "start": "2098-02-01",
}
TROUBLES = ["none", "killed at a line", "killed at a line", "killed by a timer", "full disk"]
WATCHED = tuple(str(Path(reqote.__file__).with_name(name)) for name in ("files", "sending"))


def wishes(number):
    return [
        SHARED | {"document_number": f"K{n}", "location": testing.identifier("market_location", n)}
        for n in range(number)
    ]


def by_record(folder, number):
    with Record(folder / "sent", gateway=folder / "as4") as record:
        for wish in wishes(number):
            builder = revise(from_dict(wish)).document_number(wish["document_number"])
            for _ in range(2):  # as a script that tries again
                with suppress(OSError):
                    record.write_once(builder)


def by_command(folder, number, *options):
    folders = "--out", folder / "sent", "--gateway", folder / "as4"
    main(["build", *map(str, [folder / f"{number}.json", *folders, *options])])


def by_bundle(folder, number):
    by_command(folder, number, "--bundle")


def at_lines(actions):
    """Do each action when that many lines of the code that writes files have run."""
    lines = count()

    def trace(frame, event, _):
        if not frame.f_code.co_filename.startswith(WATCHED):
            return None
        if event == "line" and (action := actions.get(next(lines))):
            action()
        return trace

    sys.settrace(trace)


def limit_files_to(size):
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, resource.getrlimit(resource.RLIMIT_FSIZE)[1]))


def get_into(trouble, number, chance):
    # Reading the record and judging a wish take some lines for each wish, and writing many more.
    line = chance.randrange(chance.choice([150, 300]) * number + 600)
    if trouble == "killed at a line":
        at_lines({line: lambda: os.kill(os.getpid(), signal.SIGKILL)})
    elif trouble == "killed by a timer":
        signal.signal(signal.SIGALRM, signal.SIG_DFL)  # which ends the process without any clean-up
        signal.setitimer(signal.ITIMER_REAL, chance.uniform(0.001, 0.04))
    elif trouble == "full disk":
        room, before = chance.randrange(300), resource.getrlimit(resource.RLIMIT_FSIZE)[0]
        at_lines({line: lambda: limit_files_to(room), line + 200: lambda: limit_files_to(before)})


def start(run, folder, number, trouble, seed):
    """Return the ID of a new process. Its exit code is 3 for an error that nobody expects."""
    if child := os.fork():
        return child
    status = 3
    try:
        sys.stdout = sys.stderr = Path(os.devnull).open("w")  # noqa: SIM115
        get_into(trouble, number, random.Random(seed))
        run(folder, number)
        status = 0
    except SystemExit as ending:
        status = ending.code
    except BlockingIOError:
        status = 1
    finally:
        os._exit(status)


def take_away(gateway):
    """Do what an AS4 gateway does, and return the document numbers that it has sent."""
    numbers = []
    for path in visible(gateway):
        numbers += (message.document_number for message in reqote.read(path).messages)
        path.unlink()
    return numbers


def wait_for(children, gateway, delivered):
    """Let the AS4 gateway work meanwhile. Return the exit codes."""
    endings = []
    for child in children:
        while not (waited := os.waitpid(child, os.WNOHANG))[0]:
            delivered.update(take_away(gateway))
            time.sleep(0.001)
        endings.append(os.waitstatus_to_exitcode(waited[1]))
    delivered.update(take_away(gateway))
    return endings


def play(seed, folder, nights=8):
    """Assert that every wish reaches the gateway once. Return how the runs have ended."""
    chance, delivered, endings, number = random.Random(seed), Counter(), Counter(), 0
    gateway, runs = folder / "as4", [by_record, by_record, by_command, by_bundle]
    gateway.mkdir()
    (folder / "sent").mkdir()
    for _ in range(nights):
        number += chance.randint(1, 2)
        (folder / f"{number}.json").write_text(json.dumps(wishes(number)))
        children = [
            start(chance.choice(runs), folder, number, chance.choice(TROUBLES), chance.random())
            for _ in range(chance.choice([1, 1, 2]))
        ]
        ended = wait_for(children, gateway, delivered)
        assert 3 not in ended, seed
        endings.update("killed" if code < 0 else "stopped" if code else "done" for code in ended)
        recorded = {path.name for path in visible(folder / "sent")}
        left = (path.name[1:].rsplit(".", 3)[0] for path in gateway.iterdir())
        endings["nights that ended between record and handover"] += not recorded.isdisjoint(left)

    last = start(chance.choice(runs), folder, number, "none", 0)
    assert wait_for([last], gateway, delivered) == [0], seed
    assert delivered == Counter(f"K{n}" for n in range(number)), seed
    assert not list(folder.glob("*/.*")), seed
    return endings + Counter(done=1)


if __name__ == "__main__":
    totals, wanted = Counter(), int(sys.argv[1]) if sys.argv[1:] else 10_000
    for seed in count():
        with TemporaryDirectory() as directory:
            totals += play(seed, Path(directory))
        if totals["killed"] + totals["stopped"] + totals["done"] >= wanted:
            break
    print(f"{seed + 1} games, and in each every wish left once: {dict(totals)}")
