"""The terminal command, one file a verb."""

VERBS = {
    "lookup": "lookup",
    "open": "open_window",
    "desk": "desk",
    "export": "export",
    "journal": "journal",
    "policy": "policy",
    "train": "train",
    "center": "center",
    "doctor": "doctor",
}
