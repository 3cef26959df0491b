"""CSV, JSON and workbooks as rows. Nothing here prints, or knows the command."""
