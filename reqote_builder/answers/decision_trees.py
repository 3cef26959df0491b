"""What the codes of an IFTSTA 21033 mean. A code has its meaning only within its decision tree."""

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


def refusal_for(tree: str, code: str) -> Refusal:
    if known := REFUSALS.get(tree, {}).get(code) or _RETIRED.get((tree, code)):
        return known
    meaning = "the receiver makes no quote"
    meaning += f", with code {code}" if code else ""
    return Refusal(meaning + (f" of decision tree {tree}" if tree else ""))
