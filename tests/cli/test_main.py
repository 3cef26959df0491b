"""What holds for every command."""

import os
import subprocess
import sys
from importlib.metadata import version

import pytest

from tests.support.command import REQOTE, run

pytestmark = pytest.mark.usefixtures("in_filled_folder")


@pytest.mark.parametrize(
    "call",
    [
        "nope",
        "build",
        "check missing",
        "build - --resume",
        "build - --json",
        "build - --gateway as4",
        "build - --out sent --answers sent",
        "build - --encoding nope",
        "match good.answer",
        "show - --waive x",
        "build - --template -",
    ],
)
def test_a_wrong_call_exits_with_2(call):
    assert run(*call.split())[:2] == (2, b"")


@pytest.mark.parametrize(
    "command", ["", "build", "check", "show", "match", "status", "products", "schema", "template"]
)
def test_help_has_an_example(command):
    status, output, _ = run(*command.split(), "-h")
    assert status == 0 and b"Example:" in output


def test_version_and_running_as_a_module():
    output = subprocess.check_output(
        [sys.executable, "-m", "reqote_builder", "--version"], text=True
    )
    assert output == f"reqote, version {version('reqote-builder')}\n"


def test_a_reader_that_leaves_early_is_no_error_to_report():
    reading, writing = os.pipe()
    os.close(reading)
    done = subprocess.run(
        [*REQOTE, "products"], stdout=writing, stderr=subprocess.PIPE, check=False
    )
    os.close(writing)
    assert done.stderr == b""
