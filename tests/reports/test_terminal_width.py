import io

import pytest
from rich.console import Console

import boundaryqa
from boundaryqa.reports.terminal import show
from support import SHIPPED


@pytest.mark.parametrize("width", [60, 80, 120])
def test_a_narrow_terminal_folds_no_figure(width):
    screen = io.StringIO()
    solved = boundaryqa.solve(SHIPPED / "carrera" / "table1.csv", crs="WGS72")
    show(solved, Console(file=screen, width=width))
    lines = screen.getvalue().splitlines()
    assert max(map(len, lines)) <= width
    assert any("46°04′28.4038″N" in line and "63°32′25.5252″W" in line for line in lines)
    assert ("Too wide" in screen.getvalue()) == (width < 120)
