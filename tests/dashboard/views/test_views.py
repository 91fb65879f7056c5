import json
from dataclasses import replace

import numpy as np
import pytest
import shapely
from scipy.stats import chi2

from dashboard.picture.run import Run
from dashboard.protocol import wire
from dashboard.protocol.messages import Ask
from dashboard.state.catalogue import FIGURES, MODELS, OTHER_MODELS, TABS
from dashboard.state.readers import HandPoint
from dashboard.state.settings import Settings
from dashboard.stepper import determinant, panels, symbols
from dashboard.tabs import VIEWS
from dashboard.views import masts, thinning
from dashboard.views.study import Study
from ginibre_core import estimate, sample

CORNERS = [
    Settings(model=model, n=n, radius=radius, beta=beta)
    for model in MODELS
    for n, radius, beta in [(1, 0.001, 0.01), (2, 4.0 if model == "disc" else 1000.0, 0.1)]
]


def charts_in(value):
    if isinstance(value, dict):
        return [value] if "series" in value else charts_in(list(value.values()))
    return [chart for item in value for chart in charts_in(item)] if isinstance(value, list) else []


@pytest.mark.parametrize("settings", CORNERS, ids=lambda settings: f"{settings.model}-{settings.radius}")
@pytest.mark.filterwarnings("error")
def test_every_view_can_be_drawn_at_the_corners(settings, monkeypatch):
    monkeypatch.setattr("dashboard.your_points.view.SIMULATIONS", 0)
    run = Run(settings)
    contents = [
        panels.coins(run, Ask.about("")),
        panels.proposals(run, Ask.about("")),
        *[panels.bound_slice(run, Ask.about("slice", index=index)) for index in (0, run.count)],
        *[VIEWS[name].answers[one.topic](settings, one) for name in TABS for one in VIEWS[name].recorded_questions[:1]],
        *[VIEWS["paper"].content(replace(settings, figure=number)) for number in FIGURES],
        *[VIEWS[name].content(settings) for name in TABS.keys() - {"paper", "check"}],
        VIEWS["check"].content(replace(settings, samples=4)),
        *[VIEWS[view].content(replace(settings, topic=topic)) for view in TABS for topic in TABS[view].topics],
        *[
            ask(run, Ask.about("", index=index))
            for ask in (symbols.height, symbols.wrong_slice)
            for index in (0, run.count)
        ],
    ]
    charts = charts_in(json.loads(wire.dumps(contents)))
    assert len(charts) > 12
    for chart in charts:
        assert all(chart[axis]["range"][0] < chart[axis]["range"][1] for axis in "xy"), chart["title"]


@pytest.mark.parametrize(
    "settings",
    [
        Settings(model="disc", radius=3, beta=0.5, seed=1),
        Settings(n=25, radius=1),
        Settings(model="truncated-disc", n=30, radius=3),
    ],
    ids=lambda settings: settings.model,
)
def test_check_it_settles_on_its_curves_and_a_wrong_sampler_does_not(settings):
    study = Study(settings)
    samples = [sample(study.model, [settings.seed, number]) for number in range(1000)]
    rng = np.random.default_rng(0)

    def missed(samples):
        """The charts where the curve leaves the band doubled, which is about four standard errors."""
        names = []
        for name, card in zip(study.curves, study.cards(study.measure(samples)), strict=True):
            low, high = np.split(card.series["band"].y, 2)
            middle, width = (low + high[::-1]) / 2, high[::-1] - low
            if np.any(np.abs(card.series["theory"].y - middle) > width + 1e-9):
                names.append(name)
        return names

    assert missed(samples) == []
    assert missed([z * np.exp(2j * np.pi * rng.random(len(z))) for z in samples]) == ["pairs", "nearest"]


def test_check_it_clips_no_band():
    for settings in (Settings(), Settings(model="disc")):
        for card in VIEWS["check"].content(replace(settings, samples=20)).cards:
            heights = np.concatenate([series.y for series in card.series.values()])
            assert card.y.range[0] <= heights.min() <= heights.max() <= card.y.range[1], card.title


def test_the_gaps_follow_their_curve_and_not_that_of_independent_points():
    chart = VIEWS["matrix"].content(Settings(view="matrix", topic="law")).cards[1]
    counts = chart.series["band"].y[:39:-2]
    for role, fits in (("theory", True), ("poisson", False)):
        curve = chart.series[role].y
        expected = (curve[:-2:2] + 4 * curve[1::2] + curve[2::2]) / 6  # Simpson's rule over each bin
        assert (chi2.sf(((counts - expected) ** 2 / np.maximum(expected, 1)).sum(), 20) > 0.01) == fits


