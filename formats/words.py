"""The words of coordinate lists, in the languages of maritime treaties. All are in `fold`ed form."""

import re
import unicodedata
from typing import Literal, TypeAlias

from ..geodesy import LineType

Axis: TypeAlias = Literal["lat", "lon"]

AXIS_NAMES: dict[Axis, str] = {"lat": "latitude", "lon": "longitude"}
EAST_OR_WEST = "O"
LOW_WATER = "low-water line"
GREAT_CIRCLE = "great circle"


def fold(text: str) -> str:
    """Lower case without accents. Ö and Ø become "oe": they mean east, where a plain O is ambiguous."""
    lowered = unicodedata.normalize("NFC", text).casefold().replace("ö", "oe").replace("ø", "oe")
    return "".join(c for c in unicodedata.normalize("NFKD", lowered) if not unicodedata.combining(c))


def words_of(text: str) -> list[str]:
    """
    >>> words_of("LatDeg (°N)")
    ['lat', 'deg', 'n']
    """
    return re.findall(r"[^\W\d_]+|\d+", fold(re.sub(r"(?<=[a-z])(?=[A-Z])|º", " ", text)))


def by_word(meanings: dict[str, str]) -> dict[str, str]:
    """From meanings with their words, a table of words with their meanings."""
    return {word: meaning for meaning, words in meanings.items() for word in words.split()}


HEMISPHERES = by_word(
    {
        "N": "n north northern nord norte noord noorderbreedte nb nordlig noerdlich noerdliche noerdlicher",
        "S": "s south southern sud sur sul z zuid zuiderbreedte zb soer syd sydlig sudlich sudliche "
        "sudlicher",
        "E": "e east eastern est este leste oost oosterlengte ol ost oe oest oestlig oestlich oestliche "
        "oestlicher",
        "W": "w west western ouest oeste ovest westerlengte wl v vest vestlig westlich westliche westlicher",
        EAST_OR_WEST: "o",
    }
)
AXIS_OF: dict[str, Axis] = {"N": "lat", "S": "lat", "E": "lon", "W": "lon", EAST_OR_WEST: "lon"}
AXIS_WORDS = by_word(
    {
        "lat": "lat latitude latitudes latitud latitudine breite breitengrad breedte breedtegraad bredde "
        "breddegrad geodetiskbredde phi φ noorderbreedte zuiderbreedte",
        "lon": "lon long lng longitude longitudes longitud longitudine lange langengrad laenge lengte "
        "lengtegraad lengde lengdegrad geodetisklengde lambda λ oosterlengte westerlengte",
    }
)
LINKING_WORDS = frozenset({"de", "di", "of", "br", "l"})

_LINE_WORDS = {
    LineType.GEODESIC: r"geodesi\w+|geod[ea]ti\w+ li[nj]\w+",
    GREAT_CIRCLE: r"great ?circles?|grands? cercles?|grootcirkels?|grosskreis\w*|circulo maximo|orthodrom\w*",
    LineType.LOXODROME: r"lo[xk]s?odrom\w*|lossodrom\w*|rhumb\w*",
    LineType.MERIDIAN: r"meridi[ae]a?n[oe]?s?",
    LineType.PARALLEL: r"parall?el[eo]?s?|breitenkreis",
    LOW_WATER: r"low ?water|laisse de basse mer|laagwaterlijn|bajamar"
    r"|(?<=along the )(?:coast|shore)(?:line)?",
}
LINE_WORDS = re.compile("|".join(rf"\b({pattern})\b" for pattern in _LINE_WORDS.values()))
# The same words where they name no line: "coordenadas geodésicas", "a line parallel to the coast".
_BEFORE_GEODESIC = (
    r"(?:ligne|linea|linha|arco?|segmento?|tramo|trazo|curva|courbe|droite|recta|l[ae]|un[ae]?|uma|de|a)s?"
    r"|par|por|sont|son|et|y|ou|o|type|tipo|\d+"
)
_BEFORE_PARALLEL = r"the|that|this|said|same|its|along|st|nd|rd|th|le|ce|du|el|del|de|den|dem"
_OTHER_SENSES = re.compile(
    rf"\b(?!(?:{_BEFORE_GEODESIC}) )\w+ geodesi(?:c[ao]|que)s?\b"
    r"|\bgeodesic (?:co ?ordinate|datum|system|reference|position|latitude|station)"
    rf"|(?:^|\b(?!(?:{_BEFORE_PARALLEL}) )\w+ )parall?el[eo]?s?(?= (?:to|with|a|au|aux|al|aan|met|zu[mr]?) )"
    r"|\b(?:greenwich|prime|central) meridian|\bmeridi\w+ (?:of|de|van) greenwich"
)


def line_kinds(text: str) -> list[str]:
    """The kinds of line that a text names, in order: `LineType` values, LOW_WATER or GREAT_CIRCLE."""
    kinds = [str(kind) for kind in _LINE_WORDS]
    words = _OTHER_SENSES.sub("-", " ".join(words_of(text)))
    return [kinds[(match.lastindex or 1) - 1] for match in LINE_WORDS.finditer(words)]
