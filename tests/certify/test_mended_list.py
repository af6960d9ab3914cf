"""mended.csv and the certificate stand alone: they need no heading or option that the list was read with."""

import pytest

import boundaryqa
from boundaryqa.formats.angles import format_dms
from boundaryqa.geodesy import Position
from support import apart, read_rows, shoot, write_rows
from support.coasts import as_list, frame

ROCK = Position(-17, -160)
LIMIT = [shoot(ROCK, azimuth, 22_224) for azimuth in range(0, 360, 45)]
OPTIONS = {"baselines": frame(("A", "", [ROCK])), "crs": "WGS84", "distance": "12M", "unordered": True}


def digits(value, gap):
    return format_dms(value, "lat", 2)[:-2].replace("°", gap).replace("′", gap)


@pytest.mark.parametrize(
    ("headings", "spelt", "reading"),
    [
        ("Latitude (S),Longitude (W)", lambda value: f"{-value:.7f}", {}),
        ("lat,lon", lambda value: f"{-value:.7f}", {"hemisphere": "SW"}),
        ("lat,lon", lambda value: digits(value, " "), {"hemisphere": "SW"}),
        ("lat,lon", lambda value: digits(value, ""), {"hemisphere": "SW", "packed": True}),
        ("lat,lon", lambda value: f"{value + 360 * (value < -90):.7f}", {"longitude_360": True}),
    ],
)
def test_the_mended_list_is_in_the_right_hemisphere(tmp_path, headings, spelt, reading):
    published = [*LIMIT[:3], shoot(ROCK, 135, 22_224 + 41.3), *LIMIT[4:]]
    listed = write_rows(tmp_path / "list.csv", headings, [(spelt(p.lat), spelt(p.lon)) for p in published])
    assert boundaryqa.certify(listed, out=tmp_path / "out", **OPTIONS, **reading).verdict == "fail"
    again = boundaryqa.certify(tmp_path / "out" / "mended.csv", **OPTIONS)
    assert again.verdict == "pass"
    assert max(map(apart, again.points, LIMIT)) < 0.5
    first = read_rows(tmp_path / "out" / "mended.csv")[0]
    assert f">{first['lat']}<" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")


def test_it_keeps_the_parties_and_the_line_type_that_was_given(tmp_path):
    listed = as_list(LIMIT[:4]).assign(party=list("AABB"), part="1")
    boundaryqa.certify(listed, line="loxodrome", out=tmp_path, **OPTIONS | {"unordered": False})
    legs = boundaryqa.measure("legs", tmp_path / "mended.csv", sample=1).legs
    assert [(leg.from_, leg.to, leg.line) for leg in legs] == [
        ("1", "2", "loxodrome"),
        ("3", "4", "loxodrome"),
    ]
