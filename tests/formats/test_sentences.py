"""The legs that the sentences of a pasted text describe, however its lines are broken."""

import random
import textwrap

import pytest

from boundaryqa.formats import read_points
from boundaryqa.geodesy import InputError, Severity
from support import external

A, B, C, D = (
    "27°00'00\"N 93°00'00\"W",
    "28°00'00\"N 93°00'00\"W",
    "28°00'00\"N 90°00'00\"W",
    "26°30'N 89°15'W",
)
G, L = "geodesic", "loxodrome"


@pytest.fixture
def read(tmp_path):
    def read(text, **options):
        (tmp_path / "text.txt").write_text(text, encoding="utf-8")
        return read_points(tmp_path / "text.txt", {"crs": "WGS84"} | options)

    return read


def content(points):
    columns = points.ids, points.parts, points.lines, points.lat, points.lon, points.datums
    return [list(column) for column in (*columns, *points.extra.values())], [f.code for f in points.findings]


# Each text, with the names of its points and the types of its legs.
SENTENCES = [
    (
        f"The geodesic lines commencing at the point {A}; thence north to the point {B}; "
        f"thence east along the parallel to the point {C}.",
        "1 2 3",
        [G, "parallel"],
    ),
    (f"The rhumb lines from {A}; thence on a line parallel to the coast to {B}.", "1 2", [L]),
    (
        f"The boundary is the loxodromes joining the points {A} and {B}; thence along the geodesic to the "
        f"point {C}; thence to the point {D}.",
        "1 2 3 4",
        [L, G, L],
    ),
    (
        f"The line commencing at point 1 at {A}; thence along the geodesic to point 2 at {B}; thence along "
        f"the geodesic to point 3 at {C}; thence along the loxodrome to point 1. It is shown on the chart.",
        "1 2 3 1",
        [G, G, L],
    ),
    (
        f"The area is bounded by rhumb lines joining the following points: 1. {A}; 2. {B}; and 3. {C}, "
        "and thence to the point of beginning.",
        "1 2 3 1",
        [L, L, L],
    ),
    (
        f"From A ({A}) along the geodesic to B ({B}), thence along loxodromes through C ({C}) and D ({D}), "
        "thence along the great circle to A.",
        "A B C D A",
        [G, L, L, G],
    ),
    (
        f"Beginning at {A}, thence to {B} along the meridian, thence to {C}, then along the rhumb line to "
        f"the light on St. Anne Island, {D} (NAD27), thence to the point of beginning by a geodesic.",
        "1 2 3 4 5",
        ["meridian", "", L, G],
    ),
    (
        "The area bounded by the line: (a) commencing at the point of Latitude 10° 30' 15\" S, Longitude "
        "139° 15' E; (b) thence east along the parallel of Latitude 10° 30' 15\" South to its intersection "
        "by the meridian of Longitude 140° 00' East; (c) thence south-easterly along the loxodrome that "
        "bounds Area 2 to the point of Longitude 141° East, Latitude 11° South; and (d) thence along the "
        "geodesic to the point of commencement.",
        "a b c a",
        ["parallel", L, G],
    ),
    (
        f"Area 1 is bounded by rhumb lines joining point A, {A}, point B, {B}, and point C, {C}. "
        f"Area 2 is bounded by geodesics joining point D, {D}, and point E, {A}, on European Datum 1950.",
        "A B C D E",
        [L, L, "", G],
    ),
    (
        "All latitudes are north and all longitudes west. The line runs from 27°00'10\" 93°00'20\" along the "
        "loxodrome to 28° 10' 30\", 92° 10' 40\".",
        "1 2",
        [L],
    ),
    (
        f"A line from Cape Alpha {A} along the loxodrome to Beta Rock {B}, thence along the geodesic to "
        f"Gamma Point, {C}, thence along the loxodrome to the point of beginning, {A}.",
        "1 2 3 4",
        [L, G, L],
    ),
    (
        f"La línea parte del punto 1, {A}, y sigue la loxodromia hasta el punto 2, de coordenadas geodésicas "
        f"{B}; desde allí por la línea geodésica hasta el punto 3, {C}.",
        "1 2 3",
        [L, G],
    ),
    (
        f"All waters within rhumb lines connecting these points: {A}; {B}; {C}; and thence along the "
        "shoreline to the point of origin. All coordinates are North American Datum 1983.",
        "1 2 3 4",
        [L, L, ""],
    ),
    (
        "Du point A (28° 30' de latitude nord et 90° 15' de longitude ouest), la ligne suit la géodésique "
        "jusqu'au point B (27° 45' N, 91° W), de là la loxodromie jusqu'au point C (27° N, 92° W).",
        "A B C",
        [G, L],
    ),
]


