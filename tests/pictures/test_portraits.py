"""What a portrait shows is read back from its primitives, and compared with the equation."""

import math
import random

import pytest
from sage.all import QQ, RDF, SR, Graphics, current_randstate, log, point2d
from sage.plot.line import Line
from sage.plot.polygon import Polygon

from sage_foliations import Foliation, InputError

R = QQ["x,y"]
x, y = R.gens()


def plot(P, Q, *window, **options):
    return Foliation(vector_field=(R(P), R(Q))).plot(*window, **options)


def lines(graphics, **style):
    """Return the drawn lines that have these options, as lists of complex numbers."""
    return [
        [complex(*point) for point in line]
        for line in graphics
        if isinstance(line, Line) and line.options().get("linestyle") != ""
        if style.items() <= line.options().items()
    ]


def legend(graphics):
    return {p.options().get("legend_label") for p in graphics} - {None}


def from_disc(w):
    """Invert the projection of a disc whose window is [-3, 3] on both axes."""
    return 2 * w / (1 - abs(w) ** 2)


def cosine(a, b):
    return (a / b).real / abs(a / b)


@pytest.mark.parametrize("projective", [False, True])
@pytest.mark.parametrize("factor", [R(1), R(-3), x - 1, -((x + y) ** 2) - 1])
def test_lines_and_arrows_follow_the_system_as_given(factor, projective):
    P, Q = factor * y, factor * (x - x**3 - y / 2)
    graphics = plot(P, Q, (-3, 3), (-3, 3), projective=projective)
    to_plane = from_disc if projective else complex

    def agreement(w, ahead):
        z = to_plane(w)
        field = complex(*(float(f(RDF(z.real), RDF(z.imag))) for f in (P, Q)))
        return cosine(to_plane(w + 1e-6 * ahead) - z, field)

    streamlines = lines(graphics, zorder=2)
    assert len(streamlines) > 10
    for line in streamlines:
        middle = len(line) // 2
        assert agreement(line[middle], line[middle + 1] - line[middle]) > 0.9
    arrows = [[complex(*c) for c in p] for p in graphics if isinstance(p, Polygon)]
    assert len(arrows) > 10
    for tip, left, _, right in arrows:
        centre = (2 * tip + left + right) / 4
        if not projective or abs(centre) < 0.99:
            assert agreement(centre, tip - centre) > 0.999


def test_orbits_of_a_centre_close_up():
    orbits = [line for line in lines(plot(-y, x, (-1, 1), (-1, 1))) if abs(line[0]) < 0.95]
    assert len(orbits) > 5
    for orbit in orbits:
        assert orbit[0] == orbit[-1]
        assert max(map(abs, orbit)) - min(map(abs, orbit)) < 1e-5


def test_each_homoclinic_loop_is_drawn_once():
    loops = lines(plot(y, x - x**3), zorder=4)
    assert sorted(round(max((w.real for w in loop), key=abs), 2) for loop in loops) == [-1.41, 1.41]
    assert all(loop[0] == loop[-1] == 0 for loop in loops)


def test_trajectory_reaches_the_limit_cycle():
    r = 1 - x**2 - y**2
    (orbit,) = lines(plot(x * r - y, y * r + x, through=[(0.1, 0)], density=0))
    assert abs(orbit[0]) < 0.01 and abs(abs(orbit[-1]) - 1) < 1e-3


def test_relaxation_oscillation():
    # For large damping, van der Pol's cycle has amplitude 2 and creeps along y = x/(mu (1 - x^2)).
    graphics = plot(y, 100 * (1 - x**2) * y - x, (-3, 3), (-150, 150), through=[(1, 0)], density=0)
    (orbit,) = lines(graphics)
    assert min(w.real for w in orbit) == pytest.approx(-2, abs=0.02)
    assert max(w.real for w in orbit) == pytest.approx(2, abs=0.02)


def test_trajectory_does_not_pass_a_singular_point():
    (orbit,) = lines(plot(x**2, -y, through=[(-1, 0.5)], density=0))
    assert -0.01 < orbit[-1].real < 0


@pytest.mark.parametrize("centre, size", [(0, 1), (10**6, 1), (0, QQ(1) / 10**9), (-5, 10**12)])
def test_window_fits_the_singular_points(centre, size):
    u, v = (x - centre) / size, y / size
    graphics = plot(v, u - u**5)
    box = graphics.get_axes_range()
    assert centre - 4 * size < box["xmin"] < centre - size
    assert centre + size < box["xmax"] < centre + 4 * size
    assert len(lines(graphics, zorder=4)) == 2
    assert legend(graphics) == {"saddle", "centre or weak focus"}


