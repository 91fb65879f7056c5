from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dashboard.state import fields, limits, link
from dashboard.state.catalogue import MODELS
from dashboard.state.geometry import Zoom
from dashboard.state.readers import HandPoint, Move
from dashboard.state.settings import DECLARED, Settings
from dashboard.state.transitions import revise
from dashboard.store import State
from dashboard.talks import tour

coordinates = st.floats(-50, 50)
hand_points = st.dictionaries(st.integers(0, 500), st.builds(complex, coordinates, coordinates), max_size=4)
VALUES = {
    "model": st.sampled_from(list(MODELS)),
    "n": st.integers(1, limits.POINTS),
    "radius": st.floats(0.001, 44),
    "beta": st.floats(0.01, 1),
    "seed": st.integers(0, 2**128 - 1),
    "step": st.integers(0, 500),
    "mode": st.sampled_from(["steps", "whole"]),
    "scale": st.sampled_from(["step", "fixed"]),
    "proposal": st.sampled_from(["mixture", "uniform"]),
    "placed": hand_points.map(lambda points: tuple(HandPoint(*entry) for entry in sorted(points.items()))),
    "moved": st.lists(
        st.builds(Move, st.integers(9, 500), st.integers(1, 10), st.builds(complex, coordinates, coordinates))
        | st.integers(0, 500).map(Move),
        max_size=3,
    ).map(tuple),
    "view": st.sampled_from(["sampler", "matrix", "poisson", "check", "compare", "paper", "data"]),
    "example": st.sampled_from(["repelling", "independent", "clustered"]),
    "topic": st.just("main"),
    "data": st.integers(0, 3),
    "ring": st.integers(0, 30),
    "formula": st.booleans(),
    "card": st.integers(0, limits.CARDS),
    "zoom": st.none() | st.builds(Zoom, st.floats(0.01, 1e6), coordinates, coordinates),
    "moment": st.none() | st.integers(0, 359),
    "samples": st.none() | st.integers(0, 5000),
    "figure": st.integers(1, 4),
    "panel": st.sampled_from(["none", "coins", "proposals", "removed", "bound", "place", "determinant", "symbols"]),
    "symbol": st.sampled_from(["z", "i", "p", "mode", "v", "norm", "e", "height"]),
    "tried": st.integers(0, 99),
    "spot": st.none() | st.builds(complex, coordinates, coordinates),
    "row": st.booleans(),
    "wrong": st.booleans(),
    "guess": st.booleans(),
    "revealed": st.booleans(),
    "guessed": st.none() | st.builds(complex, coordinates, coordinates),
    "algorithm": st.booleans(),
    "tour": st.sampled_from(["how", "why", "further", "talk"]),
    "pause": st.integers(0, limits.LAST_STEP),
    "scene": st.integers(0, 8),
    "stage": st.sampled_from(["text", "question", "answer"]),
    "page": st.integers(0, 4),
    "blank": st.booleans(),
    "print": st.booleans(),
    "pick": st.integers(0, 4),
    "present": st.booleans(),
    "theme": st.sampled_from(["auto", "light", "dark"]),
}
junk = st.text(max_size=8) | st.floats() | st.integers() | st.from_regex(r"[0-9e.,:+-]{1,8}", fullmatch=True)
change = st.one_of(
    *[st.tuples(st.just(name), values.map(fields.written) | junk) for name, values in VALUES.items()],
    st.tuples(st.just("radius"), st.floats(40, 2000)),
    st.tuples(st.text(max_size=4), junk),
)


def opened(query):
    return link.from_pairs(link.split(query))


@given(st.builds(Settings, **VALUES))
def test_a_link_restores_its_settings(settings):
    assert VALUES.keys() == DECLARED.keys()
    assert opened(f"http://localhost:5006/?{link.to_query(settings)}#top") == (settings, [])


@given(st.lists(st.lists(change, max_size=3).map(dict), max_size=8))
def test_any_changes_leave_a_state_that_works(history):
    state = State(None, [])
    for changes in history:
        state.change(changes)
        settings = state.settings
        assert settings.size <= limits.POINTS
        assert settings.scene <= len(tour.built_in(settings.tour))
        assert not settings.stepping or settings.size <= limits.STEP_POINTS
        assert opened(link.to_query(settings)) == (settings, [])
        assert all(len(notice) < 300 for notice in state.notices)


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("model=Disc", {"model": "disc"}),
        ("model=disk", {"model": "disc"}),
        ("model=truncated_disc", {"model": "truncated-disc"}),
        ("Model=TruncatedDisk", {"model": "truncated-disc"}),
        ("model=+truncated%20disc+", {"model": "truncated-disc"}),
        ("N=9", {"n": 9}),
        ("n=N%3D9", {"n": 9}),
        ("n=9.0", {"n": 9}),
        ("%20n%20=%209%20", {"n": 9}),
        ("n=1,000", {"n": 1000}),
        ("n=1e3", {"n": 1000}),
        ("R=2,5", {"radius": 2.5}),
        ("seed=18446744073709551617", {"seed": 2**64 + 1}),
        ("present", {"present": True}),
    ],
)
def test_what_people_type(typed, expected):
    assert link.strictly(link.split(typed)) == replace(Settings(), **expected)


