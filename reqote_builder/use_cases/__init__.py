"""One module per Prüfidentifikator: the steps that a user sees, the rules, and the segments."""
