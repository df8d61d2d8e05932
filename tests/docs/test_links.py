"""Every relative link, anchor and picture in the README and the docs leads somewhere."""

import re
from urllib.parse import unquote, urlsplit

import pytest
from markdown_it import MarkdownIt

from tests.command import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def parse(page):
    return MarkdownIt().enable("table").parse(page.read_text("utf-8"))


def inline_tokens(page, kind):
    return [each for block in parse(page) for each in block.children or () if each.type == kind]


def anchors(page):
    """Return the anchors that GitHub gives the page's headings."""
    tokens = parse(page)
    titles = [tokens[n + 1].content for n, each in enumerate(tokens) if each.type == "heading_open"]
    return {re.sub(r"[^\w\- ]", "", title.lower()).replace(" ", "-") for title in titles}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_relative_links_resolve(page):
    for link in inline_tokens(page, "link_open"):
        address = urlsplit(link.attrs["href"])
        if address.scheme:
            continue
        target = page.parent / unquote(address.path) if address.path else page
        assert target.exists(), link.attrs["href"]
        if address.fragment:
            assert unquote(address.fragment) in anchors(target), link.attrs["href"]


def test_every_picture_exists_is_used_and_has_alt_text():
    shown = set()
    for page in PAGES:
        for image in inline_tokens(page, "image"):
            assert image.content, f"{image.attrs['src']} has no alt text in {page.name}"
            shown.add((page.parent / image.attrs["src"]).resolve())
    assert shown == set((ROOT / "docs" / "pictures").glob("*.png"))
