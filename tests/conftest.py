import json
from contextlib import nullcontext
from functools import partial

import pytest
from freezegun import freeze_time
from hypothesis import HealthCheck, settings

from tests.support.batches import AS_GRID_OPERATOR, TEMPLATE
from tests.support.case_ids import case_id
from tests.support.command import run
from tests.support.folders import fill
from tests.support.requests import TODAY
from tests.support.strategies import EDITIONS

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=150,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def today():
    """For a test whose result depends on the day. A process that it starts has the real clock."""
    with freeze_time(TODAY, tick=True):
        yield


@pytest.fixture(autouse=True)
def after_the_start_of_every_edition(request):
    """Generated requests are dated in each edition, and none may be dated in the future."""
    is_generated = request.node.get_closest_marker("hypothesis")
    with freeze_time(max(TODAY, *EDITIONS)) if is_generated else nullcontext():
        yield


@pytest.fixture
def build(tmp_path, today):
    def build(content, *options, name="rows.csv", template=TEMPLATE, **process):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        (tmp_path / "template.json").write_text(json.dumps(template))
        return run("build", name, "--template", "template.json", *options, cwd=tmp_path, **process)

    return build


@pytest.fixture
def configure(build):
    """`build` with the template of a grid operator who asks for configurations."""
    return partial(build, template=AS_GRID_OPERATOR)


@pytest.fixture
def in_filled_folder(tmp_path, monkeypatch):
    fill(tmp_path)
    monkeypatch.chdir(tmp_path)


def pytest_make_parametrize_id(val):
    return case_id(val)
