"""The terminal command, one file a verb."""

VERBS = {
    "lookup": "lookup",
    "open": "open_window",
    "policy": "policy",
}
