"""What "the same inputs give the same bytes" needs of the libraries."""

import numpy as np


def test_numpy_rounds_alike_wherever_an_array_lies():
    """NumPy before 2.0.2 fails this on a processor with AVX-512."""
    count = 1000
    memory = np.random.default_rng(0).uniform(-1, 1, (8, count))
    _, y, x = memory[:3].reshape(count, 3).T
    just_behind, far_behind = memory[3], memory[6]
    assert np.array_equal(np.arctan2(y, x, out=just_behind), np.arctan2(y, x, out=far_behind))
