"""Draws the answer to a look-up, with a file for each part or kind of answer."""
