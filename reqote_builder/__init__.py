"""Build, check and track REQOTE requests (EDIFACT, BDEW EDI@Energy).

The names in `__all__` are the public API. The modules behind them may change.
"""

from typing import TYPE_CHECKING

from .lazy import load_on_first_use as _load_on_first_use

if TYPE_CHECKING:
    from . import codes, historic
    from .answers.answer import Answer, NotAnAnswer, Position, Price, Quote, Reason, Status
    from .answers.file import read_answer
    from .builder import Builder
    from .checking.reading import read, read_message
    from .checking.report import Report, check
    from .dict_form.from_dict import from_dict
    from .dict_form.schema import json_schema
    from .interchange import Interchange
    from .market.identifiers import Role, Sector
    from .market.products import Product
    from .message import Message
    from .orders.builder import OrderBuilder, accept, decline
    from .orders.order import Order
    from .problems import InvalidRequest, Problem, ReqoteError, Severity
    from .product_list import products
    from .revision import revise
    from .sending.record import Record, Recorded
    from .steps.respelling import respell
    from .tracking.deadlines import Deadlines, deadlines
    from .tracking.outbox import Outbox
    from .tracking.results import Tracked, TrackedOrder, Tracking
    from .use_cases.configuration import Configuration, ConfigurationBuilder, configuration
    from .use_cases.device_takeover import DeviceTakeover, DeviceTakeoverBuilder, device_takeover
    from .use_cases.esa_values import EsaValues, EsaValuesBuilder, esa_values
    from .use_cases.gateway import Endpoint, Threshold
    from .use_cases.msb_billing import MsbBilling, MsbBillingBuilder, msb_billing
    from .use_cases.technology_change import (
        TechnologyChange,
        TechnologyChangeBuilder,
        technology_change,
    )

__version__ = "0.8.0"

__all__ = [
    "Answer",
    "Builder",
    "Configuration",
    "ConfigurationBuilder",
    "Deadlines",
    "DeviceTakeover",
    "DeviceTakeoverBuilder",
    "Endpoint",
    "EsaValues",
    "EsaValuesBuilder",
    "Interchange",
    "InvalidRequest",
    "Message",
    "MsbBilling",
    "MsbBillingBuilder",
    "NotAnAnswer",
    "Order",
    "OrderBuilder",
    "Outbox",
    "Position",
    "Price",
    "Problem",
    "Product",
    "Quote",
    "Reason",
    "Record",
    "Recorded",
    "Report",
    "ReqoteError",
    "Role",
    "Sector",
    "Severity",
    "Status",
    "TechnologyChange",
    "TechnologyChangeBuilder",
    "Threshold",
    "Tracked",
    "TrackedOrder",
    "Tracking",
    "accept",
    "check",
    "codes",
    "configuration",
    "deadlines",
    "decline",
    "device_takeover",
    "esa_values",
    "from_dict",
    "historic",
    "json_schema",
    "msb_billing",
    "products",
    "read",
    "read_answer",
    "read_message",
    "respell",
    "revise",
    "technology_change",
]

_PUBLIC_MODULES = ["codes", "historic", "testing"]
_NAMES_BY_MODULE = {
    "answers.answer": ["Answer", "NotAnAnswer", "Position", "Price", "Quote", "Reason", "Status"],
    "answers.file": ["read_answer"],
    "builder": ["Builder"],
    "checking.reading": ["read", "read_message"],
    "checking.report": ["Report", "check"],
    "dict_form.from_dict": ["from_dict"],
    "dict_form.schema": ["json_schema"],
    "interchange": ["Interchange"],
    "market.identifiers": ["Role", "Sector"],
    "market.products": ["Product"],
    "message": ["Message"],
    "orders.builder": ["OrderBuilder", "accept", "decline"],
    "orders.order": ["Order"],
    "problems": ["InvalidRequest", "Problem", "ReqoteError", "Severity"],
    "product_list": ["products"],
    "revision": ["revise"],
    "sending.record": ["Record", "Recorded"],
    "steps.respelling": ["respell"],
    "tracking.deadlines": ["Deadlines", "deadlines"],
    "tracking.outbox": ["Outbox"],
    "tracking.results": ["Tracked", "TrackedOrder", "Tracking"],
    "use_cases.configuration": ["Configuration", "ConfigurationBuilder", "configuration"],
    "use_cases.device_takeover": ["DeviceTakeover", "DeviceTakeoverBuilder", "device_takeover"],
    "use_cases.esa_values": ["EsaValues", "EsaValuesBuilder", "esa_values"],
    "use_cases.gateway": ["Endpoint", "Threshold"],
    "use_cases.msb_billing": ["MsbBilling", "MsbBillingBuilder", "msb_billing"],
    "use_cases.technology_change": [
        "TechnologyChange",
        "TechnologyChangeBuilder",
        "technology_change",
    ],
}

if not TYPE_CHECKING:  # a type checker would take any misspelt name for valid
    __getattr__, __dir__ = _load_on_first_use(__name__, _NAMES_BY_MODULE, _PUBLIC_MODULES)
