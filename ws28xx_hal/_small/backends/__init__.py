"""The small edition's one output."""
