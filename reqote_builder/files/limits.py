"""How large a file may be. It stands alone, so that building need not load the readers."""

LARGEST_SOURCE = 64 * 2**20
