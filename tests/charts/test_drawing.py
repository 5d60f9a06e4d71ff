from concurrent.futures import ThreadPoolExecutor
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from matplotlib.colors import to_rgb

import maut_app
from maut_app.charts.chart import Arrow, Bar, Bracket, Chart, Dots, Line, Mark, Panel, Part, Stack
from maut_app.charts.drawing import to_file_content, to_pixels
from maut_app.charts.labels import Box, LabelPlacer
from maut_app.charts.lettering import abridge, elide, on_two_lines, outline, text_width
from maut_app.charts.preferences import constants_chart, criterion_chart, curve_chart
from maut_app.charts.ranking import flow_chart, utility_chart
from maut_app.charts.scales import Scale
from maut_app.charts.theme import DARK, LIGHT
from maut_app.charts.tradeoff import conflict_chart, detail_chart, front_chart
from maut_app.core.resources import resource
from maut_app.narrative.preferences import curves_of


def where(pixels, colour):
    """The rows and columns that have this colour."""
    return np.nonzero(np.abs(pixels[..., :3] - 255 * np.array(to_rgb(colour))).max(axis=-1) < 12)


def plain(*layers):
    return Chart("", "", [Panel("", layers, (0, 1))], (0, 1))


def every_chart(intervals):
    study = maut_app.load(resource("examples", "ferreira-2008.json"))
    solution = maut_app.solve(study.edit(model=study.model.edit(intervals=intervals)))
    space, person = solution.space, solution.people[1]
    charts = [conflict_chart(space, person.ranking.best.alternative), detail_chart(space), front_chart(space)]
    charts += [flow_chart(space, solution.promethee)]
    charts += [criterion_chart(space.attributes[0], study.promethee.criteria["cost"], space)]
    if person.utility:
        charts += [utility_chart(space, person.utility, person.ranking), constants_chart(person, space)]
        charts += [curve_chart(curves, space) for curves in curves_of(person, space).values()]
    return charts


@pytest.mark.parametrize(
    "intervals", [{"min": 1, "max": 200, "current": 150}, {"values": [12, 24]}, {"min": 40, "max": 200}]
)
def test_every_chart_draws_in_both_themes_and_as_svg(intervals):
    for chart in every_chart(intervals):
        for theme, scale in ((LIGHT, 1), (DARK, 1.5)):
            pixels = to_pixels(chart, 400, 260, theme, scale)
            assert pixels.shape == (260 * scale, 400 * scale, 4)
            assert 0.3 < len(where(pixels, theme.surface)[0]) / pixels[..., 0].size < 0.99
        svg = ElementTree.fromstring(to_file_content(chart, "svg", 300, 200, titled=True))
        assert svg.get("width") == "300pt"
        assert not svg.findall(".//{*}image")


def test_the_conflict_chart_marks_the_published_optima():
    panels = every_chart({"min": 1, "max": 200})[0].panels
    marks = {each.label: each.x for panel in panels for each in panel.layers if isinstance(each, Mark)}
    assert marks["Recommended"] == marks["Recommended: almost the least downtime"]
    assert marks["Recommended"] == pytest.approx(23.79232, abs=1e-3)
    assert marks["Least cost: every 11.5 hours"] == pytest.approx(11.45, abs=0.01)


def test_points_land_in_proportion_to_their_values():
    marks = [Mark(x, y, "", tone) for tone, (x, y) in enumerate([(0, 0), (0.25, 0.75), (1, 1)])]
    pixels = to_pixels(plain(*marks), 400, 300, LIGHT)
    start, middle, end = (np.mean(where(pixels, colour), axis=1) for colour in LIGHT.series[:3])
    assert (middle - start) / (end - start) == pytest.approx([0.75, 0.25], abs=0.01)
    assert end[0] < start[0] and end[1] > start[1]


def test_bars_are_as_long_as_their_values():
    chart = Chart("", "", [Panel("", [Bar("a", 0.9, "", 0), Bar("b", 0.3, "", 1)])])
    long, short = (np.ptp(where(to_pixels(chart, 400, 200, LIGHT), each)[1]) for each in LIGHT.series[:2])
    assert long / short == pytest.approx(3, abs=0.05)


def test_a_narrow_bracket_shows_on_its_curve():
    z = np.linspace(0, 1, 9)
    pixels = to_pixels(plain(Line(z, z), Bracket((0.5, 0.5), (0.49, 0.51), 1)), 300, 200, LIGHT, 2)
    assert np.ptp(where(pixels, LIGHT.series[1])[1]) >= 20


def test_crowded_dots_do_not_hide_each_other():
    z = np.linspace(0, 1, 400)
    assert len(where(to_pixels(plain(Dots(z, z)), 300, 200, LIGHT), LIGHT.series[0])[0]) > 1000


