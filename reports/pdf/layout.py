"""Lays a report's contents out on sheets."""

from .. import pictures
from ..common import Contents
from ..document import COLOURS, Blanks, Block, Bullets, Facts, Picture, Section, Table
from .sheets import BOTTOM, LEFT, WIDTH, Box, Flow, Image, Sheet, Words
from .tables import lay_table
from .typeface import BOLD, INK, MUTED, Style, legible

_TITLE, _HEADING, _BODY = Style(16, BOLD), Style(11, BOLD), Style(8.5)
_LABEL, _SMALL = Style(8.5, colour=MUTED), Style(6, colour=MUTED)
_LABEL_WIDTH, _BLANK_HEIGHT, _LEAST_START = 104.0, 30.0, 60.0
_RULE = "#c3cad2"
_SPELLING = "[U+…] is the Unicode number of a character that this font cannot set; report.html shows it."


def lay_out(contents: Contents) -> list[Sheet]:
    flow = Flow()
    flow.write(legible(contents.title), _TITLE)
    _lay_outcome(flow, contents)
    for section in contents.sections:
        _lay_section(flow, section)
    for number, sheet in enumerate(flow.sheets, 1):
        _add_footer(sheet, contents, f"Page {number:,} of {len(flow.sheets):,}")
    return flow.sheets


def _lay_outcome(flow: Flow, contents: Contents) -> None:
    colour, word = COLOURS.get(contents.verdict, INK), contents.verdict.upper()
    large, style = Style(17, BOLD, colour), Style(9.5)
    indent = 30 + large.width(word)
    lines = style.wrap(legible(contents.headline), WIDTH - indent - 10)
    height = len(lines) * style.leading + 26
    top = flow.y - 8
    flow.sheet.boxes += [
        Box(LEFT, top - height, WIDTH, height, "#f1f4f6"),
        Box(LEFT, top - height, 5, height, colour),
    ]
    flow.sheet.words.append(Words(LEFT + 16, top - height / 2 - 6, word, large))
    flow.y = top - 13
    for line in lines:
        flow.write(line, style, indent)
    flow.y = top - height


def _lay_section(flow: Flow, section: Section) -> None:
    heading = legible(section.heading)
    # A signature stays on one sheet with the words that it stands under.
    is_form = any(isinstance(block, Blanks) for block in section.blocks)
    flow.y -= 12
    flow.make_room(24 + sum(map(_least_height, section.blocks if is_form else section.blocks[:1])))
    flow.sheet.bookmarks.append((heading, flow.y))
    flow.write(heading, _HEADING)
    flow.y -= 1
    flow.rule(_RULE)
    for block in section.blocks:
        flow.y -= 6
        _lay_block(flow, block)


def _least_height(block: Block) -> float:
    """How much of a block must fit on the sheet where it starts."""
    match block:
        case Picture():
            return _image_height(block) + 3 * _LABEL.leading
        case Blanks(labels):
            return len(labels) * _BLANK_HEIGHT + 6
    return _LEAST_START


def _image_height(picture: Picture) -> float:
    return WIDTH * picture.height_inches / pictures.WIDTH_INCHES


def _lay_block(flow: Flow, block: Block) -> None:
    match block:
        case str():
            flow.write(legible(block), _BODY)
        case Table():
            lay_table(flow, block)
        case Bullets(items):
            for item in items:
                _lay_labelled(flow, "•", item, 14)
        case Facts(pairs):
            for name, value in pairs:
                _lay_labelled(flow, name, value, _LABEL_WIDTH)
        case Blanks(labels):
            for label in labels:
                flow.y -= _BLANK_HEIGHT - _LABEL.leading
                flow.write(legible(label), _LABEL)
                flow.rule(MUTED, _LABEL_WIDTH)
        case Picture():
            flow.make_room(_least_height(block) - _LABEL.leading)
            flow.y -= _image_height(block)
            flow.sheet.images.append(Image(flow.y, _image_height(block), pictures.render(block, "png")))
            flow.write(legible(block.caption), _LABEL)


def _lay_labelled(flow: Flow, label: str, text: str, indent: float) -> None:
    *upper, last = _LABEL.wrap(legible(label), indent - 6)
    flow.make_room((len(upper) + 2) * _BODY.leading)
    for line in upper:
        flow.write(line, _LABEL)
    flow.put(LEFT, last, _LABEL)
    flow.write(legible(text), _BODY, indent)
    flow.y -= 2


def _add_footer(sheet: Sheet, contents: Contents, page: str) -> None:
    """Each sheet names its report, so that none can be slipped in from another."""
    lines = [f"{contents.verdict.upper()} · {contents.created} · report.json SHA-256 {contents.sha256}"]
    if any("[U+" in each.text for each in sheet.words):
        lines.append(_SPELLING)
    y = BOTTOM - 20
    sheet.boxes.append(Box(LEFT, y + 9, WIDTH, 0.5, _RULE))
    sheet.words += [Words(LEFT, y - k * _SMALL.leading, line, _SMALL) for k, line in enumerate(lines)]
    sheet.words.append(Words(LEFT + WIDTH - _SMALL.width(page), y, page, _SMALL))
