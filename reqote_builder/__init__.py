"""Build, check and track REQOTE requests (EDIFACT, BDEW EDI@Energy).

The names in `__all__` are the public API. The modules behind them may change.
"""

from . import historic
from .answers.answer import Answer, Reason, Status
from .answers.outbox import Outbox
from .answers.reading import read_answer
from .interchange import Interchange
from .loading import from_dict
from .market.identifiers import Role, Sector
from .market.products import Product, products
from .message import Message
from .problems import InvalidRequest, Problem, ReqoteError, Severity
from .reading.report import Report, check, read, read_message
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

__all__ = [
    "Answer",
    "Configuration",
    "ConfigurationBuilder",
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
    "Outbox",
    "Problem",
    "Product",
    "Reason",
    "Report",
    "ReqoteError",
    "Role",
    "Sector",
    "Severity",
    "Status",
    "TechnologyChange",
    "TechnologyChangeBuilder",
    "Threshold",
    "check",
    "configuration",
    "device_takeover",
    "esa_values",
    "from_dict",
    "historic",
    "msb_billing",
    "products",
    "read",
    "read_answer",
    "read_message",
    "technology_change",
]
