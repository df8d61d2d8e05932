"""Turning a document's HTML into a PDF with Qt, without a display or a printer."""

import logging
import sys
import unicodedata
from collections.abc import Sequence
from functools import cache

from PySide6.QtCore import QBuffer, QCoreApplication, QIODevice, QMarginsF, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QAbstractTextDocumentLayout,
    QGuiApplication,
    QPageLayout,
    QPageSize,
    QPainter,
    QPalette,
    QPdfWriter,
    QTextDocument,
)

from console.reports.typeface import missing_characters, typeface

_DOTS_AN_INCH = 100
_FOOTER = 44


def count_pages(html: str, size: int, landscape: bool) -> int:
    """Return a section's page count. Laying it out is several times quicker than printing."""
    return _document(html, size, landscape).pageCount()


def write_pdf(
    sections: Sequence[str], title: str, footer: str, size: int, landscape: bool
) -> bytes:
    """Return a PDF in which each section begins a page. Qt blocks every thread during layout."""
    _application()
    if missing := missing_characters("".join([footer, *sections])):
        notice = _missing_font_notice(missing)
        # This reaches a terminal. The footer tells those who print from the window.
        logging.getLogger(__name__).warning(notice)
        footer = f"{_replace_missing(footer)}\n{notice}"
    counts = [count_pages(html, size, landscape) for html in sections]
    # Written to memory, since QPdfWriter says nothing when it cannot write a file.
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(title)
    writer.setCreator("Dispatch Console")
    writer.setResolution(_DOTS_AN_INCH)
    writer.setPageLayout(_layout(landscape))
    with QPainter(writer) as painter:
        done = 0
        for html, count in zip(sections, counts, strict=True):
            document = _document(html, size, landscape)
            for page in range(count):
                if done:
                    writer.newPage()
                done += 1
                _draw_page(painter, document, page)
                area = QRectF(0, document.pageSize().height() + 10, document.textWidth(), _FOOTER)
                _draw_footer(painter, area, footer, f"{done} of {sum(counts)}")
    return bytes(buffer.data().data())


def _missing_font_notice(missing: str) -> str:
    example = f"U+{ord(missing[0]):04X} {unicodedata.name(missing[0], '').title()}".strip()
    return (
        f"Characters that no installed font has, such as {example}, are printed as “?”. "
        "Install a font for them and print again."
    )


def _replace_missing(text: str) -> str:
    return text.translate(dict.fromkeys(map(ord, missing_characters(text)), "?"))


def _draw_page(painter: QPainter, document: QTextDocument, page: int) -> None:
    width, height = document.pageSize().width(), document.pageSize().height()
    context = QAbstractTextDocumentLayout.PaintContext()
    # The dark theme's text is white.
    context.palette = QPalette(Qt.GlobalColor.white)
    context.clip = QRectF(0, page * height, width, height)
    painter.save()
    painter.translate(0, -page * height)
    painter.setClipRect(context.clip)
    document.documentLayout().draw(painter, context)
    painter.restore()


def _layout(landscape: bool) -> QPageLayout:
    orientation = (
        QPageLayout.Orientation.Landscape if landscape else QPageLayout.Orientation.Portrait
    )
    return QPageLayout(
        QPageSize(QPageSize.PageSizeId.Letter), orientation, QMarginsF(40, 32, 40, 28)
    )


def _document(html: str, size: int, landscape: bool) -> QTextDocument:
    _application()
    area = _layout(landscape).paintRectPixels(_DOTS_AN_INCH)
    document = QTextDocument()
    document.setDefaultFont(typeface(size))
    document.setUseDesignMetrics(True)
    document.setDocumentMargin(1)
    document.setPageSize(QSizeF(area.width(), area.height() - _FOOTER))
    document.setHtml(_replace_missing(html))
    return document


def _draw_footer(painter: QPainter, area: QRectF, words: str, page: str) -> None:
    painter.setFont(typeface(10))
    painter.setPen(Qt.GlobalColor.black)
    painter.drawText(area.adjusted(0, 0, -100, 0), Qt.TextFlag.TextWordWrap, words)
    painter.drawText(area, Qt.AlignmentFlag.AlignRight, f"Page {page}")


@cache
def _application() -> QCoreApplication:
    # Windows needs no display for its own platform, and the offscreen one finds no fonts there.
    platform = "windows" if sys.platform == "win32" else "offscreen"
    return QGuiApplication.instance() or QGuiApplication(["", "-platform", platform])
