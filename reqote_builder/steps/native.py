"""From values as applications hold them to Python's own. No library is imported for that.

The checks then need not fear a subclass whose methods behave otherwise, such as markupsafe's text,
or a proxy that only passes for text, such as Django's. And no message or pickle depends on them.
"""

from collections.abc import Iterable, Mapping
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from numbers import Number
from typing import Any, Protocol, TypeVar, cast

Argument = TypeVar("Argument")


class Url(Protocol):
    """A URL as pydantic, yarl or httpx holds it."""

    @property
    def scheme(self) -> str: ...
    @property
    def host(self) -> str | None: ...


class Secret(Protocol):
    """A password as pydantic holds it."""

    def get_secret_value(self) -> str: ...


class Unreadable:
    """Takes the place of a value whose own code raised an error when it was read."""

    def __init__(self, error: Exception) -> None:
        self.error_name = type(error).__name__  # its text could show a password

    def __repr__(self) -> str:
        return f"<raised {self.error_name}>"


def native(value: object) -> object:
    """Return Python's own value for what stands for one. Anything else stays as it is."""
    try:
        return value if empty_name(value) else _without_subclass(_without_numpy(value))
    except Exception as error:
        return Unreadable(error)


def native_argument(value: Argument) -> Argument:
    """Do what `native` does, but keep the declared type for the type checker."""
    return cast(Argument, native(value))


def url_as_text(value: Any) -> object:
    """Return the text of a URL object. Anything else stays as it is.

    A web framework's request has a scheme and a host too, but its text does not start with "https".
    """
    try:
        is_url = hasattr(value, "host") and str(value).startswith(value.scheme)
    except Exception:
        return value
    return str(value) if is_url else value


def secret_as_text(value: Any) -> object:
    try:
        return value.get_secret_value() if hasattr(value, "get_secret_value") else value
    except Exception as error:
        return Unreadable(error)


def has_its_own_text(value: object) -> bool:
    """Tell whether `str` may give the text that an object stands for, as for a phone number.

    For a secret it gives asterisks, and for bytes or a number something else than was meant.
    """
    kind: Any = type(value)
    if isinstance(value, bytes | bytearray | Number | date) or is_collection(value):
        return False
    return kind.__str__ is not object.__str__ and not hasattr(kind, "get_secret_value")


def is_collection(value: object) -> bool:
    """Lazy text can be iterated too, so whatever has the methods of text is none."""
    if isinstance(value, Mapping | type) or hasattr(type(value), "splitlines"):
        return False
    return isinstance(value, Iterable)


def empty_name(value: object) -> str | None:
    """Return the name of a value that stands for an empty cell in a data frame."""
    is_scalar = type(value).__name__.startswith(("NAType", "float", "datetime64"))
    if is_scalar or isinstance(value, float | datetime):
        return {"nan": "NaN", "NaT": "NaT", "<NA>": "NA"}.get(str(value))
    return None


def _without_numpy(value: Any) -> object:
    type_code = getattr(getattr(value, "dtype", None), "kind", None)
    if not isinstance(type_code, str) or not hasattr(value, "item"):
        return value
    if getattr(value, "ndim", 0):
        return list(value)
    if type_code == "f":
        return float(str(value))  # item() would give a float32 digits that it never had
    if type_code == "M":  # a datetime64. For one in nanoseconds, item() gives an int
        moment = value.item()
        return value.astype("datetime64[us]").item() if isinstance(moment, int) else moment
    return value.item() if type_code in "biuU" else value


def _without_subclass(value: object) -> object:
    """Return the plain value for a subclass of a built-in type, a lazy proxy, or an enum's member.

    A proxy may not work with int(), but it passes on attributes. So a number is read as `.real`.
    """
    if isinstance(value, str):
        # str() of a member of an enum can be its name, so only a proxy goes through that.
        return str.__str__(value if issubclass(type(value), str) else str(value))
    if isinstance(value, bool):
        return bool(value)
    for number_type in (int, float, Decimal):
        if isinstance(value, number_type):
            return number_type(value.real)
    if isinstance(value, datetime):
        return datetime.combine(value.date(), value.timetz())
    if isinstance(value, date):
        return date(value.year, value.month, value.day)
    if isinstance(value, Enum):  # one that is none of the types above
        return native(value.value)
    if isinstance(value, Mapping):
        return dict(value.items())
    return list(value) if isinstance(value, list | tuple) else value
