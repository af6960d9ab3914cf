"""What the words between the positions of a pasted text say."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from .words import LOW_WATER, line_kinds

POINT = r"(?i:point|punt|punkt|punto|ponto|position)s? (?i:no\.? ?|nr\.? ?|n[°º] ?|number )?"
_NAME = r"[(\"“]?([A-Z]{0,20}-?[0-9]{1,9}[A-Za-z]?|[A-Z]{1,2})(?![\w°])"
_NAMED = re.compile(rf"\b{POINT}{_NAME}")
FROM_NAMED = re.compile(rf"\b(?i:from|van|vanaf|du|desde) (?:(?i:the|het|dit|el) )?{POINT}{_NAME}")
_TO_NAMED = re.compile(
    rf"\b(?i:to|tot|naar|au|al|hasta|zum) (?:(?i:the|said|het|el) ){{0,2}}(?:{POINT}{_NAME}|{_NAME}\W*\Z)"
)
ITEM = r"[ \t*•-]{0,12}(?:\((?![A-Z]{2,}[0-9])(\w{1,5})\)|(?!Lat|No|Pt|St)(\w{1,3})[.)] )"
_ITEM = re.compile(rf"(?:^|[:,—–-] )(?: ?and )?{ITEM}", re.MULTILINE)
_LAST_NAME = rf"{_NAME}[)\"”.:,]{{0,2}} ?\(?"
_LABEL = r"(?i:(?:lat|long?)(?:itude)?[.:]? ?)?"
BEGINS = re.compile(
    r"(?i)\b(commenc(ing|es)|beginning|begins|starting|starts|beginnend|vanaf|partant|partiendo)\b"
)
CLOSES = re.compile(
    r"(?i)\b(point|place) of (commencement|beginning|origin)|\bto the (starting|first) point"
    r"|\bbeginpunt|point de départ|punto de partida"
)
ONWARD = re.compile(
    r"(?i)\b(?:thence|from there|vandaar|de là|von dort|de(?:sde)? (?:allí|ahí))\b"
    r"|\bthen(?=,? (?:running|along|by|to|following|in a|due|north|south|east|west|continu|proceed))"
)
SECTION = re.compile(
    r"^\W{0,3}(?:(?i:part|area|schedule|annex|zone) [0-9IVXA-Z]+(?![a-z]{2} )"
    r"|\[(?=[^\]\n]*\w)[^\]\n]*\] *$)",
    re.MULTILINE,
)
LINKS = (
    r"(?:to|at|of|in|and|the|with|[Ff]rom|through|joining|connecting|between"
    r"|op|tot|en|à|au|de|du|et|y|al|hasta|bis|und)"
)
"""Words that cannot end a sentence or a heading."""
_ARC = re.compile(r"(?i)\barcs? of (an? )?circles?|\bradius\b|\bcirkelboog|\barcs? de cercle")
# Not the stop of "St. Pierre" or "point no. A1".
_CLAUSE_END = re.compile(r";|(?<!\b[A-Z][a-z])(?<!\b[Nn][or])\.\s+(?=[A-Z(][^.]{3}|A |[0-9]{1,3}\. [A-Z])")
_STEP_END = re.compile(rf"{_CLAUSE_END.pattern}|\.\s*\Z|(?={SECTION.pattern})", re.MULTILINE)
_RUNS_ON = re.compile(
    rf"(?:\b{LINKS},? \(?|\b[a-z]{{2,}} (?!lat|lon)[a-z]{{2,}}[, (]+"
    rf"|\b(?:{LINKS}|[A-Z][a-z]) (?:{POINT}(?<!s )|(?![0-9]+ \Z)){_LAST_NAME}"
    rf"|\b{LINKS} [A-Z][a-z][\w .'’-]{{1,40}}[,(] ?)"
    rf"{_LABEL}\Z"
)
_BARE = rf"(?:(?:and|et|y|en|und) )?(?:{POINT})?(?:{_LAST_NAME})?{_LABEL}\Z"
LIST_GOES_ON = re.compile(rf"\)? ?(?:\(\w+ ?\w*\))?(?:[;,] |(?=and )){_BARE}")
LIST_STARTS = re.compile(rf"(?::|\bpoints) {_BARE}")
_DISTANCE = re.compile(r"(?i)\b(?:miles?|(?:kilo)?met(?:re|er)s?|feet|leagues?)\b|[0-9] ?(?:nm|km|m)\b")
_TRAILING = re.compile(r"[ ,)]*(?:along|by|following) (?:an?|the) [\w -]{1,30}?(?=[ ,]*(?:and )?\Z)")


class Step(NamedTuple):
    """A clause between two positions, or the piece of one that starts at a "thence"."""

    start: int
    end: int
    text: str
    is_last: bool
    """Whether nothing stands between it and the next position or row."""

    @property
    def is_onward(self) -> bool:
        return ONWARD.match(self.text) is not None

    @property
    def destination(self) -> str:
        """The name in "thence to point 1"."""
        named = _TO_NAMED.search(self.text) if self.is_onward or leg_kinds(self.text) else None
        return named[1] or named[2] if named and not FROM_NAMED.search(self.text) else ""

    @property
    def introduces_table(self) -> bool:
        return re.search(r"\b(?:table|below|following (?:points|co-?ordinates))\b", self.text) is not None

    @property
    def restates_start(self) -> bool:
        """As "to the point of beginning, at" does, with the coordinates to come."""
        rest = re.split(CLOSES, self.text)[-1]
        return self.is_last and self.is_onward and re.fullmatch(rf"[ ,(]*(?:at ?)?{_LABEL}", rest) is not None

    def leads_on(self, leads_to: str) -> bool:
        """Whether its leg ends at what comes next: a "position" in a sentence, a "row", or nothing."""
        if leads_to == "row":
            stops_short = _DISTANCE.search(self.text) and not re.search(r":|\bto\W*\Z", self.text)
            return self.introduces_table or (self.is_last and not stops_short)
        return bool(leads_to) and self.is_last and not BEGINS.search(CLOSES.sub("", self.text))


def steps(text: str, start: int, end: int) -> Iterator[Step]:
    cuts = {start, end, *(match.start() for match in ONWARD.finditer(text, start, end))}
    stops = {match.start() for match in _STEP_END.finditer(text, start, end)}
    for first, last in pairwise(sorted(cuts | stops)):
        # "thence" may be doubled, as in "thence from there".
        if (words := " ".join(text[first:last].split())) and not (
            ONWARD.fullmatch(words.rstrip(",")) and ONWARD.match(text, last)
        ):
            yield Step(first, last, words, not re.search(r"\w", text[last : min(end, last + 200)]))


def last_clause(gap: str) -> str:
    return _CLAUSE_END.split(gap)[-1]


def runs_into_position(gap: str) -> bool:
    """Whether a text breaks off where a sentence needs a position: "to the point", "at", "to point B,"."""
    clause = last_clause(gap)
    names_a_place = re.search(rf"\b(?:to|at|from) [^:|]{{1,80}}[a-z](?:,? | ?\(){_LABEL}\Z", clause)
    return bool(
        _RUNS_ON.search(gap[-100:])
        or (names_a_place and (ONWARD.search(clause) or BEGINS.search(clause) or leg_kinds(clause)))
    )


def is_bare(clause: str) -> bool:
    """Whether a clause only adds one more position to a list."""
    return re.match(rf"[\s,)]*(?:to )?{_BARE}", clause) is not None


def leg_kinds(clause: str) -> list[str]:
    """The kinds of line that a clause says are followed, as against those that only fix its point."""
    if _ARC.search(clause):
        return ["arc"]
    kinds = line_kinds(re.split(r"intersection (?:of|by|with)|point (?:on|where)", clause)[0])
    followed = re.search(r"\b(along|following|langs|suivant|le long)\b", clause)
    return [kind for kind in kinds if kind != LOW_WATER or followed]


def trailing_kinds(gap: str) -> tuple[str, int] | None:
    """The kind in "to 28°N 90°W along the loxodrome;", and where its words end."""
    stops = [found.start() for each in (_STEP_END, ONWARD) if (found := each.search(gap[:100]))]
    words = gap[: min(stops, default=0)]
    kinds = leg_kinds(words) if _TRAILING.match(words) and not re.search(r"\bto\b", words) else []
    return (kinds[0], len(words)) if kinds else None


def clause_name(clause: str) -> str:
    origins = {match.end() for match in FROM_NAMED.finditer(clause)}
    named = [
        match
        for match in _NAMED.finditer(clause)
        if match.end() not in origins or len(clause) - match.end() < 12
    ]
    items = list(_ITEM.finditer(clause))
    if named or items:
        return named[-1][1] if named else items[-1][1] or items[-1][2]
    bare = re.search(rf"(?:^|[:,]|\b{LINKS}) +{_LAST_NAME}{_LABEL}\Z", clause)
    return bare[1] if bare else ""
