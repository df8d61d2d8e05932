"""A look-up on a page: one file for each kind of answer."""
