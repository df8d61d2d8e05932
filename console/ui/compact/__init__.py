"""The compact view: the look-up in a small window that stays on top of the CAD."""
