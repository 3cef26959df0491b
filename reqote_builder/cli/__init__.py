"""The `reqote` command."""

from typing import Any

import click

from ..problems import ReqoteError
from .build import build
from .look import check, match, products, show
from .output import fail


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly when a reader such as `head` has had enough
        except (ReqoteError, OSError) as error:
            fail(str(error))


@click.group(cls=_Commands, commands=[build, check, show, match, products])
@click.version_option(package_name="reqote-builder", prog_name="reqote")
def main() -> None:
    """Build, check and track REQOTE requests.

    Exits with 0 if all is good, 1 for problems or rejections, 2 for a wrong call.

    \b
    Example:
      reqote build locations.csv --template template.json --out outbox
    """
