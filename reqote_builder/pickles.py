"""Opening pickles that were written before a class had all of today's attributes."""

from typing import Any

import attrs


class OpensOldPickles:
    """The base of each attrs class that users may pickle.

    If a pickle is older than an attribute, that attribute gets its default.

    Declare a class that has slots with `getstate_setstate=False`, or attrs replaces these methods.
    """

    __slots__ = ()

    def __getstate__(self: Any) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in attrs.fields(type(self))}

    def __setstate__(self: Any, state: dict[str, Any]) -> None:
        for field in attrs.fields(type(self)):
            object.__setattr__(self, field.name, state.get(field.name, field.default))
