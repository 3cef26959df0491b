"""What all use cases share: the request, its header, common segments and the envelope."""

from ..edifact.occurrences import Occurrence
from ..edifact.writer import Segments
from ..guides.guide import Guide
from . import segments
from .request import Request

__all__ = ["Guide", "Occurrence", "Request", "Segments", "segments"]
