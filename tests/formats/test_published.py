"""Lists from laws and treaties, spelt as published. Expected values are their digits, taken naively."""

import re

import pytest

from boundaryqa.formats import read_points
from boundaryqa.geodesy import InputError
from support import external, read_rows

WGS84 = {"crs": "WGS84"}
NEEDS_HEMISPHERE = {
    "nl_be_1996_ed50": "NE",
    "nl_de_1971_ed50": "NE",
    "jan_mayen": "NW",
    "mainland": "NE",
    "svalbard": "NE",
}
IMPOSSIBLE = {"limit_200M": ["CKEEZ00301", "CKEEZ00434", "CKEEZ00945", "CKEEZ01850"], "tubuai": ["TU06"]}


def naive(text, hemisphere=""):
    whole, minutes, seconds, fraction = [*re.findall(r"\d+", text), "0", "0"][:4]
    size = int(whole) + int(minutes) / 60 + float(f"{seconds}.{fraction}") / 3600
    return -size if re.search("[SW]|west", text + hemisphere) else size


def test_every_list():
    paths = [p for p in external("boundaries").glob("*/*.csv") if not re.match("check_|datum_pairs", p.name)]
    assert len(paths) >= 32
    for path in paths:
        hemisphere, impossible = NEEDS_HEMISPHERE.get(path.stem, ""), IMPOSSIBLE.get(path.stem, [])
        if hemisphere or impossible:
            with pytest.raises(
                InputError, match="--hemisphere" if hemisphere else r"has \d+ (minutes|seconds)"
            ):
                read_points(path, WGS84)
        points = read_points(path, WGS84 | {"hemisphere": hemisphere or None}, out_of_range_fails=True)
        assert [finding.id for finding in points.findings if finding.code == "out-of-range"] == impossible
        for index, row in zip(range(len(points)), read_rows(path), strict=True):
            printed = points.ids[index], points.lat_text[index], points.lon_text[index]
            assert printed == (row["id"], row["lat"], row["lon"])
            if row["id"] not in impossible:
                assert abs(points.lat[index] - naive(row["lat"], hemisphere[:1])) < 1e-12
                assert abs(points.lon[index] - naive(row["lon"], hemisphere[1:])) < 1e-12


def test_a_list_on_two_datums_asks_which():
    path = external("boundaries", "timor_sea", "datum_pairs.csv")
    with pytest.raises(InputError, match="--columns lat="):
        read_points(path, {})
    for datum in ("agd66", "gda94"):
        points = read_points(path, {"columns": f"lat={datum}_lat,lon={datum}_lon"})
        assert points.datum.name == datum.upper()
        assert points.lon == pytest.approx([naive(row[f"{datum}_lon"]) for row in read_rows(path)], abs=1e-12)


def test_each_damaged_row_is_read_right_or_reported():
    path = external("boundaries", "cook_islands_2020", "damaged_rows.txt")
    lines = path.read_text(encoding="utf-8").splitlines()
    points = read_points(path, WGS84 | {"skip_bad_rows": True})
    reported = [finding.row for finding in points.findings if finding.code == "row-skipped"]
    assert sorted([*points.rows, *reported]) == list(range(1, 41))
    assert reported == [1, 2, 3, 7, 9, 15, 17, 19, 20, 21, 22, 23, 25, 27, 28, 29, 31, 34, 35]
    for index, row in enumerate(points.rows):
        name, lat, lon = re.match(r"(.*?) (\d+°.*? S) (.*? W)", lines[row - 1]).groups()
        assert points.ids[index] == name
        assert (points.lat[index], points.lon[index]) == pytest.approx((naive(lat), naive(lon)), abs=1e-12)


@pytest.mark.parametrize(
    ("folder", "count", "not_extracted"),
    [
        ("canada_orders", 29, 2),
        ("cook_islands_2020", 47, 0),
        ("dutch_caribbean", 22, 0),
        ("gulf_of_maine_1984", 8, 0),
        ("north_sea", 17, 0),
        ("norway_baselines", 12, 0),
        ("timor_sea", 20, 0),
        ("torres_strait_1978", 12, 0),
    ],
)
def test_pasted_text_gives_the_points_of_the_extracted_lists(folder, count, not_extracted):
    path, options = external("boundaries", folder, "raw.txt"), {}
    if folder in ("north_sea", "norway_baselines"):
        with pytest.raises(InputError, match="--hemisphere"):
            read_points(path, WGS84)
        options = {"hemisphere": "NE"}  # Jan Mayen's heading says west
    extracted = {
        (round(naive(row["lat"]), 9), round(naive(row["lon"], NEEDS_HEMISPHERE.get(each.stem, "")), 9))
        for each in path.parent.glob("*.csv")
        for row in read_rows(each)
        if "lat" in row
    }
    points = read_points(path, WGS84 | options)
    found = [
        (round(lat, 9), round(lon, 9))
        for lat, lon in zip(points.lat.tolist(), points.lon.tolist(), strict=True)
    ]
    assert (len(found), len(set(found) - extracted)) == (count, not_extracted)


def test_what_pasted_text_says_of_its_legs():
    torres, timor, dutch, canada = (
        read_points(external("boundaries", folder, "raw.txt"), WGS84)
        for folder in ("torres_strait_1978", "timor_sea", "dutch_caribbean", "canada_orders")
    )
    assert "".join(torres.ids) == "abcdefghijkl"
    assert list(torres.lines) == ["", *["geodesic"] * 8, "parallel", "geodesic", "geodesic"]
    assert ["".join(timor.ids[chain]) for chain in timor.chains()] == ["abcdefghijklmna", "nopqr"]
    assert [finding.code for finding in timor.findings] == ["position-ignored"]
    assert [" ".join(dutch.ids[chain]) for chain in dutch.chains()[-3:]] == ["11 12 13", "15 14", "15 16"]
    assert list(canada.rows[canada.datums == "EPSG:4267"]) == [9, 49]
