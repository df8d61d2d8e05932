"""Checks that all the text on a painted page can be read."""

from console.ui.kit.page import Words


def misfits(view, smallest):
    """List text that leaves the view, overlaps, or is too small in a 1280×720 window."""
    page = view.page
    words = [mark for mark in page.marks if isinstance(mark, Words) and mark.text.strip()]
    found = [f"{page.shortfall:.0f} too tall"] if page.shortfall >= 0.5 else []
    for mark in words:
        ink = mark.rect.inset(0, mark.size * 0.2)
        if ink.x < 0 or ink.y < 0 or ink.right > page.width or ink.bottom > page.height:
            found.append(f"clipped: {mark.text}")
        if mark.size * view.zoom < smallest:
            found.append(f"size {mark.size * view.zoom:.1f}: {mark.text}")
    inks = [(mark.text, mark.rect.inset(0, mark.size * 0.25)) for mark in words]
    for count, (text, ink) in enumerate(inks, 1):
        meets = ink.inset(0.5).meets
        found += [f"overlap: {text} / {other}" for other, rect in inks[count:] if meets(rect)]
    return found
