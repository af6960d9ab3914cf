"""The solver under test: it stands for your own code."""

from geographiclib.geodesic import Geodesic


def solve(problem):
    if problem["variant"] != "P1P1":
        return None
    shape, a, b = problem["ellipsoid"], problem["point"], problem["other"]
    flattening = 1 / shape["inverse_flattening"] if shape["inverse_flattening"] else 0
    line = Geodesic(shape["semi_major_axis"], flattening).InverseLine(a["lat"], a["lon"], b["lat"], b["lon"])
    middle = line.Position(line.s13 / 2)
    return {"lat": middle["lat2"], "lon": middle["lon2"]}
