"""The append-only record of everything that a desk does."""
