"""`reqote schema` and `template`: how to write down a request."""

from pathlib import Path

import click

from ..catalogue import CURRENT_TYPES, REQUEST_TYPES
from ..dict_form.allowed import allowed_keys
from ..dict_form.schema import json_schema
from ..files.publishing import write_new
from ..market.identifiers import Role
from ..tables.columns import header_of
from . import options, output


@click.command()
@click.option(
    "--columns",
    "use_case",
    type=click.Choice(list(CURRENT_TYPES | REQUEST_TYPES)),
    help="List the spreadsheet columns that this use case has today instead.",
)
def schema(use_case: str | None) -> None:
    """Print the JSON Schema of a request.

    \b
    Example:
      reqote schema > request.schema.json
    """
    if use_case is None:
        output.as_json(json_schema())
        return
    for path in ["use_case", *allowed_keys((CURRENT_TYPES | REQUEST_TYPES)[use_case])]:
        output.result(header_of(path))


@click.command()
@click.argument("use_case", metavar="USE_CASE", type=click.Choice(list(CURRENT_TYPES)))
@click.argument("file", type=options.NEW_FILE, callback=options.workbook_name)
@click.option(
    "--role",
    type=click.Choice([role.value for role in Role], case_sensitive=False),
    metavar="NB|LF",
    help="Your market role, for a 35004 or a 35005.",
)
def template(use_case: str, file: Path, role: str | None) -> None:
    """Write an empty workbook for `reqote build`. It never overwrites.

    \b
    USE_CASE is a name or its Prüfidentifikator:
      device_takeover 35001, msb_billing 35002, esa_values 35003,
      configuration 35004, technology_change 35005

    \b
    Example:
      reqote template technology_change meters.xlsx --role NB
    """
    from ..tables.template_workbook import template_workbook  # openpyxl takes long to load

    request_type = CURRENT_TYPES[use_case]
    if ("role" in allowed_keys(request_type)) != bool(role):
        advice = "has no role. Leave out --role." if role else "needs --role NB or --role LF."
        raise click.UsageError(f"{use_case} {advice}")
    try:
        write_new(file, template_workbook(request_type, role))
    except FileExistsError:
        output.fail(f"{file} exists already. Pass another name.")
    output.remark(f"In {file}, fill in the sheets requests and template.")
    output.remark("Point at a column's header to see what goes into it.")
    output.remark("Before you send, see what the rows ask for with `reqote build --dry-run`.")
