"""Finds the coordinates in running text. It marks out their extent; `spelling` judges them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from .spelling import DEGREE_MARKS, MINUTE_MARKS, SECOND_MARKS
from .words import AXIS_OF, AXIS_WORDS, HEMISPHERES, LINKING_WORDS, fold, words_of

_SPACES = str.maketrans(dict.fromkeys("|\xa0\u2002\u2003\u2007\u2009\u200a\u202f\u3000", " "))
_TICKS = MINUTE_MARKS + SECOND_MARKS
_DEGREE = (
    rf"(?: {{0,2}}(?:[{DEGREE_MARKS}]|\(\?degree\?\)|(?i:deg(?:rees?|\.)?)(?![a-z]))"
    rf"|[od](?=[0-9]{{1,2}}[{_TICKS}m]))"
)
_NUMBER = r"[0-9]{1,9}(?:[.,][0-9]{1,20})?"
_NEXT_ANGLE = rf"(?<![0-9.])[0-9]{{1,3}}(?:\.[0-9]{{1,20}})?{_DEGREE}"
# The figures take in all that could belong to them, so that a damaged angle is never cut down to a sound one.
_FIGURES = re.compile(
    rf"(?<![0-9./\]])(?:(?<![^\s(,;:=])[-−+])?"
    rf"[0-9]{{1,9}}(?:\.[0-9]{{1,20}}|,[0-9]{{1,20}}(?!{_DEGREE} ?[0-9]))?{_DEGREE}"
    rf"(?:(?!{_NEXT_ANGLE})[0-9]|[{_TICKS}]|[.,/](?=[0-9{_TICKS}])(?!{_NEXT_ANGLE})"
    rf"|(?i:min(?:utes?|\.)?|sec(?:onds?|\.)?)(?![a-z])|(?<=[0-9])m(?= ?[0-9])|(?<=[0-9])s(?= ?[NSEW])"
    rf"|\s{{1,8}}(?=[0-9{_TICKS}]|\.[0-9]|(?i:min|sec))(?!{_NEXT_ANGLE})(?<!\n)){{0,60}}"
)
_WORD_AFTER = re.compile(
    r"(?: {0,8}| ?\n ?(?=[A-Za-z]{4}))"
    r"(?:(?:de|di) (?:latitud|longitud)\w{0,3} )?([^\W\d_]{1,15})(?![\w'’-])\.?"
)
_LETTER_BEFORE = re.compile(r"(?<![\w.])([NSEW]) ?\Z")
_LETTER_OF_NEXT = re.compile(r"[ \t,;/]{0,8}(?:and )?[NSEW] ?")
_GAP = r"(?:[ \t]{1,8}|:)"
_UNMARKED = [
    re.compile(
        rf"(?<![\w.,:-])((?:[0-9]{{1,3}}{separator}){{{fields}}}{_NUMBER}) {{0,8}}([NS])\b[ \t,;/.-]{{1,20}}"
        rf"((?:[0-9]{{1,3}}{separator}){{{fields}}}{_NUMBER}) {{0,8}}([EWO])\b"
    )
    for fields, separator in ((2, _GAP), (2, "-"), (1, _GAP), (1, "-"), (0, ""))
]
_TRIPLE = rf"-?[0-9]{{1,3}}{_GAP}[0-9]{{1,2}}{_GAP}[0-9]{{1,2}}(?:[.,][0-9]{{1,20}})?"
_SIX_NUMBERS = re.compile(
    rf"(?<![\w.,:-])({_TRIPLE})[ \t,;]{{1,12}}({_TRIPLE})(?![\w.,:]|[ \t]{{1,8}}(?:[0-9]|[NSEWO]\b))"
)
_LABELLED = re.compile(
    r"(?i:lat(?:itude)?)[ .:=]{1,3}([-−+]?[0-9]{1,2}\.[0-9]{1,20}),? {1,3}(?:and )?"
    r"(?i:lon(?:g|gitude)?)[ .:=]{1,3}([-−+]?[0-9]{1,3}\.[0-9]{1,20})(?![0-9]| ?[°A-Z])"
)
# What is left of a coordinate that the patterns above could not find.
_TRACE = re.compile(
    rf"[0-9]{_DEGREE} {{0,8}}(?:[0-9]|[NSEW](?:\b|orth|outh|ast|est))"
    rf"|[0-9] ?[{MINUTE_MARKS}] ?[0-9]{{1,2}}(?:[.,][0-9]+)? ?(?:[{_TICKS}]|[NSEW]\b)"
    r"|(?i:\blat(?:itude)?)[ .:=]{1,3}-?[0-9]{1,2}\.[0-9]"
    rf"|[0-9]\.[0-9]{{3,20}}[ \t,;|NS]{{1,8}}-?[0-9]{{1,7}}\.[0-9]{{3}}"
    rf"|(?<![\w.,])(?:[0-9]{{1,3}}(?:[.,][0-9]{{1,9}})?[ \t|:]{{1,8}}){{4}}[0-9]"
    rf"|[0-9][ {_TICKS}]{{0,3}}[NS]\b[^\n]{{1,30}}[0-9][ {_TICKS}]{{0,3}}[EW]\b"
)
_JOINING_WORDS = frozenset({"and", "at", "en", "et", "y", "e", "und", "og", *LINKING_WORDS, *AXIS_WORDS})


class Mention(NamedTuple):
    start: int
    end: int
    text: str
    axis: str
    """lat or lon, if a letter or a label says so."""


class Pair(NamedTuple):
    first: Mention
    second: Mention

    def ordered(self, longitude_first: bool = False) -> tuple[Mention, Mention]:
        """The latitude and the longitude."""
        axes = self.first.axis, self.second.axis
        swapped = axes in (("lon", "lat"), ("lon", ""), ("", "lat")) or (longitude_first and not any(axes))
        return (self.second, self.first) if swapped else (self.first, self.second)

    @property
    def order_is_clear(self) -> bool:
        """Minutes and seconds are printed latitude first. Bare decimals come in either order."""
        return bool(
            self.first.axis or self.second.axis or re.search(rf"[{_TICKS}]|[0-9][ :][0-9]", self.first.text)
        )


def has_coordinate(text: str) -> bool:
    return _TRACE.search(text.translate(_SPACES)) is not None


def has_position(text: str) -> bool:
    """Whether a text has two coordinates, and does not merely speak of one, as a title may."""
    if not has_coordinate(text):
        return False
    pairs, lone = find_pairs(text[:2000])
    return bool(pairs) or len(lone) != 1


def find_pairs(text: str) -> tuple[list[Pair], list[Mention]]:
    """The positions in a text, in order, and the angles that have no partner."""
    text = text.translate(_SPACES)
    pairs, lone = _paired(text, list(_marked(text)))
    rest = _blanked(text, [(pair.first.start, pair.second.end) for pair in pairs] + [m[:2] for m in lone])
    for pattern in (*_UNMARKED, _LABELLED, _SIX_NUMBERS):
        found = [_unmarked_pair(match) for match in pattern.finditer(rest)]
        rest = _blanked(rest, [(pair.first.start, pair.second.end) for pair in found])
        pairs += found
    return sorted(pairs), lone


def traces(text: str, pairs: list[Pair], lone: list[Mention]) -> list[int]:
    """Where the rest of a text still looks like coordinates."""
    found = [(pair.first.start, pair.second.end) for pair in pairs] + [mention[:2] for mention in lone]
    return [match.start() for match in _TRACE.finditer(_blanked(text.translate(_SPACES), found))]


def _blanked(text: str, spans: list[tuple[int, int]]) -> str:
    pieces, done = [], 0
    for start, end in sorted(spans):
        pieces += [text[done:start], "~" * (end - max(start, done))]
        done = max(done, end)
    return "".join(pieces) + text[done:]


def _tidy(text: str) -> str:
    return " ".join(text.split())


def _unmarked_pair(match: re.Match[str]) -> Pair:
    last = match.re.groups
    spans = (match.start(1), match.end(last // 2)), (match.start(last // 2 + 1), match.end(last))
    axes = ("", "") if match.re is _SIX_NUMBERS else ("lat", "lon")
    return Pair(
        *(
            Mention(*span, _tidy(match.string[slice(*span)]), axis)
            for span, axis in zip(spans, axes, strict=True)
        )
    )


def _marked(text: str) -> Iterator[Mention]:
    """Angles with a degree sign, each with its hemisphere."""
    done, first_had_leading_letter = 0, False
    for figures in _FIGURES.finditer(text):
        start, end = figures.span()
        lead = max(done, start - 30)
        before = _LETTER_BEFORE.search(text, lead, start)
        letter, letter_end = _letter_after(text, end)
        # In "N 28°30′ W 90°15′" the W leads the second angle. In "E 46°47′N 56°59′W" the E names the point.
        onward = _LETTER_OF_NEXT.match(text, end)
        second = onward and _FIGURES.match(text, onward.end())
        if before and (first_had_leading_letter or (second and not _letter_after(text, second.end())[0])):
            start, letter, first_had_leading_letter = before.start(), before[1], not first_had_leading_letter
        else:
            end, first_had_leading_letter = letter_end, False
        label = "".join(words_of(text[lead:start].rpartition("\n")[2])[-1:])
        done = end
        yield Mention(start, end, _tidy(text[start:end]), AXIS_OF.get(letter) or AXIS_WORDS.get(label, ""))


def _letter_after(text: str, end: int) -> tuple[str, int]:
    """The hemisphere that follows some figures, and where it ends."""
    word = _WORD_AFTER.match(text, end)
    # On their own these also mean "and", "or", "on" and "is".
    if not word or (word[0].strip(" .") in ("e", "o", "sur", "est")) or fold(word[1]) not in HEMISPHERES:
        return "", end
    return HEMISPHERES[fold(word[1])], word.end()


def _paired(text: str, mentions: list[Mention]) -> tuple[list[Pair], list[Mention]]:
    """First the angles that stand together; then a parallel and a meridian that are said to cross."""
    pairs: list[Pair] = []
    for joins in (_stand_together, _are_said_to_cross):
        lone: list[Mention] = []
        for mention in mentions:
            between = (
                text[lone[-1].end : mention.start] if lone and mention.start - lone[-1].end < 100 else None
            )
            if between is not None and joins(lone[-1], between, mention):
                pairs.append(Pair(lone.pop(), mention))
            else:
                lone.append(mention)
        mentions = lone
    return pairs, mentions


def _stand_together(first: Mention, between: str, second: Mention) -> bool:
    # Across a line break, a row that has lost one angle could take its neighbour's.
    if "\n" in between and (first.axis, second.axis) != ("lat", "lon"):
        return False
    if "," in between and re.match(rf"[0-9]+,[0-9]+{_DEGREE}", first.text) and "," not in second.text:
        return False  # "1,28°N,90°W" may be point 1 at 28°
    return _JOINING_WORDS.issuperset(words_of(between)) and not re.search(rf"[{_TICKS}?]", between)


def _are_said_to_cross(first: Mention, between: str, second: Mention) -> bool:
    crossing = re.search(r"intersect|with the (meridian|parallel)", between)
    return {first.axis, second.axis} == {"lat", "lon"} and bool(crossing) and not re.search("[0-9;]", between)


def split_position(cell: str, heading: str) -> tuple[str, str]:
    """The latitude and longitude of a cell that holds both. Failing that, the cell and nothing."""
    axes = [AXIS_WORDS[word] for word in words_of(heading) if word in AXIS_WORDS]
    pairs, lone = find_pairs(cell[:300])
    if len(pairs) == 1 and not lone and (pairs[0].order_is_clear or len(set(axes)) == 2):
        first, second = pairs[0]
        if not re.search(r"[\w-]", cell[: first.start] + cell[second.end :]):
            lat, lon = pairs[0].ordered(axes[:1] == ["lon"])
            return lat.text, lon.text
    numbers = re.fullmatch(r"\(?([-+]?[0-9]+\.[0-9]+)[,; ] ?([-+]?[0-9]+\.[0-9]+)\)?", cell)
    if numbers and len(set(axes)) == 2:
        return (numbers[1], numbers[2]) if axes[0] == "lat" else (numbers[2], numbers[1])
    return cell, ""
