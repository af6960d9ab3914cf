"""Tells the line breaks that end a table's row or a heading from those that only wrap a sentence."""

import re
from bisect import bisect_left
from collections.abc import Iterator

from .clauses import (
    ITEM,
    LINKS,
    LIST_GOES_ON,
    LIST_STARTS,
    ONWARD,
    POINT,
    SECTION,
    last_clause,
    runs_into_position,
)
from .mentions import Pair, find_pairs

_BREAK = re.compile(r"(?<=[a-z])-\n[ \t]*(?=[a-z])|(?<![^\S\n])[^\S\n]*\n\s*")
_UNFINISHED = re.compile(rf"(?:\b{LINKS} |\b{POINT}|, )\Z")
_AFTER_POSITION = re.compile(r"[;,.)]| [a-z]| ?\Z")
_ITEM = re.compile(ITEM)
_SENTENCE_START = re.compile(r"(?<=\. )(?=(?:Part|Area|Schedule|Annex|Zone) [0-9IVXA-Z]+\b)")


def unwrapped(text: str) -> tuple[str, list[int]]:
    """The text with each sentence on one line, and where each of its former lines starts in that."""
    flat, line_starts, breaks = _flattened(text)
    characters = list(flat)
    for place in breaks:
        characters[place] = "\n"
    lined = "".join(characters)
    kept = {*_row_breaks(flat, lined, breaks), *(each for each in breaks if _starts_afresh(lined, each))}
    kept.update(place for place in breaks if lined[place - 1 : place] == "]")
    for place in set(breaks) - kept:
        characters[place] = " "
    for match in _SENTENCE_START.finditer(flat):
        characters[match.start() - 1] = "\n"
    return "".join(characters), line_starts


def is_running_text(text: str) -> bool:
    """Whether sentences lead up to most of a text's positions, of which it has several."""
    flat = _flattened(text)[0]
    pairs = find_pairs(flat)[0]
    starts = (pair.first.start for pair in _in_sentences(flat, flat, pairs))
    return sum(flat[start - 1] in " (" for start in starts) > max(1, len(pairs) / 2)


def _flattened(text: str) -> tuple[str, list[int], list[int]]:
    """The text on one line; where its lines start; and the spaces that stand for line breaks."""
    pieces, line_starts, breaks, done, length = [], [0], [], 0, 0
    for match in _BREAK.finditer(text):
        pieces.append(text[done : match.start()])
        length += len(pieces[-1])
        if not match[0].startswith("-"):  # A hyphenated word is joined up
            pieces.append(" ")
            breaks.append(length)
            length += 1
        line_starts += [length] * match[0].count("\n")
        done = match.end()
    return "".join(pieces) + text[done:], line_starts, breaks


def _starts_afresh(lined: str, place: int) -> bool:
    """Whether a section's heading or a numbered item follows a break."""
    before = lined[max(0, place - 30) : place].replace("\n", " ") + " "
    after = lined[place + 1 : place + 200]
    is_item = _ITEM.match(after) and not before.endswith(("; ", ": "))  # Those stops mark it out anyway
    if not (SECTION.match(after) or is_item) or _UNFINISHED.search(before):
        return False
    # As in "the petroleum / Area 1 boundary", or a hemisphere that ends a sentence.
    goes_on = re.search(r"[a-z] \Z", before) and re.match(r"\w+ \w+[,;]?\s[a-z]|[a-z]{4}", after)
    return not goes_on and not re.match(r"[NSEW]\.\s(?![0-9])|[NSEW]\)", after)


