"""Every code block in the README and the docs runs, and prints what the next block shows."""

import os
import re
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

import pytest
from freezegun import freeze_time

from reqote_builder.problems import WAIVABLE, Rule
from tests.support.command import REQOTE
from tests.support.requests import ROOT
from tests.support.type_checker import type_errors

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These two steps need a network, so .ci/run tries them. Here the environment exists already.
SET_UP = re.compile(r"(python3|py) -m venv \.venv && \.venv\S+pip install [^&]+&& ")
# The whole suite is running already, so one file shows that the README's test command works.
ONE_TEST_FILE = ROOT / "tests" / "market" / "test_working_days.py"
IN_THE_VENV = re.compile(r"\.venv(/bin/|\\Scripts\\)")
NOW = "2026-12-18 09:00"
RUN_AT_THAT_TIME = (
    "import freezegun, runpy, sys; del sys.argv[0]; "
    f"freezegun.freeze_time({NOW!r}).start(); runpy.run_path(sys.argv[0], run_name='__main__')"
)
REQOTE_AT_THAT_TIME = (
    "import freezegun; from reqote_builder.cli import main; "
    f"freezegun.freeze_time({NOW!r}).start(); main()"
)


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def as_commands(script):
    """Return the lines of a shell block, in one form for all systems."""
    return IN_THE_VENV.sub("", SET_UP.sub("", script)).replace("\\", "/").splitlines()


def run_shell(commands, plugins):
    """Run each line by itself, so that no particular shell is needed."""
    printed = ""
    for line in commands:
        command, _, target = line.partition(" > ")
        command = command if find_spec("xdist") else command.replace(" -n auto", "")
        options = "".join(f" -p {plugin}" for plugin in plugins)
        words = command.replace("pytest", f"pytest TESTS{options}").split()
        settings = dict([words.pop(0).split("=")] if "=" in words[0] else [])
        program = {"python": [sys.executable], "reqote": REQOTE}[words[0]]
        if words[1:2] and words[1].endswith(".py"):
            program = [*program, "-c", RUN_AT_THAT_TIME]
        elif words[1:2] == ["build"]:  # it says how far away each day is, and warns of the past
            program = [sys.executable, "-c", REQOTE_AT_THAT_TIME]
        arguments = [str(ONE_TEST_FILE) if word == "TESTS" else word for word in words[1:]]
        environment = os.environ | {"COLUMNS": "120"} | settings
        done = subprocess.run(
            [*program, *arguments], env=environment, capture_output=True, check=False
        )
        has_work_left = "status" in words and "--strict" in words
        assert done.returncode == int(has_work_left) and b"Traceback" not in done.stderr, (
            done.stderr
        )
        if target:
            Path(target).write_bytes(done.stdout)
        else:
            printed += done.stdout.decode("utf-8", "replace")
    return printed


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_code_blocks(page, tmp_path, monkeypatch, capsys, pytestconfig):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names, printed, done = {}, None, []
    for language, code in blocks(page):
        if language == "python":
            with freeze_time(NOW):
                exec(code, names)
            printed = capsys.readouterr().out
        elif language == "sh":
            printed = run_shell(as_commands(code), pytestconfig.getoption("plugins"))
            done += as_commands(code)
        elif language == "bat":  # in that one form, these are commands that have just run
            assert set(as_commands(code)) <= set(done)
        else:
            assert language == "text" and printed is not None, "an output without its code"
            assert "".join(code.split()) == "".join(printed.split()), printed
            printed = None


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for name, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), (name, anchor)


def test_python_blocks_pass_a_strict_type_check(tmp_path):
    for page in PAGES:
        program = "\n".join(code for language, code in blocks(page) if language == "python")
        (tmp_path / f"page_{page.stem.replace('-', '_')}.py").write_text(program, "utf-8")
    assert type_errors(tmp_path, *(ROOT / "examples").glob("*.py")) == ""


def test_windows_has_the_same_two_commands():
    commands = {"sh": "", "bat": ""}
    for language, code in blocks(ROOT / "README.md"):
        if SET_UP.match(code):
            commands[language] += code
    as_posix = (
        commands["bat"].replace("\\", "/").replace("Scripts", "bin").replace("py -m", "python3 -m")
    )
    assert as_posix == commands["sh"] != ""


def test_the_table_of_rules_is_complete():
    page = Path(ROOT, "docs", "problems.md").read_text("utf-8")
    rows = dict(re.findall(r"^\| `([a-z-]+)` \|.*\| (yes|no|warning) \|$", page, re.MULTILINE))
    assert list(rows) == list(Rule)
    assert [rule for rule, waivable in rows.items() if waivable == "yes"] == list(WAIVABLE)
