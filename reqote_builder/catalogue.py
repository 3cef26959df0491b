"""All kinds of request, and which of them a message is."""

from collections.abc import Sequence

from .edifact.segments import Segment
from .guides.model import Guide
from .guides.tree import Node
from .historic import Draft12, Mig10
from .request import Request
from .use_cases.configuration import Configuration
from .use_cases.device_takeover import DeviceTakeover
from .use_cases.esa_values import EsaValues
from .use_cases.msb_billing import MsbBilling
from .use_cases.technology_change import TechnologyChange

_ALL: list[type[Request]] = [
    DeviceTakeover,
    MsbBilling,
    EsaValues,
    Configuration,
    TechnologyChange,
    Mig10,
    Draft12,
]
REQUEST_TYPES = {request_type.use_case: request_type for request_type in _ALL}
GUIDES = sorted(
    {edition.guide for request_type in _ALL for edition in request_type.editions},
    key=lambda guide: guide.version,
)


def guide_for(segments: Sequence[Segment]) -> Guide | None:
    """Return the guide that a message names in UNH, if it is a REQOTE guide that we know."""
    header = segments[0]
    if header.tag != "UNH" or header.value(3) != "REQOTE":
        return None
    named = [guide for guide in GUIDES if guide.declared_version == header.value(3, 5)]
    for guide in named:
        if guide.recognises and guide.recognises(segments):
            return guide
    return next((guide for guide in named if not guide.recognises), None)


def request_types_for(guide: Guide, message: Node) -> list[type[Request]]:
    """Return what the message is by its RFF+Z13 and then by its BGM, should they disagree."""
    able = [t for t in _ALL if any(edition.guide is guide for edition in t.able_editions())]
    named = [t for t in able if message.value("RFF+Z13") in t.document_codes.values()]
    return named + [t for t in able if message.value("BGM") in t.document_codes and t not in named]
