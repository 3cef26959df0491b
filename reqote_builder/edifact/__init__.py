"""EDIFACT syntax version 3. Nothing here knows REQOTE."""
