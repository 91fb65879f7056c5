import io
import json
import re
import shlex
from pathlib import Path
from types import SimpleNamespace

import pytest

from dashboard.commands import options
from ginibre_core import Circle, Polygon, Rectangle, fit, simulate
from tests.harness.command import run

WINDOW = Rectangle(-1, 1, -1, 0)
POINTS = simulate(WINDOW, intensity=15, beta=0.8, rng=0)
ROWS = [f"{z.real!r},{z.imag!r},{index % 3},oak" for index, z in enumerate(POINTS.tolist())]
CHOICE = ["--columns", "1,2", "--where", "kind=oak", "--window", "-1,1,-1,0"]


@pytest.fixture(autouse=True)
def trees(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "trees.csv").write_text("\n".join(["a\x1b[2J,b,age,kind", *ROWS, "0,-0.5,1,elm"]))
    (tmp_path / "masts.csv").write_text("lon,lat\n10,50\n10.5,50.1\n10.2,50.5\n")


def test_json_holds_the_librarys_result(capsys):
    assert run("fit", "trees.csv", *CHOICE, "--simulations", 19, "--seed", 1, "--json") == 0
    printed = capsys.readouterr()
    report, result = json.loads(printed.out), fit(POINTS, WINDOW, 19, 1)
    names = ["n", "beta", "intensity", "p_poisson", "p_fit", "verdict"]
    assert [report[name] for name in names] == [getattr(result, name) for name in names]
    assert (tuple(report["interval"]), Rectangle(**report["window"])) == (result.interval, WINDOW)
    assert report["notes"][0] == "Took x and y from “a?[2J” and “b”."
    assert (tuple(report["notes"][2:]), printed.err) == (result.notes, "")


def test_the_text_gives_the_verdict_and_no_escape_from_the_file(capsys):
    assert run("fit", "trees.csv", *CHOICE, "--simulations", 0) == 0
    printed, result = capsys.readouterr(), fit(POINTS, WINDOW, 0)
    assert printed.out.startswith(result.verdict)
    assert re.search(rf"β +{result.beta:.2f}, with.*\nPoisson test +not run", printed.out)
    assert ("\x1b" in printed.out, printed.err) == (False, "")


def test_the_reported_seed_repeats_the_report(capsys):
    run("fit", "masts.csv", "--simulations", 19)
    first = capsys.readouterr()
    run("fit", "masts.csv", "--simulations", 19, "--seed", first.err.split()[-1])
    assert capsys.readouterr().out == first.out
    assert "points per square km" in first.out


def test_points_from_a_pipe(capsys, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO("\n".join(map(str, POINTS)).encode())))
    assert run("fit", "-", "--simulations", 0, "--json") == 0
    assert json.loads(capsys.readouterr().out)["beta"] == fit(POINTS, simulations=0).beta


def report(capsys, *words):
    assert run("fit", *words, "--simulations", 0, "--json") == 0
    return json.loads(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("filters", "ages"), [(["kind=oak", "age=1"], [1]), (["age=0", "kind=oak", "age=1"], [0, 1])], ids=["and", "or"]
)
def test_filters_add_up(capsys, filters, ages):
    found = report(capsys, "trees.csv", *(f"--where={words}" for words in filters))
    assert found["n"] == sum(len(POINTS[age::3]) for age in ages)


@pytest.mark.parametrize(
    ("text", "window"), [("circle:0,-0.5,0.5", Circle(0, -0.5, 0.5)), ("plot.wkt", Polygon([-1 - 1j, 1 - 1j, 1]))]
)
def test_a_circle_and_an_outline_file(capsys, text, window):
    Path("plot.wkt").write_text("POLYGON ((-1 -1, 1 -1, 1 0, -1 -1))")
    found, result = report(capsys, "trees.csv", *CHOICE[:4], "--window", text), fit(POINTS, window, 0)
    assert (found["n"], found["intensity"], found["beta"]) == (result.n, result.intensity, result.beta)