def rewrappings(text):
    generator = random.Random(len(text))
    for width in (1, *range(8, 100, 3)):
        yield textwrap.fill(text, width, break_long_words=False, subsequent_indent=" " * (width % 2 * 10))
    for _ in range(20):
        yield "".join(word + generator.choice(["\n", " ", " ", " "]) for word in text.split())


@pytest.mark.parametrize(("text", "names", "legs"), SENTENCES, ids=range(len(SENTENCES)))
def test_sentences_read_alike_at_any_width(read, text, names, legs):
    points = read(text)
    assert (" ".join(points.ids), list(points.lines[1:])) == (names, legs)
    for wrapped in rewrappings(text):
        assert content(read(wrapped)) == content(points), repr(wrapped)


@pytest.mark.parametrize("folder", ["timor_sea", "torres_strait_1978", "dutch_caribbean"])
def test_published_sentences_read_alike_at_any_width(read, folder):
    text = external("boundaries", folder, "raw.txt").read_text(encoding="utf-8")
    expected = content(read(text))
    for width in range(20, 130, 9):
        lines = [
            line if line.startswith(("|", "[")) else textwrap.fill(line, width) for line in text.split("\n")
        ]
        assert content(read("\n".join(lines))) == expected, width


def test_a_wrapped_position_keeps_its_row_and_a_hyphenated_word_its_sense(read):
    points = read(f"Commencing at\n\n  {A}; thence along the loxo-\ndrome to the point\n{B}.")
    assert (list(points.rows), points.lines[1]) == ([3, 5], L)


@pytest.mark.parametrize(
    ("text", "legs"),
    [
        (
            f"Rhumb lines joining:\n1. {A}\n2. {B}\n3. {C}\nand thence to the point of\nbeginning.",
            [L] * 3,
        ),
        (f"The geodesics joining:\n1 {A}\n2 {B}\n3 {C}\nthence along the loxodrome to point 1.", [G, G, L]),
        (
            f"The geodesics joining:\n1 {A}\n2 {B}\nthence along the parallel to:\n3 {C}\n4 {D}",
            [G, "parallel", G],
        ),
        (f"Commencing at {A} and following rhumb lines through these points:\n2 {B}\n3 {C}", [L, L]),
        (f"A {A} thence along the loxodrome to\nB {B} thence\nC {C}", [L, ""]),
        (f"Los puntos, cuyas coordenadas geodésicas son:\nA {A}\nB {B}", [""]),
        (f"Les points de coordonnées géodésiques suivantes :\nA {A}\nB {B}", [""]),
        (f"The points with these geodesic coordinates:\nA {A}\nB {B}", [""]),
        (f"Loxodromias entre los puntos de coordenadas geodésicas:\nA {A}\nB {B}", [L]),
        (f"Las líneas geodésicas que unen estas coordenadas geodésicas:\nA {A}\nB {B}", [G]),
    ],
)
def test_the_legs_of_a_table(read, text, legs):
    assert list(read(text).lines[1:]) == legs


def test_rows_are_not_run_together(read):
    points = read("The line joining the points\n28°30′ 90°15′ on the coast\n27°45′ 91°00′\n", hemisphere="NW")
    assert (list(points.lon), list(points.extra["note"])) == ([-90.25, -91], ["on the coast", ""])
    points = read("Rhumb lines connecting the points\n28°30′ 90°15′\n6 27°45′ 91°00′\n", hemisphere="NW")
    assert (list(points.lon), points.ids[1]) == ([-90.25, -91], "6")


@pytest.mark.parametrize(
    "rest",
    [
        f"thence due north for 12 nautical miles; thence along the geodesic to the point {C}.",
        f"thence due north for 12 nautical miles, then east to {C}.",
        f"thence due north for 12 nautical miles\n3 {C}\n4 {D}",
        "thence along the geodesic to the outer limit of the territorial sea.",
        "thence along the geodesic to point 9.",
        f"thence along the coast. The second line commences at {C}.",
    ],
)
def test_a_leg_that_leads_to_no_position_is_a_bad_row(read, rest):
    text = f"The line commencing at {A}; thence to {B};\n{rest}"
    with pytest.raises(InputError, match=r"text.txt, row 2: “thence .* leads to no position"):
        read(text)
    skipped = [f for f in read(text, skip_bad_rows=True).findings if f.code == "row-skipped"]
    assert [(finding.row, finding.severity) for finding in skipped] == [(2, Severity.UNDECIDED)]
