"""`Modes` takes functions as people write them, and refuses what it cannot sample exactly."""

import inspect
import math

import numpy as np
import pytest
from scipy import integrate

from ginibre_core import (
    Circle,
    Conditioned,
    Modes,
    Polygon,
    Rectangle,
    Truncated,
    check_samples,
    rings,
    sample,
    steps,
    theory,
)
from ginibre_core.estimate import matched_poisson
from ginibre_core.processes.hyperbolic import Hyperbolic
from ginibre_core.processes.legendre import Legendre
from ginibre_core.processes.modes import bound
from ginibre_core.processes.modes.cells import Cells
from ginibre_core.processes.waves import Waves

pytestmark = pytest.mark.filterwarnings("error")

SQUARE = Rectangle(-1, 1, -1, 1)
HOLED = Polygon([0, 2, 2 + 1j, 1 + 1j, 1 + 2j, 2j], holes=[[0.2 + 0.2j, 0.6 + 0.2j, 0.4 + 0.6j]])
K = np.arange(6)[:, None]
Z = np.array([0.3 + 0.1j, -0.5 + 0.6j, 0.1 - 0.7j])


@pytest.mark.parametrize(
    "functions",
    [
        lambda z: [1, z, z**2],
        lambda z: (z**k for k in range(3)),
        lambda z: np.array([[1e-200], [1], [1e200]]) * z ** K[:3],
        lambda z: np.vander(z, 3).T,
        [1, lambda z: 2 + z, lambda z: (z - 1j) ** 2],
    ],
    ids=["constant", "generator", "unscaled", "reversed", "listed"],
)
def test_only_the_span_matters(functions):
    expected = sum((k + 1) / math.pi * (Z * Z[:, None].conj()) ** k for k in range(3))
    np.testing.assert_allclose(theory.kernel(Modes(functions, Circle(0, 0, 1)), Z, Z[:, None]), expected, atol=1e-9)


@pytest.mark.parametrize("functions", [lambda z: 1, lambda z: z.real > -9, np.ones_like, lambda z: [2j]])
def test_one_constant_function_gives_a_uniform_point(functions):
    assert theory.intensity(Modes(functions, HOLED), [1.5 + 0.5j, 0.4 + 0.3j]) == pytest.approx([1 / 2.92, 0])


def test_ginibres_modes_give_every_density_and_the_theory_of_conditioned():
    ours, known = Modes(lambda z: z**K * np.exp(-(abs(z) ** 2) / 2), Circle(0, 0, 6**0.5)), Conditioned(6, 6**0.5)
    z = np.array([0, 1 + 1j, -2, 3, np.nan])
    for first, second in list(zip(steps(ours, 0, Z), steps(known, 0, Z), strict=True))[:4]:
        for name in ("density", "removed", "bound"):
            np.testing.assert_allclose(getattr(first, name)(z), getattr(second, name)(z), atol=1e-9)
        np.testing.assert_allclose(first.density_grid([0, 1, 3], [1, 2]), second.density_grid([0, 1, 3], [1, 2]))
    points = sample(ours, 1)
    for name, given in [
        ("intensity", [z]), ("kernel", [z, z[:, None]]), ("count_pmf", []), ("count_mean", []), ("count_variance", []),
        ("correlation", [[Z, 9 * Z, Z[[0, 0, 1]]]]), ("log_correlation", [[]]), ("log_joint_density", [points]),
    ]:  # fmt: skip
        np.testing.assert_allclose(*(getattr(theory, name)(one, *given) for one in (ours, known)), atol=1e-8)


def test_a_polygon_with_a_hole_has_the_right_inner_products():
    def x_squared(y):
        hole = (0.4 + (0.6 - y) / 2) ** 3 - (0.4 - (0.6 - y) / 2) ** 3 if 0.2 < y < 0.6 else 0
        return ((8 if y < 1 else 1) - hole) / 3

    total = integrate.quad(x_squared, 0, 2, points=[0.2, 0.6, 1])[0]
    assert theory.intensity(Modes(lambda z: z.real, HOLED), 1.5 + 0.5j) == pytest.approx(1.5**2 / total)


