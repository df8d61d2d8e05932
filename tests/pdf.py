"""Reads the text back out of a PDF."""

from pypdfium2 import PdfDocument

LETTER_POINTS = (612, 792)


def raw_pages(pdf):
    """Return each page's text with its line breaks. Every page must be Letter size."""
    with PdfDocument(pdf) as document:
        assert {tuple(sorted(map(round, page.get_size()))) for page in document} == {LETTER_POINTS}
        # PDFium reports a hyphen at the end of a line as U+FFFE, and drops the line break.
        return [page.get_textpage().get_text_range().replace("\ufffe", "-\n") for page in document]


def pages(pdf):
    """Return each page's words on one line."""
    return [" ".join(text.split()) for text in raw_pages(pdf)]
