"""The base of every error whose message is written for the user."""


class ConsoleError(Exception):
    """An operation failed. The message names the cause and the remedy, and is shown unchanged."""
