"""From a message back to its builder."""

from typing import Any, overload

from .builder import BaseBuilder, Builder
from .catalogue import BUILDERS
from .historic.draft import Draft12, Draft12Builder
from .historic.first_edition import Mig10, Mig10Builder
from .message import Message
from .problems import Rule, invalid_request
from .use_cases.configuration import Configuration, ConfigurationBuilder
from .use_cases.device_takeover import DeviceTakeover, DeviceTakeoverBuilder
from .use_cases.esa_values import EsaValues, EsaValuesBuilder
from .use_cases.msb_billing import MsbBilling, MsbBillingBuilder
from .use_cases.technology_change import TechnologyChange, TechnologyChangeBuilder


@overload
def revise(message: Message[DeviceTakeover]) -> DeviceTakeoverBuilder: ...
@overload
def revise(message: Message[MsbBilling]) -> MsbBillingBuilder: ...
@overload
def revise(message: Message[EsaValues]) -> EsaValuesBuilder: ...
@overload
def revise(message: Message[Configuration]) -> ConfigurationBuilder: ...
@overload
def revise(message: Message[TechnologyChange]) -> TechnologyChangeBuilder: ...
@overload
def revise(message: Message[Mig10]) -> Mig10Builder: ...  # type: ignore[overload-overlap]
@overload
def revise(message: Message[Draft12]) -> Draft12Builder: ...  # type: ignore[overload-overlap]
@overload  # a message of unknown type is taken for one of the five, not for a historic one
def revise(message: Message) -> Builder: ...
def revise(message: Message) -> BaseBuilder[Any]:
    """Return a builder with the message's steps, to mend the request and send it anew.

    The version, the time of creation and the two references are left out, so it gets new ones.
    """
    if not isinstance(message, Message):
        text = f"the message has the type {type(message).__name__}. Pass one Message."
        raise invalid_request(Rule.WRONG_TYPE, text)
    return BUILDERS[type(message.request)]._from_request(message.request)
