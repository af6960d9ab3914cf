"""IOGP's GIGS test files, with the parameters that each is computed from."""

from boundaryqa.geodesy import GRS80, INTERNATIONAL_1924, WGS84, Ellipsoid, Position
from boundaryqa.geodesy.planes import LambertPlane, TransverseMercatorPlane
from boundaryqa.geodesy.shifts import Helmert
from support import external

FOOT, SURVEY_FOOT = 0.3048, 1200 / 3937
AIRY = Ellipsoid("Airy 1830", 6377563.396, 299.3249646)
BESSEL = Ellipsoid("Bessel 1841", 6377397.155, 299.1528128)
CLARKE_IGN = Ellipsoid.from_axes("Clarke 1880 (IGN)", 6378249.2, 6356515.0)
UTM_31 = TransverseMercatorPlane(0, 3, 0.9996, 500000)
UTAH = 40 + 20 / 60, -111.5, 41 + 47 / 60, 40 + 43 / 60, 1
BELGIUM = LambertPlane(90, 4.367486667, 51.16666723, 49.8333339, 1, 150000.013, 5400088.438)
PLANES = {
    "5101_TM_output_part1_JHS": (WGS84, TransverseMercatorPlane(49, -2, 0.9996012717, 4e5, -1e5)),
    "5101_TM_output_part2_JHS": (WGS84, UTM_31),
    "5101_TM_output_part3_JHS": (GRS80, TransverseMercatorPlane(0, 141, 0.9996, 5e5, 1e7)),
    "5101_TM_output_part4_JHS": (GRS80, TransverseMercatorPlane(-90, -60, 1, 5.5e6)),
    "5102_LCC1_output_part1": (
        INTERNATIONAL_1924,
        LambertPlane(46.8, 2.337229167, 46.8, 46.8, 0.99987742, 6e5, 2.2e6),
    ),
    "5102_LCC1_output_part2": (CLARKE_IGN, LambertPlane(46.8, 0, 46.8, 46.8, 0.99987742, 6e5, 2.2e6)),
    "5103_LCC2_output_part1": (INTERNATIONAL_1924, BELGIUM),
    "5103_LCC2_output_part2": (GRS80, LambertPlane(*UTAH, 1640419.948 * FOOT, 3280839.895 * FOOT)),
    "5103_LCC2_output_part3": (GRS80, LambertPlane(*UTAH, 1640416.6667 * SURVEY_FOOT, 1e6)),
}
# EPSG operations 1314, 15929, 15740 and 1196.
SHIFTS = {
    "5203_PosVec_output_part1": (AIRY, Helmert((446.448, -125.157, 542.06), (0.15, 0.247, 0.842), -20.489)),
    "5204_CoordFrame_output_part1": (
        INTERNATIONAL_1924,
        Helmert((-106.8686, 52.2978, -103.7239), (-0.3366, 0.457, -1.8422), -1.2747, "coordinate-frame"),
    ),
    "5205_MolBad_output_part1": (
        BESSEL,
        Helmert(
            (593.0297, 26.0038, 478.7534),
            (0.4069, -0.3507, 1.8703),
            4.0812,
            "coordinate-frame",
            (3903453.1482, 368135.3134, 5012970.3051),
        ),
    ),
    "5213_3trnslt_Geog2D_output_EPSGconcat": (AIRY, Helmert((371, -112, 434))),
}


def _text(name):
    return external("geodesy", "gigs", f"GIGS_{name}.txt").read_text(encoding="utf-8", errors="replace")


def rows(name):
    found = [line.split("\t") for line in _text(name).splitlines() if line.startswith("GIGS")]
    assert len(found) >= 10
    return found


def projected(name):
    """Each row of a plane's file as a position in degrees, and its easting and northing in metres."""
    text = _text(f"conv_{name}")
    degrees = 0.9 if "gradians" in text else 1
    metres = SURVEY_FOOT if "US survey foot" in text else FOOT if "foot" in text else 1
    for row in rows(f"conv_{name}"):
        lat, lon, x, y = map(float, row[1:5])
        x, y = (y, x) if "[3]: Northing" in text else (x, y)
        yield Position(lat * degrees, lon * degrees), x * metres, y * metres


def shifted(name):
    """Each row of a shift's file as its two positions, and whether it runs from the first."""
    for row in rows(f"tfm_{name}"):
        lat, lon, new_lat, new_lon = map(float, row[1:5])
        yield Position(lat, lon), Position(new_lat, new_lon), row[6] == "FORWARD"
