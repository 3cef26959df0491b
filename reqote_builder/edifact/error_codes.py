"""The codes by which a CONTRL says what is wrong with a file."""

from enum import StrEnum


class ErrorCode(StrEnum):
    """The values of the data element 0085."""

    UNSUPPORTED_SYNTAX = "2"
    WRONG_RECIPIENT = "7"
    INVALID_VALUE = "12"
    MISSING = "13"
    MISPLACED = "15"
    TOO_MANY_PARTS = "16"
    DECIMAL_MARK = "19"
    BAD_SERVICE_ADVICE = "20"
    INVALID_CHARACTER = "21"
    INVALID_SERVICE_CHARACTER = "22"
    UNKNOWN_SENDER = "23"
    TEST_UNSUPPORTED = "25"
    DUPLICATE = "26"
    REFERENCES_DIFFER = "28"
    WRONG_COUNT = "29"
    EMPTY = "32"
    SEGMENT_REPEATED = "35"
    GROUP_REPEATED = "36"
    CHARACTER_TYPE = "37"
    NO_LEADING_DIGIT = "38"
    TOO_LONG = "39"
    TOO_SHORT = "40"
