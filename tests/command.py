"""The installed command, as a subprocess."""

import shutil
import subprocess
import sysconfig

REQOTE = shutil.which("reqote", path=sysconfig.get_path("scripts"))


def run(*arguments, stdin=b"", **options):
    """Return the exit code, standard output as bytes, and standard error as text."""
    done = subprocess.run(
        [REQOTE, *map(str, arguments)], input=stdin, capture_output=True, check=False, **options
    )
    assert b"Traceback" not in done.stderr, done.stderr.decode()
    return done.returncode, done.stdout, done.stderr.decode()