def test_labels_of_close_points_keep_apart_inside_the_panel_and_off_the_line():
    placer = LabelPlacer(Box(0, 0, 300, 150), 9)
    placer.avoid(np.array([0, 300.0]), np.array([70, 70.0]), joined=True)
    boxes = [placer.place(90, (280 + n, 70)) for n in range(4)]
    for box in boxes:
        assert box.right <= 300 and not box.bottom < 70 < box.top
    for a, b in combinations(boxes, 2):
        assert a.right <= b.left or b.right <= a.left or a.top <= b.bottom or b.top <= a.bottom


@pytest.mark.parametrize("text", ["Downtime (hours a year)", "R$ 1,111 to $x_1^{$", "WWW iii"])
def test_estimated_widths_match_the_drawn_letters(text):
    assert text_width(text, 1) == pytest.approx(outline(text, False).vertices[:, 0].max(), rel=0.05)
    short = elide(text * 9, 9, 100)
    assert short.endswith("…") and 85 < text_width(short, 9) <= 100


def test_rare_letters_and_no_room_are_no_error():
    chart = Chart("\U00050000", "円 ₿", [Panel(" ", [Mark(1, 1, "שלום\n\U00050000")])])
    assert to_file_content(chart, "png", 200, 100, titled=True).startswith(b"\x89PNG")
    assert to_pixels(chart, 12, 12, LIGHT).shape == (12, 12, 4)


@pytest.mark.parametrize("limits", [(0, 1), (48070, 53320), (-0.31, 0.17), (1e-7, 1.3e-7), (0.11, 0.49)])
@pytest.mark.parametrize("most", [0, 3, 7])
def test_ticks_are_two_or_more_distinct_and_inside(limits, most):
    values, labels = zip(*Scale(limits).ticks(most), strict=True)
    assert 2 <= len(set(labels)) == len(labels) <= max(most, 4) + 1
    assert limits[0] * (1 - 1e-9) <= min(values) and max(values) <= limits[1] * (1 + 1e-9)
    assert [float(each.replace(",", "").replace("−", "-")) for each in labels] == pytest.approx(values)


def test_threads_draw_the_same_picture():
    chart = every_chart({"min": 1, "max": 200})[0]
    alone = to_pixels(chart, 400, 300, LIGHT)
    outline.cache_clear()
    with ThreadPoolExecutor(4) as pool:
        pictures = list(pool.map(lambda _: to_pixels(chart, 400, 300, LIGHT), range(8)))
    assert all(np.array_equal(each, alone) for each in pictures)


def test_a_stack_puts_gains_right_and_losses_left_in_proportion():
    stack = Stack("", [Part("", 0.6, 0), Part("", -0.2, 1), Part("", 0.3, 2)], "")
    pixels = to_pixels(Chart("", "", [Panel("", [stack])]), 600, 120, LIGHT)[24:]
    gain, loss, more = (where(pixels, each)[1] for each in LIGHT.series[:3])
    assert loss.max() < gain.min() and gain.max() < more.min()
    assert np.array([np.ptp(gain), np.ptp(more)]) / np.ptp(loss) == pytest.approx([3, 1.5], rel=0.04)


def test_a_map_keeps_angles_whatever_its_shape():
    panel = Panel("", [Arrow(1, 0.5, "", 0, strong=True)], (-1, 1))
    for size in ((700, 300), (300, 600)):
        pixels = to_pixels(Chart("", "", [panel], (-1.2, 1.2), frame="map"), *size, LIGHT)
        up, across = where(pixels, LIGHT.series[0])
        assert np.polyfit(across, -up, 1)[0] == pytest.approx(0.5, abs=0.02)


def test_a_label_without_room_keeps_its_number():
    assert on_two_lines("Least downtime: every 23.8 hours", 9, 110) == ["Least downtime:", "every 23.8 hours"]
    for width in range(45, 200, 10):
        short = abridge("Refurbish the pumps of hall 12 first", 9, width)
        assert "12" in short and text_width(short, 9) <= width


@pytest.mark.parametrize("bend", [0.6, 0.8, 1.25, 1.7])
@pytest.mark.parametrize("falling", [False, True])
def test_a_lines_label_is_nearest_its_own_line(bend, falling):
    z, placer = np.linspace(0, 1, 101), LabelPlacer(Box(0, 0, 240, 120), 9)
    x, curves = 240 * (1 - z if falling else z), {"own": 120 * z, "other": 120 * z**bend}
    for key, y in curves.items():
        placer.avoid(x, y, joined=True, curve=key)
    across, up = placer.place(32, *((x[n], 120 * z[n]) for n in (50, 35, 65)), curve="own").centre
    own, other = (np.hypot(x - across, y - up).min() for y in curves.values())
    assert own < other


def test_a_leading_rank_does_not_displace_the_name():
    assert abridge("2. Overhaul by the maker", 9, 70).startswith("2. Overhaul")
