"""The command line. Each verb has a module, which VERBS names."""

VERBS = {
    "lookup": "lookup",
    "open": "open_window",
    "desk": "desk",
    "export": "export",
    "journal": "journal",
    "policy": "policy",
    "places": "places",
    "train": "train",
    "center": "center",
    "doctor": "doctor",
}