def _row_breaks(flat: str, lined: str, breaks: list[int]) -> Iterator[int]:
    """The breaks before, within and after each position that is not in a sentence."""
    joined, as_lined = find_pairs(flat)[0], find_pairs(lined)[0]
    in_sentence = bytearray(len(flat))
    for pair in _in_sentences(flat, lined, joined):
        in_sentence[pair.first.start : pair.second.end] = b"\1" * (pair.second.end - pair.first.start)
    for pairs in (joined, as_lined):
        ends = [0, *(pair.second.end for pair in pairs)]
        starts = [*(pair.first.start for pair in pairs[1:]), len(flat)]
        for done, pair, following in zip(ends, pairs, starts, strict=False):
            start, end = pair.first.start, pair.second.end
            if any(in_sentence[start:end]):
                continue
            first, last = bisect_left(breaks, start), bisect_left(breaks, end)
            yield from breaks[first:last]
            yield from (place for place in breaks[max(0, first - 1) : first] if place >= done)
            for place in breaks[last : last + 1]:
                onward = ONWARD.search(flat, end, min(following, place + 30))
                if place < following and not (onward and onward.start() < place):
                    yield place


def _in_sentences(flat: str, lined: str, pairs: list[Pair]) -> Iterator[Pair]:
    """The positions that a sentence runs into, and those that it lists."""
    ends = [0, *(pair.second.end for pair in pairs)]
    starts = [*(pair.first.start for pair in pairs), len(flat)]
    gaps = [lined[end:start] for end, start in zip(ends, starts, strict=True)]
    in_sentence = False
    for number, pair in enumerate(pairs):
        above, below = gaps[number][-200:], gaps[number + 1][:200]
        before, after = above.replace("\n", " "), below.replace("\n", " ")
        has_next = number + 1 < len(pairs)
        list_goes_on = (has_next and LIST_GOES_ON.match(after)) or re.match(r"[;,] (?:and )?then", after)
        is_listed = (in_sentence and LIST_GOES_ON.match(before)) or (
            list_goes_on and LIST_STARTS.search(before)
        )
        is_row = (has_next and not list_goes_on and _heads_table(above, below)) or (
            number and not in_sentence and _is_remark(above)
        )
        is_embedded = (in_sentence or not number) and _is_embedded(before, pair, after)
        in_sentence = bool(
            (is_listed or (not is_row and (is_embedded or runs_into_position(before))))
            and ("\n" not in lined[pair.first.start : pair.second.end] or _is_whole(pair, flat))
        )
        if in_sentence:
            yield pair


def _is_embedded(before: str, pair: Pair, after: str) -> bool:
    """Whether there is a sentence on both sides of a position, whatever its words."""
    clause = last_clause(before)
    if re.search("[:|\t]", clause) or not re.search(r"\b[a-z]{2,} [a-z]{2,}", clause):
        return False
    rest = "." * pair.second.text.endswith(".") + after
    stops = re.match(r"\)?(?:[;,] [a-z]|\.\s*\Z|\. [A-Z][a-z]* [a-z])", rest)
    return bool(stops or re.match(r"\)? (?:along|and|to|then|thence)\b", rest))


def _heads_table(above: str, below: str) -> bool:
    """Whether a position starts a line, and the next follows on its own line with no word or stop."""
    return bool(
        re.search(r"\n[^a-z\n]*(?<!\()\Z", above)
        and re.fullmatch(r"[^\n;,]*\n[^a-z]*", below)
        and not (ONWARD.search(below) or re.search(rf"\b{LINKS}(?: point)?\s*\n|\A\W*(?:\.|along)", below))
    )


def _is_remark(above: str) -> bool:
    """Whether the words after a row, such as "on the coast", only seem to run into the next."""
    return bool(re.fullmatch(r"[^\n]*\n[^a-z\n]*", above)) and not (
        ONWARD.search(above) or re.search(rf"\b{LINKS}(?: point)?\n\Z", above)
    )


def _is_whole(pair: Pair, flat: str) -> bool:
    """Whether a position that spans lines cannot have taken in the start of the next row."""
    lettered = all(mention.text.rstrip(".")[-1:].isalpha() for mention in pair)
    return lettered or _AFTER_POSITION.match(flat, pair.second.end) is not None
