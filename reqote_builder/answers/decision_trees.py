"""What the codes of refusals and replies mean. A code has its meaning only within its tree."""

from typing import NamedTuple


class Refusal(NamedTuple):
    meaning: str
    field: str | None = None
    """The step concerned."""
    cure: str = ""


BILLED_ALREADY = Refusal(
    "the period of the requested start is billed already",
    "start",
    "Ask again with a later start, or with earliest_start.",
)
OPTIONAL_PRODUCT = Refusal(
    "the product is optional, and this MSB does not offer it",
    cure="Order a mandatory product, which every MSB must offer.",
)
_OTHER = Refusal("the MSB refuses for a reason that it gives in its own words")
_INSTALLED = Refusal("the location has this technology already")
_IMPOSSIBLE = Refusal("this technology cannot be fitted at the location")
_NO_SUCH_SERVICE = Refusal("this change is not among the MSB's services")
_CONFIGURATION = {
    "A01": Refusal("the location has this configuration on that day already"),
    "A02": Refusal(
        "price sheet A has no charge for this configuration, so there is no quote for it"
    ),
    "A03": Refusal(
        "you have a paid configuration at this location, and the request does not name its order",
        "replaces",
        "Ask again, and give that order as replaces.",
    ),
    "A04": Refusal("on that day, the MSB's price sheet lacks something that you ask for"),
    "A05": Refusal("another MSB is in charge of some of the locations concerned"),
    "A06": Refusal("this configuration is not possible at the location"),
    "A07": Refusal(
        "the start is too near to the request, or too far from it",
        "start",
        "Ask the MSB which lead time it needs, and change the start.",
    ),
    "A99": _OTHER,
}

REFUSALS = {
    "E_0207": {
        "A01": Refusal("you and the MSB have no current contract for billing through the supplier"),
        "A02": Refusal("all meters of the Marktlokation are conventional ones"),
        "A03": Refusal(
            "a contract between the MSB and the owner of the connection excludes this billing"
        ),
        "A04": Refusal(
            "a contract between the MSB and the user of the connection excludes this billing"
        ),
        "A05": Refusal("the metering is paid for through the Marktlokation that generates"),
        "A06": Refusal("the metering is paid for through a different Marktlokation"),
        "A07": BILLED_ALREADY,
        "A08": Refusal("from that start, the metering is billed through you already"),
        "A09": Refusal(
            "billing is agreed from a later day and stays so; nothing is charged before it"
        ),
        "A10": Refusal(
            "the MSB does not want to quote for that day, but may send a quote unasked later"
        ),
    },
    "E_0252": {
        "A02": OPTIONAL_PRODUCT,
        "A03": Refusal("you have no contract with this MSB as an ESA"),
        "A04": Refusal("the MSB lacks a valid consent to pass on the data of this location"),
        "A05": Refusal("the consent that the MSB has is not complete, or not plausible"),
        "A06": Refusal("the devices at the location cannot provide these values"),
        "A07": Refusal("another MSB runs some of the Messlokationen behind this location"),
    },
    "E_0524": _CONFIGURATION,
    "E_0531": _CONFIGURATION,
    "E_0278": {
        "A01": _INSTALLED,
        "A02": _IMPOSSIBLE,
        "A03": _NO_SUCH_SERVICE,
        "A04": Refusal("this product is not open to an NB", "products", "Order another one."),
        "A99": _OTHER,
    },
    "E_0281": {
        "A01": Refusal(
            "you are not the supplier during the window, and the MSB has no Vollmacht",
            "power_of_attorney",
            "Ask again with a power_of_attorney.",
        ),
        "A02": Refusal(
            "the customer's Vollmacht is not valid, or not plausible",
            "power_of_attorney",
            "Ask again with a valid one.",
        ),
        "A03": _INSTALLED,
        "A04": _IMPOSSIBLE,
        "A05": _NO_SUCH_SERVICE,
        "A06": Refusal("this product is not open to an LF", "products", "Order another one."),
        "A99": _OTHER,
    },
}
# These are no longer sent, but older answers have them.
_RETIRED = {
    ("E_0252", "A01"): Refusal("the MSB has no service for an ESA at all"),
    ("E_0252", "A99"): _OTHER,
}


