"""Values as they come from numpy and pandas, neither of which is imported."""

from datetime import datetime
from typing import Any


def native(value: Any) -> object:
    """Return Python's own value for one of numpy's. Anything else stays as it is."""
    type_code = getattr(getattr(value, "dtype", None), "kind", None)
    if not isinstance(type_code, str) or not hasattr(value, "item") or empty_name(value):
        return value
    if getattr(value, "ndim", 0):
        return list(value)
    if type_code == "f":
        return float(str(value))  # item() would give a float32 digits that it never had
    if type_code == "M":  # a datetime64. For one in nanoseconds, item() gives an int
        moment = value.item()
        return value.astype("datetime64[us]").item() if isinstance(moment, int) else moment
    return value.item() if type_code in "biuU" else value


def empty_name(value: object) -> str | None:
    """Return the name of a value that stands for an empty cell."""
    is_scalar = type(value).__name__.startswith(("NAType", "float", "datetime64"))
    if is_scalar or isinstance(value, float | datetime):
        return {"nan": "NaN", "NaT": "NaT", "<NA>": "NA"}.get(str(value))
    return None
