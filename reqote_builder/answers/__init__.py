"""From one received file to its answers: the values, and a reader for each type of message."""
