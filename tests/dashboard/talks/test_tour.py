import codecs
import re

import pytest

from dashboard import cli
from dashboard.picture.run import check_step
from dashboard.state.catalogue import TOURS
from dashboard.talks import tour
from dashboard.talks.scene import SceneError

SCENE = "title: Holes, β\nlink: /?n=9&step=4\n\ntext: One\nline.\n\nNote: two.\nquestion: Why?\nanswer: Because.\n"


def read(tmp_path, data):
    path = tmp_path / "scene.txt"
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return tour.load(path, check_step).scenes[0]


def test_a_scene(tmp_path):
    scene = read(tmp_path, SCENE)
    assert (scene.title, scene.text, scene.answer) == ("Holes, β", "One line.\n\nNote: two.", "Because.")
    assert (scene.settings.n, scene.settings.step) == (9, 4)


@pytest.mark.parametrize(
    "data",
    [
        SCENE.encode("utf-8-sig"),
        SCENE.replace("\n", "\r\n").encode("utf-16"),
        codecs.BOM_UTF16_BE + SCENE.encode("utf-16-be"),
        SCENE.encode("utf-16-le"),
        SCENE.replace("\n", "\r"),
        "\n\n" + SCENE.replace("title:", " Title :").replace("\n", "  \n"),
    ],
    ids=["mark", "notepad-unicode", "big-endian", "unmarked", "old-mac", "spaces"],
)
def test_however_it_was_saved(tmp_path, data):
    assert read(tmp_path, data) == read(tmp_path, SCENE)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (SCENE.replace("link:", "lnik:"), ":2: expected one of.*lnik"),
        (SCENE.replace("n=9", "n=nine"), ":2: N must be.*nine"),
        (SCENE.replace("n=9", "colour=9"), ":2: “colour” is not a setting"),
        (SCENE.replace("step=4", "step=40"), ":2: step must be from 0 to 9"),
        (SCENE.replace("step=4", "placed=0:50:0"), ":2: .*outside the support"),
        (SCENE + "title: Again", ":10: “title:” appears twice"),
        (SCENE.replace("Because.", ""), ":9: the scene needs a line “answer"),
        (SCENE.encode().replace(b"Why", b"\x81\x81"), ":1: .*save the file as UTF-8"),
        ("", ":1: the scene needs a line “title"),
    ],
    ids=range(9),
)
def test_a_malformed_scene_names_its_file_and_line(tmp_path, data, message):
    with pytest.raises(SceneError, match=f"scene.txt{message}"):
        read(tmp_path, data)


def test_windows_1252_is_read_with_a_word_on_it(tmp_path, capsys):
    scene = read(tmp_path, SCENE.replace("Holes, β", "“Répulsion”").encode("cp1252"))
    assert scene.title == "“Répulsion”"
    assert cli.main(["scenes", str(tmp_path)]) == 0
    assert "scene.txt: The file is not UTF-8, so Windows-1252 was assumed" in capsys.readouterr().err
    read(tmp_path, SCENE)
    assert tour.load(tmp_path, check_step).warnings == ()


def test_a_folder_is_read_in_natural_order(tmp_path):
    with pytest.raises(SceneError, match="found 0"):
        tour.load(tmp_path, check_step)
    for name in ("10.txt", "2.TXT", "._2.txt", "notes.md"):
        (tmp_path / name).write_text(SCENE.replace("Holes, β", name))
    assert [scene.title for scene in tour.load(tmp_path, check_step).scenes] == ["2.TXT", "10.txt"]


@pytest.mark.parametrize("name", TOURS)
def test_the_built_in_scenes_can_be_drawn(name):
    assert tour.load(tour.built_in_path(name), check_step).scenes == tour.built_in(name)


@pytest.mark.parametrize("name", TOURS)
def test_each_built_in_scene_asks_a_question_and_the_last_three_have_choices(name):
    scenes = tour.built_in(name)
    assert all(scene.question and (scene.answer or scene.options) for scene in scenes)
    assert all(scene.options for scene in scenes[-3:])
    # Only a task is hidden where its control is, so nothing else may ask for one.
    assert not [scene.title for scene in scenes if re.search("Press|Drag|Click|Slide", scene.text + scene.question)]


def test_the_words_of_a_text_scene_stay_literal(tmp_path):
    scene = read(tmp_path, SCENE.replace("One\nline.", "*a* $b$ <i>\nsteps: 3"))
    assert (scene.html["text"], scene.steps) == ("<p>*a* $b$ &lt;i&gt; steps: 3</p><p>Note: two.</p>", None)


@pytest.mark.parametrize(
    ("name", "data"),
    [("talk.tex", b"\\documentclass{beamer}\n"), ("talk.pptx", b"PK\3\4\x81\0"), ("talk.pdf", b"%PDF" * 10**5)],
    ids=["tex", "pptx", "pdf"],
)
def test_a_file_of_another_kind_is_refused_but_a_scene_may_have_any_name(tmp_path, name, data):
    (path := tmp_path / name).write_bytes(data)
    with pytest.raises(SceneError, match=rf"{name}:1: a talk is a Markdown file.*Beamer"):
        tour.load(path, check_step)
    path.write_bytes(f"\n {SCENE.capitalize()}".encode("utf-16"))
    assert tour.load(path, check_step).scenes[0].settings.n == 9
