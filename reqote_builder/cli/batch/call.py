"""The arguments of `reqote build`, and which of them go together."""

from collections.abc import Iterable, Sequence
from pathlib import Path

import click
from attrs import field, frozen

from ...tables.opening import STANDARD_INPUT
from .folders import Folders


def _numbers(given: Iterable[str]) -> frozenset[str]:
    return frozenset(number.strip() for number in given)


@frozen(kw_only=True)
class Call:
    file: Path
    template: Path | None
    out: Path | None
    gateway: Path | None
    dry_run: bool
    resume: bool
    answers: Path | None
    may_repeat: frozenset[str] = field(converter=_numbers)
    bundle: bool
    test: bool
    sheet: str | None
    ignore: Sequence[str]
    encoding: str | None
    waive: Sequence[str]
    strict: bool
    as_json: bool

    def __attrs_post_init__(self) -> None:
        if self.file == self.template == STANDARD_INPUT:
            raise click.UsageError("Only one of FILE and --template can be standard input.")
        lists_files = self.as_json and not self.dry_run
        need_out = {"--gateway": self.gateway, "--resume": self.resume, "--json": lists_files}
        for option, value in need_out.items():
            if value and not self.out:
                raise click.UsageError(f"{option} needs --out.")
        if self.answers and not self.resumes:
            raise click.UsageError("--answers needs --resume.")

    @property
    def resumes(self) -> bool:
        return self.resume or bool(self.gateway)

    @property
    def folders(self) -> Folders | None:
        return Folders(self.out, self.gateway, self.answers, self.resumes) if self.out else None
