"""The center in the window: how the link stands, the list of desks, and joining."""
