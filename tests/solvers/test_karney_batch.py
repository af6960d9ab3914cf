import numpy as np
from pyproj import Geod

from boundaryqa.geodesy import WGS84
from boundaryqa.geodesy.cores import using_cores
from boundaryqa.solvers.karney.batch import turning_points


def test_a_batch_gives_back_its_centres_on_any_number_of_cores():
    geod, dice, count = Geod(ellps="WGS84"), np.random.default_rng(0), 6000
    lat, lon = dice.uniform(-90, 90, count), dice.uniform(-180, 180, count)
    azimuth = dice.permuted(np.cumsum(dice.uniform(20, 115, (count, 3)), axis=1), axis=1)
    reach = 10 ** dice.uniform(2, 6.5, count)
    base_lon, base_lat, _ = geod.fwd(
        np.repeat(lon, 3), np.repeat(lat, 3), azimuth.ravel(), np.repeat(reach, 3)
    )
    found = turning_points(WGS84, base_lat.reshape(-1, 3), base_lon.reshape(-1, 3))
    assert geod.inv(lon, lat, found[1], found[0])[2].max() < 1e-6
    with using_cores(3):
        assert np.array_equal(found, turning_points(WGS84, base_lat.reshape(-1, 3), base_lon.reshape(-1, 3)))


def test_a_repeated_point_gives_no_answer():
    assert np.isnan(turning_points(WGS84, np.array([[1.0, 1, 2]]), np.array([[0.0, 0, 3]]))).all()