@pytest.mark.parametrize("seed", range(6))
def test_any_smooth_functions_give_densities_of_mass_1_and_steps_that_end_in_the_sample(seed):
    rng = np.random.default_rng(seed)
    window = [SQUARE, Circle(3, -2, 0.5), HOLED][seed % 3]
    rates = rng.normal(size=(2, rng.integers(1, 8), 1)) * 3
    model = Modes(lambda z: np.cos(rates[0] * z.real + 1) * np.exp(1j * rates[1] * z.imag), window)
    run, middles = list(steps(model, seed)), (np.arange(200) + 0.5) / 200
    x, y = window.x0 + middles * window.box.width, window.y0 + middles * window.box.height
    assert run[-2].density_grid(x, y).mean() * window.box.area == pytest.approx(1, abs=0.01)
    np.testing.assert_allclose(run[-1].points, sample(model, seed))
    assert window.contains(run[-1].points).all()
    assert all(0 < step.proposals.chances[-1] <= 1 + 1e-9 for step in run[1:])


@pytest.mark.parametrize(
    ("functions", "message"),
    [
        (lambda z: [1, z, 2 * z + 1], "dependent: on this window, function 2"),
        (lambda z: (z + 1 + 1j) ** np.arange(30)[:, None], "dependent.*Legendre polynomials in place of powers"),
        (lambda z: [1, 0 * z], "function 1 is 0"),
        (lambda z: [1, z.real > 0.3], "function 1 is too rough"),
        (lambda z: [1, 1 / z], "function 1 is too rough, not square-integrable"),
        (lambda z: [1, np.exp(1000 * z)], r"function 1 is unbounded, or overflows, at \(0\.[789]"),
        (lambda z: [1, np.sqrt(z.real)], r"function 1 is NaN at \(-"),
        (lambda z: 1 + 300 * np.exp(-(abs(z - 0.3123 - 0.2j) ** 2) / 1e-5), "too narrow for the window"),
        (lambda z: [1, abs(z - 0.1 - 0.3j) ** -0.1], "function 1 is too rough"),
        (lambda z: np.exp(-(abs(5 * z) ** 2)) + 100 * np.exp(-(abs(500 * z - 305 - 265j) ** 2) / 2), "too narrow"),
        (lambda z: np.array([z**0, z, 1 + z / 3], np.complex64), "dependent: function 2"),
        (lambda z: [1, np.vectorize(lambda one: max(0, 3 * one.real))(z)], "otypes"),
        (lambda x, y: x, "given one flat array of 11 they raised TypeError"),
        (lambda z: z[:, None] ** np.arange(4), r"shape \(11, 4\); return its transpose"),
        (lambda z: z[:, None] ** np.arange(11), "they gave the shape|on its own point alone"),
        (lambda z: [1, z[:2]], r"row 1 has the shape \(2,\)"),
        (lambda z: None, "of numbers, but they gave None"),
        (lambda z: [], "gave the shape"),
        (lambda z: z / abs(z).sum(), "on its own point alone"),
        (lambda z: np.ones((2001, len(z))), "at most 2,000 functions, got 2,001"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_unsound_functions_are_refused_with_the_cause(functions, message):
    with pytest.raises(ValueError, match=message):
        Modes(functions, SQUARE)


@pytest.mark.parametrize("waves", [47, 48, 95, 96, 97, 100, 192])
def test_a_quick_wave_is_not_taken_for_flat(waves):
    model = Modes(lambda z: np.sin(waves * np.pi * z.real), Rectangle(0, 1, 0, 1))
    x = model.draw(np.arange(1), 20_000, np.random.default_rng(0)).real
    assert np.mean(np.sin(waves * np.pi * x) ** 2) == pytest.approx(3 / 4, abs=0.01)


def test_narrow_modes_in_a_wide_circle_are_those_of_the_plane():
    model = Modes(lambda z: z**K * np.exp(-(abs(z) ** 2) / 2), Circle(0, 0, 100))
    np.testing.assert_allclose(theory.intensity(model, Z), theory.intensity(Truncated(6), Z), rtol=1e-6)
    assert len(sample(model, 0)) == 6


@pytest.mark.parametrize("seed", range(6))
def test_a_bump_or_ridge_of_a_ten_thousandth_of_the_width_is_found_anywhere(seed):
    rng, window = np.random.default_rng(seed), [SQUARE, Circle(3, -2, 0.5), Rectangle(0, 1, 0, 50)][seed % 3]
    centre, sigma = window.box.from_square(*rng.uniform(0.2, 0.8, 2)), 1e-4 * window.box.height
    gap = (lambda z: (z - centre).imag) if seed == 3 else (lambda z: abs(z - centre))
    with pytest.raises(ValueError, match=r"function 2 .*too narrow for the window"):
        Modes(lambda z: [1, z, np.cos(z.real) + 300 * np.exp(-((gap(z) / sigma) ** 2) / 2)], window)


def test_a_bump_that_the_quadrature_resolves_is_sampled():
    """Nodes crowd at the centre of a circle. The bump holds a share 0.8 of the mass."""
    model = Modes(lambda z: np.sqrt(1 + 4e4 * np.exp(-1e4 * abs(z) ** 2)), Circle(0, 0, 1))
    points = model.draw(np.arange(1), 20_000, np.random.default_rng(0))
    assert np.mean(abs(points) < 0.04) == pytest.approx(0.8, abs=0.015)


def test_an_infinite_edge_is_named_and_the_advice_keeps_the_law():
    with pytest.raises(ValueError, match=r"without bound.* the edge x = -?1\. .*x = cos θ") as caught:
        Modes(lambda z: z.real ** K[:4] * (1 - z.real**2) ** -0.25, Rectangle(-1, 1, 0, 1))
    assert "window" not in str(caught.value)

    def changed(z):
        x = np.cos(z.real)
        return x ** K[:4] * np.sin(z.real) ** -0.5 * np.sqrt(np.sin(z.real))

    sums = [np.cos(z.real).sum() for z in sample(Modes(changed, Rectangle(0, np.pi, 0, 1)), 0, size=1000)]
    assert (np.mean(sums), np.var(sums)) == pytest.approx((0, 1 / 4), abs=0.04)


def test_a_long_build_says_so(monkeypatch):
    monkeypatch.setattr("ginibre_core.processes.modes.functions._WARN_AFTER", -1)
    with pytest.warns(UserWarning, match="still integrating") as caught:
        Modes(lambda z: z, SQUARE)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("chances", "message"),
    [([1, 1.5], "from 0 to 1, got 1.5 for mode 1"), ([1], "each of the 2"), ([1j, 1], "complex"), (0.5, "overlaps")],
)
def test_unsound_chances_are_refused(chances, message):
    with pytest.raises(ValueError, match=message):
        Modes(lambda z: [1, z + 1], SQUARE, chances)


def test_chances_are_clipped_and_with_none_below_1_there_are_no_coins():
    assert theory.count_pmf(Modes(lambda z: [1, z, z**2], SQUARE, [1 + 2e-16, -1e-17, 0.25])).tolist() == [
        0,
        0.75,
        0.25,
        0,
    ]
    assert not Modes(lambda z: [1, z + 1], SQUARE, [1 + 2e-16, 1 - 2e-16]).random_count


def test_no_points_come_from_a_bound_that_has_failed(monkeypatch):
    monkeypatch.setattr(bound, "_MARGIN", 0.5)
    model = Modes(lambda z: z**K, SQUARE)
    with pytest.raises(ValueError, match="the bound on the proposals failed"):
        list(steps(model, 0))
    model._bound._heights *= 10  # as if the next seed missed the place
    with pytest.raises(ValueError, match="the bound on the proposals failed"):
        sample(model, 1)


def test_a_spike_that_only_the_cells_meet_is_refused_too():
    def mass(z):
        return 1 / 4 + 1e4 * np.exp(-(np.abs(z[None] - 0.1 - 0.3j) ** 2) / 1e-4)

    with pytest.raises(ValueError, match=r"unbounded, or change too quickly, near \(0\.(1|09)\d*, 0\.(3|29)"):
        bound.StepBound(mass, 1, 1, Cells.of(SQUARE), np.array([48, 48]))


def test_functions_that_have_changed_since_are_refused():
    powers = np.arange(3)[:, None]
    model = Modes(lambda z: z**powers, SQUARE)
    powers += 1
    with pytest.raises(ValueError, match="build it again"):
        sample(model, 0)


def test_given_points_must_lie_in_the_window_and_apart():
    model = Modes(lambda z: [1, z, z**2], SQUARE)
    assert list(steps(model, 0, {1: 1 + 1j}))[-1].points[1] == 1 + 1j
    with pytest.raises(ValueError, match="outside the support, the rectangle with x from -1 to 1"):
        steps(model, 0, [2])
    with pytest.raises(ValueError, match="density is zero"):
        steps(Waves(5), 0, [0.5j, 1 + 0.5j])


GENERAL = {"intensity", "kernel", "count_pmf", "count_mean", "count_variance", "edge_limit"}
GENERAL |= {"correlation", "log_correlation", "log_joint_density"}


@pytest.mark.parametrize(
    "function", [*(getattr(theory, name) for name in theory.__all__ if name not in GENERAL), rings, matched_poisson]
)
def test_what_is_about_ginibre_alone_refuses_by_name(function):
    needed = [one for one in inspect.signature(function).parameters.values() if one.default is one.empty]
    with pytest.raises(TypeError, match=f"^{function.__name__} works for Ginibre's modes only, and not for Legendre"):
        function(Legendre(4), *[[0]] * (len(needed) - 1))


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda model: theory.count_variance(model, 0.5), "count_variance within a distance r"),
        (lambda model: check_samples([[0]], model), "check_samples"),
    ],
)
def test_so_do_the_options(call, name):
    with pytest.raises(TypeError, match=f"^{name} works for Ginibre's modes only.*Modes: 1 function on"):
        call(Modes(lambda z: z, SQUARE))


