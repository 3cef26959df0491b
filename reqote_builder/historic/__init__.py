"""Builders for guides that no receiver takes today, for archives and converter tests."""

from ..market.identifiers import Agency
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
