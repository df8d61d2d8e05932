"""A bundle's standing: whether it is approved, and whether its dates hold."""

from datetime import date

from console.core.bundle import Bundle


def approval(bundle: Bundle) -> str:
    copy = "template" if bundle.kind == "crisis" else "reference copy"
    return f"{copy}, not yet approved by your medical director"


def dates(bundle: Bundle, today: date) -> list[str]:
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
    found = []
    if bundle.effective and bundle.effective > today:
        found.append(f"{bundle.name} does not take effect until {bundle.effective}.")
    if bundle.review and bundle.review < today:
        found.append(f"The review date of {bundle.name}, {bundle.review}, has passed.")
    return found
