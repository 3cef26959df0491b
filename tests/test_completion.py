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


@pytest.fixture(scope="module", autouse=True)
def own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(jedi.settings, "cache_directory", tmp_path_factory.mktemp("jedi"))
        yield


@pytest.mark.parametrize("is_live", [False, True], ids=["editor", "IPython"])
@pytest.mark.parametrize("start", STARTS)
def test_every_step_is_offered_after_every_step(start, is_live):
    builder = eval(f"reqote.{start}", {"reqote": reqote})
    methods = {name for name, _ in inspect.getmembers(builder) if name[0] != "_"}
    steps = sorted(methods - {"build", "problems"})
    # One script has a line for each step, so Jedi works out the types only once.
    if is_live:
        lines = ["", *(f"builder.{step}('').x" for step in steps)]
        script = jedi.Interpreter("\n".join(lines), [{"builder": builder}])
    else:
        calls = (f"reqote.{start}.{step}('').created_at('').x" for step in steps)
        lines = ["import reqote_builder as reqote", *calls]
        environment = jedi.InterpreterEnvironment()
        script = jedi.Script("\n".join(lines), project=jedi.Project(ROOT), environment=environment)
    for number, step in enumerate(steps, 2):
        before_the_x = len(lines[number - 1]) - 1
        assert methods <= {each.name for each in script.complete(number, before_the_x)}, step
