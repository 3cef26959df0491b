"""Parameters that several commands share."""

from pathlib import Path

import click

from ..problems import WAIVABLE

FILE = click.Path(exists=True, dir_okay=False, allow_dash=True, path_type=Path)
STANDARD_INPUT = Path("-")

waive = click.option(
    "--waive",
    multiple=True,
    type=click.Choice([rule.value for rule in WAIVABLE]),
    help="Turn this rule into a warning. May be repeated.",
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")
