import numpy as np
import pytest
from matplotlib.colors import to_hex

from maut_app.charts.chart import Chart, Heat, Panel
from maut_app.charts.drawing import to_pixels
from maut_app.charts.theme import DARK, LIGHT


@pytest.mark.parametrize(("theme", "scale"), [(LIGHT, 1), (DARK, 2)])
def test_the_first_row_is_the_lowest_and_the_colour_stops_at_the_reach(theme, scale):
    heat = Heat(np.array([[-9.0, 0.0], [0.0, 2.0]]), 2, "dB")
    chart = Chart("", "x", [Panel("y", [heat], (1, 100), log_y=True)], (0, 1))
    pixels = to_pixels(chart, 400, 300, theme, scale)[::scale, ::scale] / 255
    corners = [to_hex(pixels[down, across]) for down in (220, 70) for across in (100, 320)]
    assert corners == [theme.series[0], theme.grid, theme.grid, theme.series[1]]
