"""`reqote build --dry-run`: what a batch asks for, and what the real run would do."""
