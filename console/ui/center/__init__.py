"""The link in the window: its status, its alerts, the list of desks, and joining a center."""
