import json

import pytest
from hypothesis import HealthCheck, settings

from tests.support.batches import TEMPLATE
from tests.support.case_ids import case_id
from tests.support.command import run
from tests.support.folders import fill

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
def build(tmp_path):
    def build(content, *options, name="rows.csv", template=TEMPLATE, **process):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        (tmp_path / "template.json").write_text(json.dumps(template))
        return run("build", name, "--template", "template.json", *options, cwd=tmp_path, **process)

    return build


@pytest.fixture
def in_filled_folder(tmp_path, monkeypatch):
    fill(tmp_path)
    monkeypatch.chdir(tmp_path)


def pytest_make_parametrize_id(val):
    return case_id(val)
