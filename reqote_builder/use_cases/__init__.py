"""One module per Prüfidentifikator, and the parts that several of them share."""
