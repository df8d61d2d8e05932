"""Describes whether a bundle is approved, and whether it is in effect or due for review."""

from datetime import date

from console.core.bundle import Bundle
from console.core.errors import ConsoleError
from console.core.wording import counted


def approval(bundle: Bundle) -> str:
    """Return a phrase that says whether the bundle is approved, by whom, and if it was amended."""
    signed, count = bundle.approval, bundle.amendments
    if signed is None:
        copy = "template, " if bundle.kind == "crisis" else "reference copy, "
        words = f"{copy if bundle.shipped else ''}not yet approved by your medical director"
    elif signed.verdict == "void":
        words = "APPROVAL VOID: changed after it was signed"
    elif signed.verdict == "untrusted":
        words = "not approved: signed with a key that this desk does not trust"
    else:
        words = f"approved by {signed.by} on {signed.on}"
    amendments = counted(count, "local amendment")
    if bundle.amended_here and signed and signed.verdict == "trusted":
        return f"{words}; amended since, without approval ({amendments})"
    return f"{words}, with {amendments}" if count else words


def dates(bundle: Bundle, today: date) -> list[str]:
    """Return phrases for the bundle's effective date and review date."""
    found = []
    if bundle.effective:
        early = "not effective until" if bundle.effective > today else "effective"
        found.append(f"{early} {bundle.effective}")
    if bundle.review:
        passed = bundle.review < today
        found.append(
            f"review date {bundle.review} has passed" if passed else f"review {bundle.review}"
        )
    return found


def date_warnings(bundle: Bundle, today: date) -> list[str]:
    """Return warnings if the bundle is not yet in effect, or its review date has passed."""
    found = []
    if bundle.effective and bundle.effective > today:
        found.append(f"{bundle.name} does not take effect until {bundle.effective}.")
    if bundle.review and bundle.review < today:
        found.append(f"The review date of {bundle.name}, {bundle.review}, has passed.")
    return found


def read_day(text: str) -> date:
    """Read a date written with the year first, since 03/04 means different days by country."""
    try:
        return date.fromisoformat(text.strip())
    except ValueError as error:
        raise ConsoleError(f"“{text[:20]}” is not a date. Write it as 2027-01-31.") from error
