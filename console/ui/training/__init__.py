"""The training screen, and the views that stand inside its frame."""
