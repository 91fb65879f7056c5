from pathlib import Path

import pytest

from dashboard import cli
from dashboard.picture.run import check_step
from dashboard.state import link
from dashboard.store import State
from dashboard.talks import tour
from dashboard.talks.scene import SceneError
from ginibre_core import Circle

TALK = """# The first point carves a hole
link: model=conditioned&n=9&radius=3&seed=3
steps: 1-2

The next point has density $p_i(z)$, and **yellow** is likely.

## Question
What will happen around the first point?

## Answer
It goes dark, since $1 - e^{-r^2} \\to 0$.

# A scene with no link is words alone
"""


@pytest.fixture
def load(talk_of):
    return lambda text: talk_of(text).scenes


def test_a_talk(load):
    first, second = load(TALK)
    assert (first.settings.n, first.settings.step, first.steps) == (9, 1, (1, 2))
    assert "<strong>yellow</strong>" in first.html["text"]
    assert r'aria-label="1 - e^{-r^2} \to 0"' in first.html["answer"]
    assert (second.title, second.link) == ("A scene with no link is words alone", None)


@pytest.mark.parametrize(
    "data",
    [
        TALK.encode("utf-8-sig"),
        TALK.replace("\n", "\r\n").encode("utf-16"),
        TALK.replace("\n", "\r"),
        "\n" + TALK.replace("hole\nlink:", "hole\n\nLink :").replace("1-2", "1–2").replace("## Answer", "## answer:"),
    ],
    ids=["mark", "notepad-unicode", "old-mac", "formatted"],
)
def test_however_it_was_saved(load, data):
    assert load(data) == load(TALK)


def test_a_hash_in_code_starts_no_scene_and_prose_is_no_key(load):
    (scene,) = load("# One\nNote: it costs $5, or \\$x.\n\n```python\n# two\n```\n\n## Aside\nMore.")
    assert "<p>Note: it costs $5, or $x.</p>" in scene.html["text"]
    assert "# two" in scene.html["text"]
    assert "<h3>Aside</h3>" in scene.html["text"]


def test_nothing_runs_and_nothing_is_fetched(load):
    attempts = [
        "<script>alert(1)</script> <img src=//x onerror=alert(1)>",
        "[a](javascript:alert(1)) [b](JaVa&#115;cript:x) [c](data:text/html,x) <vbscript:x> [d](<java\tscript:x>)",
        '$\\text{</svg><img src=x>}$ ![">](<a dot.png>) [e](https://example.org "\\"><i>")',
    ]
    (scene,) = load("# <i>\n" + "\n\n".join(attempts))
    html = scene.html["title"] + scene.html["text"]
    assert [part.partition('"')[0] for part in html.split('<a href="')[1:]] == ["https://example.org"]
    assert (html.count("<img"), html.count('<img data-image="')) == (1, 1)
    assert not any(tag in html for tag in ("<script", "<i>"))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("link:", "lnik:", ":2: “lnik” is not a key"),
        ("steps: 1-2", "Step: 1-2", ":3: “Step” is not a key"),
        ("steps: 1-2", "link: n=4", ":3: “link:” appears twice"),
        ("1-2", "1-12", ":3: step must be from 0 to 9"),
        ("1-2", "2-1", ":3: steps must run upwards"),
        ("n=9", "n=nine", ":2: N must be"),
        ("likely.", "likely.\n\nsteps: 3", ":7: a key belongs directly beneath"),
        ("likely.", "likely,\nand $\\alfa$.", r":6: .*\\alfa is unknown"),
        ("p_i(z)", r"\frac{1}{", ":5: .*braces"),
        ("p_i(z)", r"\frac{1}", ":5: .*lacks an argument"),
        ("p_i(z)", r"\begin{foo}a\end{foo}", ":5: .*“foo” is unknown"),
        ("p_i(z)", "a & b", ":5: .*& belongs"),
        ("p_i(z)", r"\color{url(//x)} a", ":5: .*not a colour"),
        ("p_i(z)", r"\def\a{\a\a}\a", r":5: .*never ends"),
        (r"\to 0$", r"\to 0", r":11: a formula's \$ has no partner"),
        ("The next", "> " * 99, ":5: .*at most 6 deep"),
        ("The next", "[" * 6000, ":5: a paragraph may have at most 5,000"),
        ("The next", "a\n\n" * 70_000, ":1: .*at most 200,000 bytes"),
        ("The next", "![](gone.png)", ":5: there is no file “gone.png”"),
        ("The next", "![](<../a dot.png>)", ":5: .*outside the talk's folder"),
        ("The next", "![](way-out.png)", ":5: .*outside the talk's folder"),
        ("The next", "![](trees.csv)", ":5: .*not a PNG"),
        ("## Question", "## Quest", ":10: “## Answer” needs"),
        ("point?", "point?\n- [ ] Nothing\n  > No.", r":9: mark the right choice with \[x\]"),
        ("p_i(z)", "50% x", ":5: .*percent"),
        ("$p_i(z)$", "$$x^2$", r":5: a formula's \$\$ has no partner"),
        ("The next", "$$\nx\n\nSo\n\n$$\ny\n$$", r":5: a formula's \$\$ has no partner"),
        ("The next", "$$ a\n+ b\n+ \\alfa $$", r":7: .*\\alfa is unknown"),
        ("The next", "\\begin{align} x", r":5: \\begin\{align\} has no \\end"),
        ("The next", "\\newcommand{\\a}{\\frac{1}{2}\n\n", ":5: the braces"),
        ("The next", "\\def\\a{\\a x}\n\n$\\a$", ":5: .*never ends"),
        ("The next", "```python\nx\n\n", ":5: the code that starts with “```python” needs a line ```"),
        ("The next", "```python\nx\n\n# Lost\n\n```python\ny\n```\n", ":5: the code that starts"),
        ("The next", "```\nx\n\n# Lost\n\n```\ny\n```\n", ":5: the code that starts"),
        ("The next", "".join(f"{'  ' * depth}- a\n" for depth in range(7)), ":11: .*at most 6 deep"),
        ("# The first", "---\ntitle: A: B\n---\n# The first", ":2: the front matter is not YAML"),
        ("# The first", '---\ntitle: "$\\beta$"\n---\n# The first', ":2: YAML reads a backslash"),
        ("# The first point carves a hole", "#", ":1: a scene needs a title"),
        ("alone\n", "alone\nwindow: 0,1,0,1", ":14: “window:” needs a line “data"),
        ("alone\n", "alone\ndata: /etc/hostname", ":14: .*outside the talk's folder"),
        ("alone\n", "alone\ndata: trees.csv\ncolumns: a,b", ":15: trees.csv: .*a"),
        ("alone\n", "alone\ndata: trees.csv\nwindow: 1,2", ":15: "),
        ("steps: 1-2", "data: trees.csv", ":3: “data:” is for a link with view=data"),
    ],
    ids=lambda value: value[:24],
)
def test_a_mistake_names_its_file_and_line(load, old, new, message):
    with pytest.raises(SceneError, match=f"talk.md{message}"):
        load(TALK.replace(old, new, 1))


