"""The samples that releases have stored."""

import json
from datetime import UTC, datetime

from freezegun import freeze_time

from tests.support.requests import ROOT

STORED = ROOT / "tests" / "stored"


def once_written(sample):
    """Move the clock on, if the sample is of an edition that has not started yet."""
    stored = json.loads(sample.with_suffix(".json").read_text("utf-8"))
    now = datetime.now(UTC)
    written = datetime.fromisoformat(stored["created_at"]) if "created_at" in stored else now
    return freeze_time(max(now, written))
