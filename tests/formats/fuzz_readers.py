"""Coverage-guided fuzzing of the angle and text readers: a value or an InputError, and no hang.

pip install atheris
python tests/formats/fuzz_readers.py -max_total_time=120 -timeout=5 -max_len=600
"""

import sys
import tempfile
from pathlib import Path

OPTIONS = [
    {"crs": "WGS84"},
    {"crs": "WGS84", "hemisphere": "SW", "skip_bad_rows": True},
    {"crs": "WGS84", "packed": True, "columns": "id,lat,lon"},
    {"crs": "EPSG:32615", "decimal": ","},
]
SEEDS = [
    "44°46′35″.346N.",
    "Title\nid;party;lat;lon;line\n1;A;28,5;-90,25;rhumb\n2;A;28°30'15\"N;90 15 00 W;\n\nNote: none",
    "Point,Latitude N,,,Longitude W,,\n,deg,min,sec,deg,min,sec\n1,28,30,0,90,15,0",
    "lat,lon,azimuth,length,accuracy,line_to_next\n1,2,,,3,geodesic\n,,90,12M,,",
    "x\ty\n500 000,5\t3000000",
    "id,position\n1,28°30′N 90°15′W",
    "(a) commencing at Latitude 9deg. 22' 53\" South, Longitude 127deg. 48' East;\n(b) thence along the "
    "geodesic from point 1 to point 2, 10°S 126°E (NAD27); thence to the point of commencement.",
    "Part 1\nLatitude (N) Longitude (W)\n| 1 | 51 | 52 | 31.0 | N | 2 | 32 | 16.8 | E |\nA 71 09 35 07 57 09",
    "DATUM: WGS 84 (EPSG:4326)\nLINE TYPE: GEODESIC\nPART 1\nBEGINNING AT POINT 1: 46°56′22″N 64°31′23″W",
    '{"type":"Feature","properties":{"id":1},'
    '"geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[1,1]]]}}',
    "<kml><Placemark><name>a</name>"
    "<LineString><coordinates>1,2 3,4</coordinates></LineString></Placemark></kml>",
    "SRID=4326;POLYGON ((0 0, 1 0, 1 1, 0 0))\nPOINT (1 2)",
]


def exercise(data):
    """The first byte picks the options; the rest is a cell, and then a file."""
    from boundaryqa.formats.angles import format_like, reparse
    from boundaryqa.formats.assembly import assemble
    from boundaryqa.formats.files import read_bytes
    from boundaryqa.formats.reading import with_coordinate_columns
    from boundaryqa.geodesy import InputError

    options, cell = OPTIONS[sum(data[:1]) % len(OPTIONS)], data[1:].decode(errors="replace")
    value = reparse(cell, "lon", like=-1)
    assert value is None or abs(value) <= 180
    assert format_like(cell, -12.5, "lon")
    try:
        points = assemble(with_coordinate_columns(read_bytes(data[1:], "fuzz", options), options), options)
    except InputError as error:
        assert "fuzz" in str(error)
    else:
        assert len(points) and (abs(points.lat) <= 90).all() and (abs(points.lon) <= 180).all()


if __name__ == "__main__":
    import atheris

    with atheris.instrument_imports(include=["boundaryqa"]):
        import boundaryqa.formats.reading  # noqa: F401
    with tempfile.TemporaryDirectory() as corpus:
        for number, seed in enumerate(SEEDS * len(OPTIONS)):
            Path(corpus, str(number)).write_bytes(bytes([number // len(SEEDS)]) + seed.encode())
        atheris.Setup([*sys.argv, corpus], exercise)
        atheris.Fuzz()