def test_choices_come_with_their_reasons(load):
    (scene,) = load("# Quiz\n## Question\nWhich?\n- [ ] *One*\n  > Too few,\n  > by one.\n- [X] Two")
    assert scene.options == (("<em>One</em>", False, "Too few,\nby one.", "*One*"), ("Two", True, "", "Two"))


def test_a_scene_names_its_data_and_a_link_finds_them_again(talk_of):
    keys = "data: trees.csv\ncolumns: north, east\nwhere: kind=oak\nwindow: "
    talk = talk_of(f"# A\n{keys}circle:2,2,5\n# B\nlink: view=data\n{keys}plot.csv")
    reading, window = talk.scenes[0].settings.points.read()
    assert (reading.points.tolist(), window) == ([1 + 1j, 3 + 2j, 2 + 3j], Circle(2, 2, 5))
    state = State(talk, link.split(link.to_query(talk.scenes[1].settings)))
    assert state.settings.points.read()[1].area == 40.5
    state.change({"example": "clustered"})
    assert state.settings.points is None
    assert "not loaded" in State(None, [("view", "data"), ("data", "2")]).notices[0]


def test_a_built_in_tour_is_saved_to_edit_but_never_over_a_file(tmp_path, capsys):
    command = ["scenes", "--tour", "why", "-o", str(tmp_path / "talk.md")]
    assert cli.main(command) == 0
    assert tour.load(tmp_path / "talk.md", check_step).scenes == tour.built_in("why")
    assert (cli.main(command), "exists" in capsys.readouterr().err) == (2, True)


def test_a_checked_talk_shows_which_choice_is_right(tmp_path, capsys):
    (tmp_path / "talk.md").write_text("# A\n\n## Question\nWhich?\n\n- [ ] This.\n- [x] That.\n")
    assert cli.main(["scenes", str(tmp_path / "talk.md")]) == 0
    assert "Which?\n[ ] This.\n[x] That.\n" in capsys.readouterr().out


@pytest.mark.slow
def test_the_example_talk_is_read(capsys):
    assert cli.main(["scenes", str(Path(__file__).parents[3] / "examples/talk.md")]) == 0
    assert "data: " in capsys.readouterr().out


def test_one_run_reports_every_mistake_and_warning(load):
    talk = "# A\nlink: n=nine&seed=-1\n\n$\\alfa$ and $\\bta$ \\cite{x}\n\n"
    talk += "# B\nlink: n=4\nsteps: 9\n\n![](gone.png)\n## Answer"
    with pytest.raises(SceneError) as refusal:
        load(talk)
    assert [line.split(":")[1] for line in str(refusal.value).split("\n")] == ["2", "2", "4", "4", "8", "10", "11", "4"]


def test_saving_again_draws_no_sample_and_reads_no_point_again(talk_of, monkeypatch):
    text = "# A\nlink: model=disc&radius=22&placed=1:0:0\nsteps: 2\n\nWords.\n# B\ndata: trees.csv"
    talk_of(text)
    monkeypatch.setattr("dashboard.picture.run.steps_of", None)
    monkeypatch.setattr("dashboard.state.points.PointFile.read", None)
    assert talk_of(text.replace("Words", "Others")).scenes[0].text == "Others."
