"""Every code block in the README and the docs runs, and prints what the next block shows."""

import os
import re
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest
from freezegun import freeze_time

from reqote_builder.problems import WAIVABLE, Rule
from tests.support.requests import ROOT
from tests.support.type_checker import type_errors

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
# These two steps need a network, so .ci/run tries them. Here the environment exists already.
SET_UP = re.compile(r"python3 -m venv \.venv && \.venv/bin/pip install [^&]+&& ")


def blocks(page):
    return re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def run_shell(script):
    script = SET_UP.sub("", script).replace(".venv/bin/python", sys.executable)
    script = script.replace("pytest", f"pytest --co {ROOT / 'tests'}")
    path = os.pathsep.join([sysconfig.get_path("scripts"), os.environ["PATH"]])
    done = subprocess.run(
        ["sh", "-ec", script], env=os.environ | {"PATH": path}, capture_output=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout.decode("utf-8", "replace")


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_code_blocks(page, tmp_path, monkeypatch, capsys):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    monkeypatch.chdir(tmp_path)
    names, printed = {}, None
    for language, code in blocks(page):
        if language == "python":
            with freeze_time("2026-12-18 09:00"):
                exec(code, names)
            printed = capsys.readouterr().out
        elif language == "sh":
            printed = run_shell(code)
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


def test_the_table_of_rules_is_complete():
    page = Path(ROOT, "docs", "problems.md").read_text("utf-8")
    rows = dict(re.findall(r"^\| `([a-z-]+)` \|.*\| (yes|no|warning) \|$", page, re.MULTILINE))
    assert list(rows) == list(Rule)
    assert [rule for rule, waivable in rows.items() if waivable == "yes"] == list(WAIVABLE)
