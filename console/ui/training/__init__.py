"""The Training screen and the views that it shows."""
