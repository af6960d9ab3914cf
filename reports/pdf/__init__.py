"""A report's contents as a PDF. The same contents give the same bytes."""

import contextlib
import io
import re
from collections.abc import Iterator

from reportlab import rl_config
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from ..common import Contents
from ..document import printable
from .layout import lay_out
from .sheets import LEFT, PAGE_HEIGHT, PAGE_WIDTH, WIDTH, Sheet
from .typeface import REGULAR


def pdf(contents: Contents) -> bytes:
    sheets, file = lay_out(contents), io.BytesIO()
    with _binary_streams():
        canvas = Canvas(file, (PAGE_WIDTH, PAGE_HEIGHT), invariant=True, initialFontName=REGULAR, lang="en")
        canvas.setTitle(printable(contents.title))
        canvas.setSubject(f"report.json SHA-256 {contents.sha256}")
        canvas.setKeywords(contents.mark)
        canvas.setAuthor("")
        canvas.setCreator("boundaryqa")
        canvas.setDateFormatter(lambda *_: "D:" + re.sub(r"\D", "", contents.created) + "Z")
        for sheet in sheets:
            _paint(canvas, sheet)
        canvas.save()
    # reportlab makes the file's identifier from the environment's SOURCE_DATE_EPOCH, which a later run lacks.
    body, keyword, trailer = file.getvalue().rpartition(b"trailer")
    return body + keyword + re.sub(rb"<[0-9a-f]{32}>", f"<{contents.sha256[:32]}>".encode(), trailer)


def _paint(canvas: Canvas, sheet: Sheet) -> None:
    for box in sheet.boxes:
        canvas.setFillColor(box.colour)
        canvas.rect(box.x, box.y, box.width, box.height, stroke=0, fill=1)
    for image in sheet.images:
        canvas.drawImage(ImageReader(io.BytesIO(image.png)), LEFT, image.y, WIDTH, image.height)
    for number, (heading, y) in enumerate(sheet.bookmarks):
        key = f"{canvas.getPageNumber()}.{number}"
        canvas.bookmarkHorizontalAbsolute(key, y)
        canvas.addOutlineEntry(heading, key)
    text, current = canvas.beginText(), None
    for x, y, words, style in sheet.words:
        if style != current:
            text.setFont(style.font, style.size)
            text.setFillColor(style.colour)
            current = style
        text.setTextOrigin(x, y)
        text.textLine(words)
    canvas.drawText(text)
    canvas.showPage()


@contextlib.contextmanager
def _binary_streams() -> Iterator[None]:
    """reportlab's default, ASCII85, is slow and a quarter larger. It is a setting of the whole process."""
    before, rl_config.useA85 = rl_config.useA85, 0
    try:
        yield
    finally:
        rl_config.useA85 = before