@pytest.mark.parametrize(
    "typed",
    [
        "n=",
        "n=0",
        "n=2.5",
        "n=1.000",
        "n=5001",
        "n=1e999",
        "n=" + "9" * 9000,
        "radius=-1",
        "radius=1,000",
        "radius=inf",
        "seed=-1",
        "beta=0",
        "placed=1:2",
        "placed=1:0:0,1:1:1",
        "placed=1:nan:0",
        "moved=2:4:0:0",
        "moved=2:0:0:0",
        "moved=2:backwards",
        "view=3d",
    ],
    ids=lambda typed: typed[:20],
)
def test_a_bad_value_is_named_and_replaced(typed):
    settings, notices = link.from_pairs(link.split(typed))
    assert settings == Settings()
    (notice,) = notices
    assert typed.partition("=")[0] in notice.lower()
    assert "must" in notice
    assert "Using" in notice


def test_missing_repeated_and_unknown_values():
    assert opened("view=matrix&n=30")[1] == []
    assert opened("") == opened("present=0") == (Settings(), [])
    assert opened("model=disc&radius=3&step=1")[1] == []
    settings, notices = opened("n=3&n=4&colour=red")
    assert settings.n == 4
    assert "colour" in notices[0]
    assert "more than once" in notices[1]
    assert len(opened("&".join(f"x{index}=1" for index in range(99)))[1]) == 7


def test_disc_keeps_within_the_limit():
    assert revise(Settings(model="disc"), {"radius": 100})[0].radius == 4
    settings, notices = revise(Settings(radius=100), {"model": "disc"})
    assert (settings.model, settings.radius) == ("disc", 70.7)
    assert "not 100" in notices[0]


def test_hand_points_last_as_long_as_their_sample():
    start = Settings(placed=(HandPoint(0, 1j),))
    assert revise(start, {"scale": "fixed", "n": "junk"})[0].placed == start.placed
    settings, notices = revise(start, {"seed": 1})
    assert (settings.placed, len(notices)) == ((), 1)


@pytest.mark.parametrize(
    ("there", "back"), [({"scene": 3}, {"scene": 0}), ({"view": "paper", "figure": 2}, {"view": "sampler"})]
)
def test_own_settings_come_back_after_a_scene_or_a_figure(there, back):
    state = State(None, link.split("model=disc&radius=3&seed=5&step=7&placed=1:0.5:0"))
    own = state.settings
    state.change(there)
    assert (state.settings.model != "disc", state.settings.placed, state.notices) == (True, (), [])
    state.change({"n": 40})
    state.change(back)
    assert state.settings == own


def test_a_link_to_a_figure_takes_the_rest_from_the_paper():
    assert [opened(f"view=paper&figure=2{more}")[0].n for more in ("", "&n=50")] == [600, 50]


def test_a_link_to_a_scene_loads_it_unless_it_names_a_sample():
    scenes = tour.built_in()
    assert State(None, link.split("scene=5&algorithm=1")).settings == replace(
        scenes[4].settings, scene=5, algorithm=True
    )
    assert State(None, link.split("scene=5&n=3")).settings == Settings(scene=5, n=3)
    assert State(None, link.split("scene=99")).settings == Settings()


def test_a_link_names_its_tour_and_old_links_keep_their_scenes():
    def title_of(query):
        settings = State(None, link.split(query)).settings
        scene = tour.built_in(settings.tour)[settings.scene - 1]
        assert settings == replace(scene.settings, tour=settings.tour, scene=settings.scene)
        return scene.title

    assert title_of("scene=7") == title_of("tour=how&scene=7") == "A random number of points"
    assert (title_of("tour=why"), title_of("tour=why&scene=2")) == (
        "Two ways to scatter points",
        "Where the points come from",
    )


def test_a_view_opens_on_settings_that_make_its_point_until_the_viewer_chooses():
    state = State(None, link.split("view=poisson"))
    assert state.settings.size > 100
    state.change({"seed": 4})
    state.change({"view": "sampler"})
    assert state.settings == Settings(seed=4)
    state.change({"n": 20})
    state.change({"view": "poisson"})
    assert state.settings == Settings(seed=4, n=20, view="poisson")


@pytest.mark.parametrize("named", ["n=16", "seed=0", "model=conditioned", "placed="])
def test_a_link_that_names_settings_keeps_them_in_every_view(named):
    state = State(None, link.split(f"view=poisson&{named}"))
    assert state.settings == Settings(view="poisson")
    state.change({"view": "compare"})
    assert state.settings == Settings(view="compare")


@pytest.mark.parametrize(
    ("query", "name", "most"), [("model=hyperbolic&radius=7", "radius", 6), ("model=waves&n=2001", "n", 2000)]
)
def test_a_model_on_other_modes_is_held_to_its_own_limit(query, name, most):
    settings, (notice,) = link.from_pairs(link.split(query))
    assert (getattr(settings, name), f"at most {most:,}" in notice) == (most, True)
