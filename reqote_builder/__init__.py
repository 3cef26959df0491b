"""Build, check and track REQOTE requests (EDIFACT, BDEW EDI@Energy).

The names in `__all__` are the public API. The modules behind them may change.
"""

from . import historic
from .answers.answer import Answer, Reason
from .answers.outbox import Outbox
from .answers.reading import read_answer
from .interchange import Interchange
from .loading import from_dict
from .market.identifiers import Role, Sector
from .market.products import Product, products
from .message import Message
from .problems import InvalidRequest, Problem, ReqoteError
from .reading.report import Report, check, read, read_message
from .use_cases.configuration import configuration
from .use_cases.device_takeover import device_takeover
from .use_cases.esa_values import esa_values
from .use_cases.gateway import Endpoint, Threshold
from .use_cases.msb_billing import msb_billing
from .use_cases.technology_change import technology_change

__all__ = [
    "Answer",
    "Endpoint",
    "Interchange",
    "InvalidRequest",
    "Message",
    "Outbox",
    "Problem",
    "Product",
    "Reason",
    "Report",
    "ReqoteError",
    "Role",
    "Sector",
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
