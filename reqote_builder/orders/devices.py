"""The positions of an order that takes devices over (17001).

Each names a device of the quote. For a smart meter gateway it also says how to reach its new
administrator.
"""

import re
from collections import Counter
from collections.abc import Mapping

from ..answers.answer import Position
from ..composition import segments
from ..edifact.writer import Segments
from ..problems import Rule, either, short_repr
from ..steps.given import Given
from ..steps.ids import repeats
from ..steps.links import advise_on_target, url_text
from ..steps.values import checked_text, integer_as_text, password, string
from .order_steps import OrderSteps

_Positions = Mapping[str, Position]
"""By their numbers, without leading zeros."""


def positions(steps: OrderSteps) -> Segments:
    offered = {_plain(each.number or ""): each for each in steps.quote.positions if each.offered}
    taken = _positions_to_take(steps["devices"], offered) if "devices" in steps else offered
    _check_numbers(steps, taken)
    gateways = _gateways(steps["gateway"], taken)
    body: Segments = []
    for count, (number, position) in enumerate(taken.items(), 1):
        body.append(("LIN", str(count)))
        body += gateways.get(number, [])
        body.append(("RFF", ("Z03", position.number or "")))
    return body


def _positions_to_take(given: Given, offered: _Positions) -> _Positions:
    if not (items := given.items()):
        given.empty()
    numbers = [_number(item) for item in items]
    for item, number in zip(items, numbers, strict=True):
        if offered and number not in offered:
            advice = f"Take {either(offered)} [2094]."
            item.error(Rule.CHOICE, f"{item.shown} is no position that is on offer. {advice}")
    for item, number in repeats(items, numbers):
        item.error(Rule.DUPLICATE, f"{number} is listed twice. Take each position once.")
    return {number: offered[number] for number in numbers if number in offered}


def _check_numbers(steps: OrderSteps, taken: _Positions) -> None:
    counts = Counter(_plain(each.number or "") for each in steps.quote.positions)
    for number, position in taken.items():
        if counts[number] > 1 or not re.fullmatch("[0-9]{1,70}", position.number or ""):
            why = f"{short_repr(position.number or '')} is not the number of exactly one position."
            steps.error(Rule.NUMBER, "quote.positions", f"{why} RFF+Z03 needs that [531].")


def _gateways(given: Given, taken: _Positions) -> dict[str, Segments]:
    items = given.items()
    numbers = [_number(item["number"]) for item in items]
    for item, number in zip(items, numbers, strict=True):
        if number not in taken and given.steps.ok("devices"):
            item["number"].unwanted(
                Rule.NOT_ALLOWED, f"{item['number'].shown} is no position that is taken."
            )
        elif number in taken and taken[number].articles and taken[number].device != "gateway":
            item["number"].unwanted(Rule.NOT_ALLOWED, f"position {number} is no gateway [184].")
    for item, number in repeats(items, numbers):
        item["number"].unwanted(Rule.REPEATED_STEP, f"{number} was given twice.")
    gateways = dict(zip(numbers, map(_gateway, items), strict=True))
    for number, position in taken.items():
        if position.device == "gateway" and number not in gateways and given.ok:
            given.warn(
                Rule.MISSING,
                f"is missing for position {number}, so the MSB cannot hand that gateway over to "
                f"your administrator [184]. Add gateway({number}, ...).",
            )
    return gateways


def _gateway(given: Given) -> Segments:
    addresses = (_address(given[part]) for part in ("management", "admin_service", "time_server"))
    serial_number = checked_text(integer_as_text(given["serial_number"]))
    return [
        segments.text_segment("Z29", *addresses),
        segments.text_segment(
            "Z30", url_text(given["sub_ca"]), checked_text(given["common_name"]), serial_number
        ),
        segments.text_segment("Z31", _port(given["wake_up_port"])),
        segments.text_segment("Z32", password(given["apn"])),
    ]


def _address(given: Given) -> str:
    address = url_text(given)
    advise_on_target(given, address, "be an IP address with a port, like 192.0.2.10:8443")
    return address


def _port(given: Given) -> str:
    port = checked_text(integer_as_text(given))
    if given.ok and not (port.isdecimal() and 0 < int(port) < 2**16):
        given.warn(Rule.URI, f"{given.shown} should be a port from 1 to 65535.")
    return port


def _number(given: Given) -> str:
    return _plain(string(integer_as_text(given)))


def _plain(number: str) -> str:
    return number.lstrip("0") or number
