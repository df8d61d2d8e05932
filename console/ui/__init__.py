"""The window. It shows state, sends commands and decides nothing."""
