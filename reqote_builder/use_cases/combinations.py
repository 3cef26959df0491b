"""Which products of a 35005 go together at a Messlokation, by chapter 7 of the product list."""

from collections.abc import Collection

from ..market.identifiers import Role
from ..market.products import products_by_code
from ..problems import Rule
from ..steps.given import Given
from ..steps.product_fit import name_to_give

FURTHER_FLOW_DIRECTION = "9991000002339"

_METERS = {"9991000002305", "9991000002313"}
_TRANSFORMER, _CHECK_METERING = "9991000002321", "9991000002347"
_BESIDE_A_METER = {*_METERS, _TRANSFORMER, FURTHER_FLOW_DIRECTION, _CHECK_METERING}


def advise_on_combination(
    given: Given, codes: Collection[str], fitting: Collection[str], role: Role
) -> None:
    """Only the `fitting` products are judged. Any other has a warning of its own already."""
    known = [code for code in codes if code in fitting]
    if len(known) < 2:
        return
    if role is Role.LF:
        why, cure = "lets an LF ask for only one product", "Keep the meter that you want."
    elif alone := [code for code in known if code not in _BESIDE_A_METER]:
        name = name_to_give(products_by_code()[alone[0]], given.steps)
        why, cure = f"allows {name} only by itself", "Ask for it in a request of its own."
    elif _METERS.isdisjoint(known) and len(known) == len(codes):  # an unknown code may be a meter
        why = "allows several products only if one of them is a meter"
        cure = "Add a meter if you want one, or else ask for each in a request of its own."
    else:
        return
    given.warn(Rule.COMBINATION, f"at a Messlokation, the product list {why} [2068]. {cure}")
