"""IPython, Jupyter and many editors complete with Jedi."""

import inspect

import jedi
import pytest

import reqote_builder as reqote
from tests.support.requests import ROOT

STARTS = [
    "device_takeover()",
    "msb_billing()",
    "esa_values()",
    "configuration(role='NB')",
    "technology_change(role='NB')",
    "historic.mig_1_0()",
    "historic.draft_1_2()",
    "accept(None)",
]


@pytest.fixture(autouse=True)
def own_cache(tmp_path_factory, monkeypatch):
    monkeypatch.setattr(jedi.settings, "cache_directory", tmp_path_factory.getbasetemp())


@pytest.mark.parametrize("is_live", [False, True], ids=["editor", "IPython"])
@pytest.mark.parametrize("start", STARTS)
def test_every_step_is_offered_after_every_step(start, is_live):
    builder = eval(f"reqote.{start}", {"reqote": reqote})
    methods = {name for name, _ in inspect.getmembers(builder) if name[0] != "_"}
    for step in methods - {"build", "problems"}:
        if is_live:
            script = jedi.Interpreter(f"builder.{step}('').", [{"builder": builder}])
        else:
            code = f"import reqote_builder as reqote\nreqote.{start}.{step}('').created_at('')."
            script = jedi.Script(
                code, project=jedi.Project(ROOT), environment=jedi.InterpreterEnvironment()
            )
        assert methods <= {each.name for each in script.complete()}, step
