"""Builders for guides that no receiver takes today, for archives and converter tests."""

from typing import TYPE_CHECKING

from ..lazy import load_on_first_use as _load_on_first_use
from ..market.identifiers import Agency

if TYPE_CHECKING:
    from .codes import Delivery, Granularity, Purpose, Quantity
    from .draft import Draft12, Draft12Builder, draft_1_2
    from .first_edition import Mig10, Mig10Builder, mig_1_0

__all__ = [
    "Agency",
    "Delivery",
    "Draft12",
    "Draft12Builder",
    "Granularity",
    "Mig10",
    "Mig10Builder",
    "Purpose",
    "Quantity",
    "draft_1_2",
    "mig_1_0",
]

_NAMES_BY_MODULE = {
    "codes": ["Delivery", "Granularity", "Purpose", "Quantity"],
    "draft": ["Draft12", "Draft12Builder", "draft_1_2"],
    "first_edition": ["Mig10", "Mig10Builder", "mig_1_0"],
}

if not TYPE_CHECKING:
    __getattr__, __dir__ = _load_on_first_use(__name__, _NAMES_BY_MODULE)