def test_thinning_and_shrinking_gives_the_close_pairs_of_beta_ginibre(monkeypatch):
    monkeypatch.setattr(thinning, "RADIUS", 6)
    samples = [(card := thinning.stages(0.5, seed).cards[2]).x + 1j * card.y for seed in range(150)]
    found = estimate.ripley_k(samples, [1.0], 6 * 0.5**0.5, 1 / np.pi).value[0]
    assert found == pytest.approx(np.pi - np.pi * 0.5 * (1 - np.exp(-2)), rel=0.08)  # β = 1 gives 35% less


def test_the_page_says_when_a_mass_is_below_rounding():
    lattice = (np.arange(10) - 4.5 + 1j * (np.arange(10) - 4.5)[:, None]).ravel() * 1.1
    run = Run(Settings(model="truncated", n=200, placed=tuple(map(HandPoint, range(100), lattice))))
    answer = determinant.determinant(run, Ask.about("determinant", index=100, x=0.0, y=0.0))
    assert answer["mass"] == "too small to resolve"
    assert "× 10⁻" in answer["ratio"]


@pytest.mark.parametrize(("n", "radius"), [(16, 4), (4, 9), (50, 2)])
def test_the_four_models_are_drawn_at_one_scale_that_holds_every_point(n, radius):
    pictures = VIEWS["compare"].content(Settings(view="compare", n=n, radius=radius)).cards[:4]
    (extent,) = {card.plane.box.half for card in pictures}
    assert extent > max(np.hypot(card.x, card.y).max(initial=0) for card in pictures)


@pytest.mark.parametrize("model", OTHER_MODELS)
@pytest.mark.parametrize(("n", "radius"), [(1, 0.001), (2, 2.0), (30, 5.0)])
@pytest.mark.filterwarnings("error")
def test_every_panel_answers_on_other_modes(model, n, radius):
    run = Run(Settings(model=model, n=n, radius=radius, seed=1))
    for topic, answer in VIEWS["sampler"].answers.items():
        for index in {1, run.count} if run.count else () if topic in ("weights", "guess") else {0}:
            if (topic, index) not in (("phase", run.count), ("guess", run.count)):
                assert wire.dumps(answer(run, Ask.about(topic, index=index)))
    if run.count > 1:
        numbers = determinant.at_spot(run, run.step(1), run.plane.box.at(0.3))
        assert numbers["ratio"] == numbers["mass"]
        assert run.ceiling >= run.count * run.grid("density", 0).max() > 0


def test_the_cost_of_the_bound_counts_the_narrow_peaks():
    step = (run := Run(Settings(model="legendre", n=64))).step(40)
    nodes, weights = np.polynomial.legendre.leggauss(200)
    exact = weights @ step.bound(nodes + 1j * nodes[:, None]) @ weights
    title = panels.bound_slice(run, Ask.about("slice", index=40))["chart"].title
    assert float(title.split()[-2]) == pytest.approx(exact, abs=0.07)


@pytest.mark.parametrize("view", ["poisson", "check"])
def test_a_view_of_ginibre_alone_says_so(view):
    assert (
        VIEWS[view].content_or_refusal(Settings(view=view, model="waves")).heading == "This view is about Ginibre alone"
    )


def test_no_guess_at_a_flat_density_is_called_good_or_bad():
    answer = VIEWS["sampler"].answers["guess"](Run(Settings(model="waves")), Ask.about("guess", x=0.2, y=0.7))
    assert "the same all over the square" in answer["text"]


@pytest.mark.parametrize("beta", [1, 0.2])
def test_the_uncovered_area_is_that_of_the_discs_and_averages_to_its_stated_mean(beta):
    shown = [masts.coverage(beta, seed).cards for seed in range(30)]
    for cards in zip(*shown, strict=True):
        discs = shapely.union_all(shapely.buffer(shapely.points(cards[0].x, cards[0].y), cards[0].reach, quad_segs=64))
        town = shapely.Point(0, 0).buffer(cards[0].plane.outline.radius, quad_segs=64)
        shares = [masts.uncovered(card.x + 1j * card.y) for card in cards]
        assert shares[0] == pytest.approx((town - discs).area / town.area, abs=1e-3)
        assert cards[0].facts["Uncovered here"] == f"{shares[0]:.0%}"
        mean = float(cards[0].facts["On average"].strip("%")) / 100
        assert np.mean(shares) == pytest.approx(mean, abs=0.005 + 3 * np.std(shares) / len(shares) ** 0.5)


def test_the_wait_for_a_matrix_with_all_its_eigenvalues_inside():
    card = VIEWS["compare"].content(Settings(n=50)).cards[9]
    assert card.series["here"].y == pytest.approx([1 / 0.0336131203328])
    assert "30 matrices at N = 50, and 3.7 million at 1,000" in card.note
