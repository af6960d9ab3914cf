import midpoint
import pytest

from boundaryqa.testing import assert_accurate, cases


@pytest.mark.parametrize("case", cases("eez", "polar", problem="P1P1"))
def test_midpoint(case):
    assert_accurate(case, midpoint.solve(case.question()), max_error="0.1 mm")
