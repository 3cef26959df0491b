"""Checking the arguments of a function as if they were steps."""

from datetime import datetime
from typing import Self

from ..problems import raise_errors
from . import values
from .given import Given, Steps, one_or_many
from .moments import instant


class Arguments(Steps):
    """At the end of `with`, it raises `InvalidRequest` with every error."""

    def __init__(self) -> None:
        super().__init__({})

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self.problems:
            raise_errors(self.problems)

    def time(self, name: str, value: object) -> datetime | None:
        return None if value is None else instant(Given(self, name, value))

    def flag(self, name: str, value: object) -> bool:
        return value is not False and values.flag(Given(self, name, value))

    def texts(self, name: str, value: object) -> set[str]:
        """Take one or many. An integer stands for its digits."""
        items = (Given(self, f"{name}[{n}]", item) for n, item in enumerate(one_or_many(value)))
        texts = (values.integer_as_text(item).value for item in items)
        return {text.strip() for text in texts if isinstance(text, str)}

    def instance(
        self, name: str, value: object, expected: type | tuple[type, ...], description: str
    ) -> None:
        if not isinstance(value, expected):
            Given(self, name, value).wrong_type(description, show=False)
