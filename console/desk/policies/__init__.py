"""Changing what a desk answers from: installs, amendments and trusted keys."""
