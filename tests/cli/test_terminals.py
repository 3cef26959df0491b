import json
import os
import subprocess
import sys
from unittest.mock import Mock

import pytest

import reqote_builder as reqote
from reqote_builder.cli import output
from tests.support.command import REQOTE
from tests.support.requests import TAKEOVER


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = reqote.Interchange(TAKEOVER.build()).write("sent")
    (tmp_path / "good.answer").write_bytes(reqote.check(path).contrl())


def on_a_terminal(term):
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
    command = [*REQOTE, "match", "good.answer", "--sent", "sent"]
    subprocess.run(
        command, stdout=theirs, stderr=theirs, env=environment | {"TERM": term}, check=True
    )
    shown = b""
    while b"accepted" not in shown:
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    return shown


def test_a_terminal_gets_colour_and_a_progress_bar():
    shown = on_a_terminal("xterm")
    assert b"Indexing  [#" in shown and b"\x1b[32mgood.answer" in shown


def test_a_dumb_terminal_gets_no_escape_codes():
    assert on_a_terminal("dumb").startswith(b"good.answer: CONTRL accepted")


@pytest.mark.parametrize(("has_mode", "takes_it"), [(1, 1), (1, 0), (0, 1)])
def test_a_windows_console_gets_escape_codes_only_if_it_takes_them(has_mode, takes_it, monkeypatch):
    console = Mock(encoding="utf-8")
    kernel = Mock(GetConsoleMode=lambda *_: has_mode, SetConsoleMode=lambda *_: takes_it)
    monkeypatch.delenv("TERM", raising=False)
    monkeypatch.setitem(sys.modules, "msvcrt", Mock(get_osfhandle=lambda _: 7))
    monkeypatch.setattr("ctypes.windll", Mock(kernel32=kernel), raising=False)
    monkeypatch.setattr(output, "sys", Mock(platform="win32", stdout=console))
    monkeypatch.setattr("click.echo", echo := Mock())
    output.result("ok", "green")
    assert ("\x1b" in echo.call_args[0][0]) == bool(has_mode and takes_it)


def test_a_terminal_gets_edifact_as_text_on_a_line_of_its_own():
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    request = json.dumps(TAKEOVER.contact("Büro", phone="+1").build().to_dict()).encode()
    environment = os.environ | {"PYTHONIOENCODING": "utf-8"}
    subprocess.run(
        [*REQOTE, "build", "-"], input=request, stdout=theirs, env=environment, check=True
    )
    os.write(theirs, b"$")
    shown = b""
    while not shown.endswith(b"$"):
        shown += os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)
    assert "Büro".encode() in shown and shown.endswith(b"'\r\n$")
