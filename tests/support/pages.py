"""What a reader of a report's page or PDF is shown."""

import shutil
import subprocess
from html.parser import HTMLParser

import pytest


class Page(HTMLParser):
    """`texts` leaves out the pictures and the style sheet."""

    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.texts, self._hidden = set(), [], [], False
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes
        self._hidden |= tag in ("svg", "head")

    def handle_endtag(self, tag):
        self._hidden &= tag not in ("svg", "head")

    def handle_data(self, data):
        if data.strip() and not self._hidden:
            self.texts.append(data)


def pdf_text(path, mode="-raw"):
    """By Poppler, which shares nothing with the writer. A form feed ends each page."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    done = subprocess.run(["pdftotext", mode, "-enc", "UTF-8", path, "-"], capture_output=True, check=True)
    assert not done.stderr
    return done.stdout.decode()
