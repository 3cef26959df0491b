"""The `reqote` command."""

import errno
import sys
from typing import Any

import click

from .. import __version__
from ..problems import ReqoteError
from .build import build
from .check import check
from .match import match
from .output import fail
from .products import list_products
from .reference import schema, template
from .show import show
from .status import status


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            raise  # click ends quietly when a reader such as `head` has had enough
        except OSError as error:
            # Windows reports a closed pipe as an invalid argument.
            if sys.platform == "win32" and error.errno == errno.EINVAL and not error.filename:
                raise BrokenPipeError(errno.EPIPE, error.strerror) from None
            fail(str(error))
        except ReqoteError as error:
            fail(str(error))


@click.group(
    cls=_Commands,
    commands=[template, build, check, show, match, status, list_products, schema],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(__version__, prog_name="reqote")
def main() -> None:
    """Build, check and track REQOTE requests.

    Exits with 0 if all is good, 1 for problems or rejections, 2 for a wrong call.

    \b
    Example:
      reqote template msb_billing locations.xlsx
      reqote build locations.xlsx --out sent --dry-run
      reqote build locations.xlsx --out sent
    """
