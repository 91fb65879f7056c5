import numpy as np
import pytest
from scipy.ndimage import map_coordinates

from dashboard.cli import main
from dashboard.export.lecture.plan import Lecture
from dashboard.export.recording import coarse
from dashboard.picture import frames, look
from dashboard.picture.run import Run
from dashboard.state.settings import Settings
from dashboard.talks import tour
from dashboard.talks.scene import Scene


@pytest.mark.parametrize("settings", [Settings(n=4), Settings(model="truncated", n=9), Settings(n=60)], ids=range(3))
@pytest.mark.parametrize("layer", ["density", "removed"])
def test_a_coarse_frame_is_right_to_half_a_colour(settings, layer):
    run = Run(settings)
    values = run.grid(layer, run.count - 1)
    encoded = coarse.encode(frames.quantised(values), run.plane.inside())
    kept = frames.unpacked(encoded["data"])
    shown = map_coordinates(kept.astype(float), np.indices(values.shape) / encoded.get("stride", 1), order=1)
    errors = np.abs(shown / frames.LEVELS - values / values.max())[run.model.contains(run.plane.places())]
    assert errors.max() <= 1 / 512
    assert run.count > 9 or encoded["stride"] >= 2


def test_so_is_one_on_a_log_scale():
    run = Run(Settings(model="legendre", n=9))
    values, stretch = run.grid("density", 3), run.plane.stretch
    encoded = coarse.encode(frames.quantised(values), run.plane.inside(), stretch)
    shown = np.rint(coarse.filled(frames.unpacked(encoded["data"]), encoded.get("stride", 1))).clip(0) / frames.LEVELS
    errors = np.abs(look.shade(shown, stretch) - look.shade(values / values.max(), stretch))
    assert stretch > 20
    assert errors[run.plane.inside()].max() <= 2 / 256


@pytest.mark.parametrize("name", ["why", "how", "further"])
def test_the_built_in_tours_are_within_the_limit_and_act_out_what_they_ask_for(name):
    lecture = Lecture(tour.built_in(name))
    assert {state.view for state in lecture.states()} == {scene.settings.view for scene in lecture.scenes}
    for scene in lecture.scenes:
        assert bool(scene.example) == any(
            ask in scene.task for ask in ("Click the", "Drag", "Reverse", "slider", "Switch")
        )


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--scenes .", "limit is 60 MB; about"),
        ("--scenes .", "scene 2, “Huge”"),
        ("--tour how --stops n=100,200,300", "the sliders' stops"),
        ("--tour how --stops colour=red", "NAME=A,B"),
        ("--tour how --stops n=4,x", "N must be"),
        ("--tour how --n 9", "--n does not apply"),
        ("--stops n=4", "add --tour or --scenes"),
        ("--tour who", "why, how, further"),
    ],
)
def test_a_lecture_is_refused_before_the_work(capsys, monkeypatch, tmp_path, words, message):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(Run, "grid", None)
    for name, n in (("1 Small", 4), ("2 Huge", 400)):
        (tmp_path / f"{name}.txt").write_text(f"title: {name[2:]}\nlink: n={n}\ntext: Some.")
    try:
        status = main(["export", *words.split(), "-o", "lecture.html"])
    except SystemExit as stop:
        status = stop.code
    assert (status, message in capsys.readouterr().err) == (2, True)
    assert len(list(tmp_path.iterdir())) == 2


def test_a_scene_about_your_points_brings_all_three_examples():
    scene = Scene("Fit", Settings(view="data", example="clustered"), "Text.", "", "")
    assert [state.example for state in Lecture((scene,)).states()] == ["clustered", "repelling", "independent"]


@pytest.mark.parametrize(
    ("stops", "recorded"),
    [({}, [(20, 7)]), ({"n": (4, 9)}, [(20, 7), (4, 7), (9, 7)]), ({"seed": (1,)}, [(20, 7), (20, 1)])],
)
def test_a_costly_view_is_recorded_where_its_scene_opens_it_and_at_the_stops_asked_for(stops, recorded):
    scenes = tuple(Scene("A", Settings(view=view, n=20, seed=7), "Text.", "", "") for view in ("check", "poisson"))
    states = Lecture(scenes, stops=stops).states()
    assert [(state.n, state.seed) for state in states if state.view == "check"] == recorded
    assert sum(state.view == "poisson" for state in states) > 20
