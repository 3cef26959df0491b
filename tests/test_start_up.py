"""A script that builds one file loads only what that needs, and threads can all load at once."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

import reqote_builder as reqote
from tests.support.requests import MALO, ROOT, THEM, US

SCRIPT = f"""
import sys, datetime
loaded_by_the_environment = set(sys.modules)
import reqote_builder as reqote
request = reqote.msb_billing().sender("{US}").receiver("{THEM}").contact("A", phone="+1")
message = request.location("{MALO}").start(datetime.date(2027, 2, 1)).build()
reqote.Interchange(message).to_bytes()
print(*sys.modules.keys() - loaded_by_the_environment)
"""
UNNEEDED = [
    *["cattrs", "click", "dateutil", "difflib", "openpyxl", "tomllib"],
    *[f"reqote_builder.{name}" for name in ("answers", "checking", "historic", "market.products")],
    *[f"reqote_builder.{name}" for name in ("codes", "orders", "sending", "tables", "tracking")],
]


def test_building_loads_no_reader_and_no_other_dependency():
    loaded = subprocess.check_output([sys.executable, "-c", SCRIPT], text=True).split()
    assert "reqote_builder.interchange" in loaded
    assert set(UNNEEDED) & set(loaded) == set()


def test_names_that_load_late_behave_like_any_other():
    assert set(reqote.__all__) <= set(dir(reqote))
    with pytest.raises(AttributeError, match="msb_biling"):
        reqote.msb_biling  # noqa: B018


FIRST_USE = """
import pickle, sys, threading
from concurrent.futures import ThreadPoolExecutor

sys.setswitchinterval(1e-5)
uses = [
    *(f"from reqote_builder import {name}" for name in ("Outbox", "Record", "check", "accept")),
    "from reqote_builder import esa_values",
    "from reqote_builder.testing import quote",
    "from reqote_builder.historic import draft_1_2",
    *(f"pickle.loads(open({path!r}, 'rb').read())" for path in sys.argv[1:]),
]
barrier = threading.Barrier(len(uses))
list(ThreadPoolExecutor(len(uses)).map(lambda use: (barrier.wait(), exec(use)), uses))
"""


@pytest.mark.parametrize("attempt", range(4))
def test_first_use_on_several_threads(attempt):
    folder = ROOT / "tests" / "stored" / "0.4" / "requests"
    pickles = [folder / "35004-gateway.pickle", folder / "draft-1.2.pickle"]
    command = [sys.executable, "-c", FIRST_USE, *pickles]
    done = subprocess.run(command, capture_output=True, text=True, timeout=60, check=False)
    assert (done.returncode, done.stderr) == (0, "")


def test_only_a_package_that_is_entered_by_its_top_imports_its_own_modules():
    """The test above needs luck to catch a deadlock. This one looks for the cause."""
    package = Path(reqote.__file__).parent
    importing = {
        path.parent.relative_to(package).as_posix()
        for path in package.glob("*/**/__init__.py")
        for statement in ast.parse(path.read_text("utf-8")).body
        if isinstance(statement, ast.ImportFrom) and statement.level == 1
    }
    assert importing == {"cli", "cli/status", "testing"}
