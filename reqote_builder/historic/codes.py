"""The codes of the 1.2 draft."""

from enum import StrEnum


class Purpose(StrEnum):
    """The Prüfidentifikator."""

    DEVICE_TAKEOVER = "35001"
    MSB_BILLING = "35002"
    ESA_VALUES = "35003"


class Quantity(StrEnum):
    """What is measured: Wirkarbeit or Blindarbeit."""

    ACTIVE_ENERGY = "ZC2"
    REACTIVE_ENERGY = "ZC3"


class Granularity(StrEnum):
    """What one value covers (Wertegranularität)."""

    CUMULATED = "ZC4"
    QUARTER_HOUR = "ZC5"
    MONTHLY_PEAK = "ZC7"
    """The highest quarter of an hour in the month."""


class Delivery(StrEnum):
    """How often values are sent (Bereitstellungsintervall)."""

    DAILY = "ZC8"
    WORKING_DAYS = "ZB6"
    MONTHLY = "ZB7"
    YEARLY = "ZD9"