def test_a_ripley_file_brings_its_window(capsys):
    Path("trees.dat").write_text(
        f"{len(POINTS)}\nTREES\n-1 1 -1 0 10\n" + "".join(f"{z.real} {z.imag}\n" for z in POINTS)
    )
    found = report(capsys, "trees.dat")
    assert (found["intensity"], found["beta"]) == (len(POINTS) / 2, fit(POINTS, WINDOW, 0).beta)
    assert "No window was given, so the file's own was used." in found["notes"]


def test_the_options_that_the_refusals_name_settle_them(capsys):
    rows = [f"{10 + z.real / 10},{60 + z.imag / 10},{index % 2}" for index, z in enumerate(POINTS)]
    Path("frames.csv").write_text("\n".join(["X,Y,Frame no", *rows]))
    assert (run("fit", "frames.csv"), "Add --degrees" in capsys.readouterr().err) == (2, True)
    assert run("fit", "frames.csv", "--degrees") == 2
    printed = capsys.readouterr()
    choice = shlex.split(re.search(r"add (--where .*) or the like", printed.err)[1])
    assert printed.out == ""
    assert report(capsys, "frames.csv", *choice, "--where", "Frame no=1", "--degrees")["n"] == len(POINTS)
    found = report(capsys, "frames.csv", *choice, "--degrees", "--window", "degrees:9.9,10.1,59.9,60")
    assert (found["n"], found["unit"]) == (len(POINTS[::2]), "km")


@pytest.mark.parametrize(
    ("text", "word"),
    [
        ("frame=1", "frame=1"),
        (r"C:\talks\día", r"C:\talks\día"),
        ("Frame no=0", '"Frame no=0"'),
        ("site=A&B", '"site=A&B"'),
        ('bar=5" & up', '"bar=5"" & up"'),
        ("my site\\", r'"my site\\"'),
    ],
)
def test_a_suggested_word_is_quoted_for_windows(monkeypatch, text, word):
    monkeypatch.setattr(options, "sys", SimpleNamespace(platform="win32"))
    assert options.shell_word(text) == word


def test_geojson_in_pixels_is_told_the_option_that_reads_it(capsys):
    Path("cells.geojson").write_text('{"type": "MultiPoint", "coordinates": [[300, 400], [500, 420], [410, 610]]}')
    assert run("fit", "cells.geojson") == 2
    assert "--no-degrees" in capsys.readouterr().err
    assert report(capsys, "cells.geojson", "--no-degrees")["n"] == 3


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("trees.csv", "“b” and “age”; choose the two.*--columns"),
        ("nowhere.csv", "'nowhere.csv' cannot be read"),
        ("trees.csv --columns 1,2,3", "give two columns"),
        ("trees.csv --columns b,height", "no column “height”"),
        ("trees.csv --columns 1,2 --where kind=elm", "too few points.*Kept the 1 row"),
        ("trees.csv --where oak", "COLUMN=VALUE"),
        ("trees.csv --window 0,0,1,1", "X0 < X1"),
        ("trees.csv --window -1,1,-1", "four numbers"),
        ("trees.csv --window 0,nan,0,1", "four numbers"),
        ("masts.csv --window plot.csv", "'plot.csv' is not four numbers.*cannot be read"),
        ("masts.csv --window trees.csv", "trees.csv: the columns of numbers"),
        ("masts.csv --window 9,11,49,51", "would hold 3; write “degrees:9,11,49,51”"),
        ("trees.csv --simulations -1", "from 0 to 9,999"),
        ("masts.csv --window km:10,11,50,51", "too few points.*Projected longitude and latitude to kilometres"),
    ],
)
def test_a_refusal_is_one_line_that_says_what_to_do(capsys, words, message):
    assert run("fit", *words.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert re.search(message, line)
    assert line.isprintable()
