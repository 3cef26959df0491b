"""Running mypy as a user of the package would."""

import os
from contextlib import chdir

from mypy import api

from tests.support.requests import ROOT


def type_errors(*arguments):
    options = ["--strict", "--config-file=", "--follow-imports=silent", f"--cache-dir={os.devnull}"]
    with chdir(ROOT):
        output, errors, status = api.run([*options, *map(str, arguments)])
    return output + errors if status else ""
