import json

import pytest

from tests.support.batches import TEMPLATE
from tests.support.command import run


@pytest.fixture
def build(tmp_path):
    def build(content, *options, name="rows.csv", template=TEMPLATE, **process):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        (tmp_path / "template.json").write_text(json.dumps(template))
        return run("build", name, "--template", "template.json", *options, cwd=tmp_path, **process)

    return build
