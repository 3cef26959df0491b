"""All types of request, and which of them a message is."""

from collections.abc import Sequence
from typing import Any

from .builder import BaseBuilder
from .composition.request import Request
from .edifact.occurrences import Occurrence
from .edifact.segments import Segment
from .guides.editions import started
from .guides.guide import Guide
from .historic.draft import Draft12, Draft12Builder
from .historic.first_edition import Mig10, Mig10Builder
from .use_cases.configuration import Configuration, ConfigurationBuilder
from .use_cases.device_takeover import DeviceTakeover, DeviceTakeoverBuilder
from .use_cases.esa_values import EsaValues, EsaValuesBuilder
from .use_cases.msb_billing import MsbBilling, MsbBillingBuilder
from .use_cases.technology_change import TechnologyChange, TechnologyChangeBuilder

BUILDERS: dict[type[Request], type[BaseBuilder[Any]]] = {
    DeviceTakeover: DeviceTakeoverBuilder,
    MsbBilling: MsbBillingBuilder,
    EsaValues: EsaValuesBuilder,
    Configuration: ConfigurationBuilder,
    TechnologyChange: TechnologyChangeBuilder,
    Mig10: Mig10Builder,
    Draft12: Draft12Builder,
}
REQUEST_TYPES = {request_type.use_case: request_type for request_type in BUILDERS}
CURRENT_TYPES = {
    name: request_type
    for request_type in BUILDERS
    if request_type.editions[-1].handbook
    for name in (request_type.use_case, *filter(None, request_type.document_codes.values()))
}
"""The five use cases, by name and by Prüfidentifikator."""
OLDEST_DOCUMENT_CODES = {
    code: next(iter(request_type.document_codes))
    for request_type in CURRENT_TYPES.values()
    if request_type is not Configuration  # its codes do not replace each other: they are the roles
    for code in request_type.document_codes
}
"""By a BGM code: the one that its use case had first."""
# The types of request that each guide can carry.
_ABLE = {
    edition.guide: [each for each in BUILDERS if edition in each.able_editions()]
    for request_type in BUILDERS
    for edition in request_type.editions
}
# MIG 1.2 and its draft both say 1.2 in UNH. The draft can recognise its own messages, so it is
# asked first.
_GUIDES_BY_VERSION = {
    version: sorted(
        (g for g in _ABLE if g.identifier[-1] == version), key=lambda g: not g.recognises
    )
    for version in {guide.identifier[-1] for guide in _ABLE}
}


def versions_so_far() -> list[str]:
    """Return the versions in UNH of all editions that have started."""
    editions = (edition for each in BUILDERS for edition in started(each.editions))
    return sorted({edition.guide.identifier[-1] for edition in editions})


def guide_for(segments: Sequence[Segment]) -> Guide | None:
    """Return the guide that a message names in UNH, if it is a REQOTE guide that we know."""
    header = segments[0]
    if header.tag != "UNH" or header.value(3) != "REQOTE":
        return None
    for guide in _GUIDES_BY_VERSION.get(header.value(3, 5), ()):
        if not guide.recognises or guide.recognises(segments):
            return guide
    return None


def request_types_for(guide: Guide, message: Occurrence) -> list[type[Request]]:
    """Return the type of request that RFF+Z13 names, and then any other that BGM names."""
    pruefidentifikator, code = message.value("RFF+Z13"), message.value("BGM")
    able = _ABLE[guide]
    named = [t for t in able if pruefidentifikator in t.document_codes.values()]
    return named + [t for t in able if code in t.document_codes and t not in named]