_ASK_AGAIN = "Send a new request."
_CALL = "Clear it up with the MSB."
_ORDER_OTHER = _OTHER._replace(cure=_CALL)
_DEVICES = {
    "5": Refusal("the MSB objects to the price, or to how it was worked out", cure=_CALL),
    "Z32": Refusal(
        "the order asks for more than was quoted", "devices", "Order only what is on offer."
    ),
}
_CONFIGURATION_ORDER = {
    "A01": Refusal("the location has this configuration already", cure="Close the request."),
    "A02": Refusal(
        "you have a configuration at this location, and did not say that this one replaces it",
        cure="Send a new request with replaces.",
    ),
    "A04": Refusal(
        "the MSB no longer stands by its quote, for its age or its prices", cure=_ASK_AGAIN
    ),
    "A05": Refusal(
        "at that time, the devices cannot run this configuration",
        cure="Ask for other technology first, or for a later start.",
    ),
    "A06": Refusal(
        "the MSB does not have the definition that you name",
        cure="Send it the definition, and order again.",
    ),
    "A08": Refusal("the start leaves the MSB too little time", cure="Ask for a later start."),
    "A99": _ORDER_OTHER,
}
_SET_UP = {
    "A01": Refusal("setting the configuration up failed at one location or more", cure=_CALL),
    "A99": _ORDER_OTHER,
}
_TECHNOLOGY_ORDER = {
    "A01": _INSTALLED._replace(cure="Close the request."),
    "A02": Refusal("by the start of the window, another MSB is in charge", cure="Ask that one."),
    "A03": _IMPOSSIBLE._replace(cure="Ask for another product, or close the request."),
    "A04": Refusal(
        "the MSB cannot do the work in that window", "window", "Order again with another."
    ),
    "A05": Refusal(
        "the MSB goes by another version of its price sheet",
        "price_sheet",
        "Compare the prices, and order again with that version.",
    ),
    "A99": _ORDER_OTHER,
}

ORDER_REFUSALS = {
    "S_0068": _DEVICES,
    "G_0074": _DEVICES,
    "E_0256": {
        "A01": Refusal("the quote had stopped binding the MSB", cure=_ASK_AGAIN),
        "A04": Refusal(
            "the MSB has no subscription for this product", "delivery", "Order it once."
        ),
        "A05": Refusal(
            "the MSB does not deliver this product just once", "delivery", "Order a subscription."
        ),
        "A06": Refusal("your contract with this MSB has ended", cure="Renew it, and ask again."),
        "A07": Refusal(
            "for that time, another MSB is in charge of the location", cure="Ask that one."
        ),
        "A08": Refusal(
            "the customer's consent was taken back, or has run out",
            cure="Get a new one, and ask again.",
        ),
        "A09": Refusal(
            "the devices at the location cannot provide these values",
            cure="Ask for another product.",
        ),
        "A10": Refusal(
            "another MSB runs some of the Messlokationen behind this location",
            cure="Ask each MSB for the values of its Messlokationen.",
        ),
    },
    "E_0526": _CONFIGURATION_ORDER,
    "E_0533": _CONFIGURATION_ORDER,
    "E_0529": _SET_UP,
    "E_0536": _SET_UP,
    "E_0279": _TECHNOLOGY_ORDER,
    "E_0283": _TECHNOLOGY_ORDER,
}
# The one code of each tree that says yes to an order.
CONSENTS = {
    "S_0067": "Z13",
    "G_0061": "Z13",
    "E_0256": "A11",
    "E_0526": "A07",
    "E_0533": "A07",
    "E_0529": "A02",
    "E_0536": "A02",
    "E_0279": "A06",
    "E_0283": "A06",
}

_NO_SUCH_START = "that start does not fit the customer's contract"
_NO_PRICES = "you lack a valid price sheet for some of the articles"
_OTHER_POSITIONS = "the positions do not fit the customer's contract"
DECLINES = {
    "E_0208": {"A01": _NO_SUCH_START, "A02": _NO_PRICES, "A03": _OTHER_POSITIONS},
    "E_0205": {
        "A01": "you and the MSB have no contract for this billing",
        "A02": "all meters of the Marktlokation are conventional ones",
        "A03": "the customer's contract rules out that you bill the metering",
        "A04": _NO_SUCH_START,
        "A05": _NO_PRICES,
        "A06": _OTHER_POSITIONS,
    },
}


def refusal_for(tree: str, code: str) -> Refusal:
    known = REFUSALS.get(tree, {}).get(code) or _RETIRED.get((tree, code))
    return known or _unknown_refusal("the receiver makes no quote", tree, code)


def order_refusal_for(tree: str, code: str) -> Refusal:
    known = ORDER_REFUSALS.get(tree, {}).get(code)
    return known or _unknown_refusal("the MSB does not confirm the order", tree, code)._replace(
        cure=_CALL
    )


def _unknown_refusal(meaning: str, tree: str, code: str) -> Refusal:
    meaning += f", with code {code}" if code else ""
    return Refusal(meaning + (f" of decision tree {tree}" if tree else ""))