@pytest.mark.parametrize(("option", "asked"), [("method", "sweep"), ("method", "matrix"), ("proposal", "uniform")])
def test_a_way_of_sampling_that_it_lacks_is_refused_with_what_it_has(option, asked):
    with pytest.raises(TypeError, match=f"^{option} must be '(sequential|mixture)' for Legendre.*, got '{asked}'"):
        sample(Legendre(4), 0, **{option: asked})


@pytest.mark.parametrize("model", [Legendre(1), Legendre(13), Waves(1), Waves(12), Hyperbolic(1.2)], ids=repr)
def test_the_examples_are_orthonormal_and_their_grids_agree_with_their_points(model):
    modes = np.arange(model.mode_count)
    twin = Modes(lambda z: model.values(modes, z), model.space, 0.999)  # refused unless they are orthogonal
    z = model.space.centre + Z / 3
    np.testing.assert_allclose(model.values(modes[::3], z), twin.values(modes[::3], z), atol=1e-8)
    step, x, y = (
        list(steps(model, 4))[-1 if model.mode_count == 1 else -2],
        np.linspace(-1.2, 1.2, 9),
        np.array([0.1, 1, 2]),
    )
    np.testing.assert_allclose(step.density_grid(x, y), step.density(x + 1j * y[:, None]), atol=1e-12)
    np.testing.assert_allclose(step.removed_grid(x, y), step.removed(x + 1j * y[:, None]), atol=1e-12)
