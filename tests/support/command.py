"""Running the `reqote` command."""

import io
import shutil
import signal
import subprocess
import sys
import sysconfig
from contextlib import chdir, redirect_stderr, redirect_stdout
from unittest.mock import patch

import pytest

from reqote_builder.cli import main

# Where the package was installed without its script, the module stands in.
_SCRIPT = shutil.which("reqote", path=sysconfig.get_path("scripts"))
REQOTE = [_SCRIPT] if _SCRIPT else [sys.executable, "-m", "reqote_builder"]

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals and limits")


def run(*arguments, stdin=b"", cwd=".", **process):
    """Return the exit code, standard output as bytes, and standard error as text.

    The command runs in this process, which is quicker, unless there are options for a new one.
    """
    arguments = list(map(str, arguments))
    if not process:
        return _run_here(arguments, stdin, cwd)
    done = subprocess.run(
        [*REQOTE, *arguments], input=stdin, cwd=cwd, capture_output=True, check=False, **process
    )
    assert b"Traceback" not in done.stderr, done.stderr.decode()
    return done.returncode, done.stdout, done.stderr.decode()


def _run_here(arguments, stdin, cwd):
    given, output, errors = (
        io.TextIOWrapper(io.BytesIO(content), "utf-8", newline="", write_through=True)
        for content in (stdin, b"", b"")
    )
    handler = signal.getsignal(signal.SIGTERM)
    with (
        chdir(cwd),
        patch("sys.stdin", given),
        redirect_stdout(output),
        redirect_stderr(errors),
        pytest.raises(SystemExit) as ending,
    ):
        main(arguments, prog_name="reqote")
    signal.signal(signal.SIGTERM, handler)
    return ending.value.code, output.buffer.getvalue(), errors.buffer.getvalue().decode()