def test_ways_to_give_the_window():
    box = {"xmin": 1, "xmax": 2, "ymin": -50, "ymax": 70}
    for graphics in (
        plot(1, y, (1, 2), (-50, 70)),
        plot(1, y, (x, 1, 2), (y, -50, 70)),
        plot(1, y, **box),
    ):
        assert graphics.get_axes_range() == box
        points = [w for line in lines(graphics) for w in line]
        assert max(w.imag for w in points) == pytest.approx(70, abs=0.5)
        assert all(0.99 < w.real < 2.01 for w in points)


@pytest.mark.parametrize("curve", [(x**2 + y**2 - 2) ** 2, "x^2 + y^2 - 2", SR(x**2 + y**2 - 2)])
def test_curve(curve):
    (circle,) = lines(plot(-y, x, curves=[curve], density=0))
    assert all(abs(abs(w) - math.sqrt(2)) < 1e-4 for w in circle)


def test_curve_in_the_disc():
    graphics = plot(1, 2 * x, (-3, 3), (-3, 3), projective=True, curves=y - x**2, density=0)
    points = [from_disc(w) for line in lines(graphics, zorder=6) for w in line if abs(w) < 0.8]
    assert len(points) > 50 and all(abs(z.imag - z.real**2) < 1e-3 for z in points)


@pytest.mark.parametrize("function", [y / x, "y/x", log(SR(y)) - log(SR(x)) + 2 - math.log(2)])
def test_poles_are_not_level_sets(function):
    drawn = lines(plot(x, y, level_sets=function, levels=[2]))
    points = [w for line in drawn for w in line]
    assert len(points) > 100 and all(abs(w.imag - 2 * w.real) < 1e-3 for w in points)


def test_curve_at_rest():
    graphics = plot((y - 1) * x, (y - 1) * y)
    (line,) = lines(graphics, linestyle="--")
    assert all(abs(w.imag - 1) < 1e-4 for w in line)
    assert legend(graphics) == {"at rest", "stable node"}


def test_picture_is_reproducible_and_saves(tmp_path):
    state, sage_state = random.getstate(), current_randstate().python_random().getstate()
    F = Foliation("u' = v, v' = sqrt(2)*u - u^3 - v/3")
    first, second = F.plot(title="Duffing"), F.plot(time_limit=100)
    assert (state, sage_state) == (
        random.getstate(),
        current_randstate().python_random().getstate(),
    )
    assert isinstance(first, Graphics) and lines(first) == lines(second)
    (first + point2d([(1, 1)])).save(str(tmp_path / "portrait.svg"))
    drawing = (tmp_path / "portrait.svg").read_text()
    assert all(words in drawing for words in ("Duffing", "stable focus", "$u$"))


@pytest.mark.parametrize(
    "options, error, words",
    [
        ({"xrange": (2, 1)}, InputError, "lower end first"),
        ({"xrange": (0, math.inf)}, InputError, "finite"),
        ({"yrange": 3}, TypeError, "yrange"),
        ({"density": 1000}, InputError, "density"),
        ({"levels": 0}, InputError, "levels"),
        ({"through": (1, 2)}, TypeError, "through"),
        ({"curves": ["1/x"]}, InputError, "polynomial"),
        ({"curves": [None]}, TypeError, "None"),
        ({"level_sets": SR.var("t")}, InputError, "cannot be evaluated"),
        ({"level_sets": SR(x**3).exp().integrate(SR(x), hold=True) + 1}, InputError, "quadrature"),
        ({"embedding": 2}, TypeError, "embedding"),
        ({"colour": "red"}, TypeError, "colour"),
    ],
)
def test_bad_options(options, error, words):
    with pytest.raises(error, match=words):
        plot(x, y, **options)


def test_invariant_curves_on_request():
    r = 1 - x**2 - y**2
    graphics = plot(x * r - y, y * r + x, curves=2, density=0)
    (circle,) = lines(graphics)  # the lines x + iy = 0 and x - iy = 0 have nothing to draw
    assert all(abs(abs(w) - 1) < 1e-4 for w in circle)


@pytest.mark.parametrize(
    "P, Q, H",
    [
        (x * (1 - y), y * (x - 2), lambda x, y: x + y - 2 * math.log(x) - math.log(y)),
        (13 * x, -20 * y, lambda x, y: 20 * math.log(x) + 13 * math.log(y)),
    ],
)
def test_level_sets_of_a_first_integral(P, Q, H):
    drawn = lines(plot(P, Q, (0.5, 4), (0.5, 3), level_sets=True, levels=4))
    assert len(drawn) >= 4
    for line in drawn:
        values = [H(w.real, w.imag) for w in line]
        assert max(values) - min(values) < 0.01
