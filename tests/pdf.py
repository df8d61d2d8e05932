"""Reading back what was printed."""

from io import BytesIO

from pypdf import PdfReader


def pages(pdf):
    """Each page's words on one line. Every page must be Letter size."""
    found = PdfReader(BytesIO(pdf)).pages
    assert {tuple(sorted(map(round, page.mediabox[2:]))) for page in found} == {(612, 792)}
    return [" ".join(page.extract_text().split()) for page in found]
