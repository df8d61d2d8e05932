"""The one kind of error that is shown to people as it stands."""


class ConsoleError(Exception):
    """Something cannot be done. The message names the cause and the remedy."""
