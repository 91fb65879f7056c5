import inspect
import re
import runpy
import time
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbclient import NotebookClient

from ginibre_core import Truncated, check_samples, sample
from ginibre_core.checking import marking

EXAMPLES = Path(__file__).parents[3] / "examples"
SOLUTION = runpy.run_path(str(EXAMPLES / "exercise_solution.py"))


def notebook_with(answer):
    """The notebook, with `answer` in a new cell at the end of part 1."""
    notebook = nbformat.read(EXAMPLES / "exercise.ipynb", 4)
    nbformat.validate(notebook)
    at = next(at for at, cell in enumerate(notebook.cells) if cell.source.startswith("## 2."))
    notebook.cells.insert(at, nbformat.v4.new_code_cell(answer))
    return notebook


@pytest.fixture
def run(capsys):
    """What parts 2, 3 and 4 print, with the solution's `written` functions typed in, and `right` put as `wrong`."""

    def run(written, right="", wrong=""):
        answer = "\n".join(inspect.getsource(SOLUTION[name]) for name in written.split())
        assert right in answer
        names, printed = {}, []
        for cell in notebook_with(answer.replace(right, wrong)).cells:
            if cell.cell_type == "code":
                exec(cell.source, names)
                printed.append(" ".join(capsys.readouterr().out.split()))
        return printed[-3:]

    return run


@pytest.mark.parametrize(
    ("written", "density", "law"),
    [
        ("", "`v` is still to write.", "`draw` is still to write."),
        ("v", "`v` is right. `left` is still to write.", "`draw` is still to write."),
        ("v left", "`v` is right. `left` is right.", "`draw` is still to write."),
        ("v draw", "`v` is right. `left` is still to write.", "`left` is still to write."),
        ("left draw", "`v` is still to write.", "`v` is still to write."),
    ],
)
def test_unfinished_work_is_told_what_is_still_to_write(run, written, density, law):
    parts = run(written)
    assert parts[0].startswith(density)
    assert parts[1].startswith(law)
    assert "needs the samples" in parts[2]
    assert "Passed" not in str(parts)


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("** 2) / 2)", "** 2))", "`v` is not right yet. At z = 1+1j, its entry for k = 0"),
        ("return z**k", "z**k", "`v` is not right yet: it should return"),
        ("np.vdot(e, rest)", "np.dot(e, rest)", "`v` is right. `left` is not right yet. With 1 placed"),
        ("np.vdot(e, rest)", "np.vdot(rest, e)", "`v` is right. `left` is not right yet. With 1 placed"),
        ("rest = rest -", "rest = v(z) -", "`v` is right. `left` is not right yet. With 2 placed"),
        ("return rest", "return np.linalg.norm(rest)", "`v` is right. `left` is not right yet: it should return"),
    ],
)
def test_a_wrong_function_is_named_in_part_2(run, right, wrong, said):
    assert run("v left", right, wrong)[0].startswith(said)


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("< height**2", "< 0", "0 samples finished, since the next did not end"),
        ("    while len(points) < N:", "    while True: pass\n    while True:", "since the next did not end"),
        ("    for e in directions:", "    while directions: pass\n    for e in []:", "`left` was stopped"),
        ("return points", "pass", "is `return` missing?"),
        ("return points", "return points, directions", "returned a value of type tuple."),
    ],
)
def test_a_function_that_gives_no_result_is_explained(run, monkeypatch, right, wrong, said):
    monkeypatch.setattr(marking, "_SECONDS", 0.3)
    assert said in " ".join(run("v left draw", right, wrong))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("integers(N) + 1", "integers(N)", "first point of a sample tends to lie too near"),
        ("rng.integers(N) + 1", "len(points) + 1", "first point of a sample tends to lie too near"),
        ("np.sqrt(rng.gamma", "(rng.gamma", "first point of a sample tends to lie too far from"),
        ("2j * np.pi", "1.5j * np.pi", "first point of a sample favours some directions"),
        (") ** 2 < height**2", ") < height", "first point of a sample shows no fault"),
    ],
)
def test_a_slip_in_draw_is_traced_to_it_and_gets_no_guess(run, right, wrong, said):
    density, report, _ = run("v left draw", right, wrong)
    assert density == "`v` is right. `left` is right."
    assert re.search(f"FAILED.*`draw` is not right yet.*{said}", report)
    assert "Cause" not in report


def test_a_narrow_failure_blames_no_function(capsys):
    samples = np.array(sample(Truncated(8), 1, size=100))
    scaled = (factor * samples for factor in np.arange(1.02, 1.1, 0.002))
    marking.mark_law(list(next(one for one in scaled if not check_samples(one, Truncated(8)))), Truncated(8))
    report = capsys.readouterr().out
    assert ("another seed" in report, "`draw`" in report) == (True, False)


def test_a_slow_draw_is_not_stopped_and_the_students_own_interrupt_is_kept(monkeypatch, capsys):
    def draw(_rng):
        time.sleep(0.05)
        drawn.append(1j)
        if len(drawn) > 25:
            raise KeyboardInterrupt
        return [1j]

    drawn = []
    monkeypatch.setattr(marking, "_SECONDS", 0.5)
    with pytest.raises(KeyboardInterrupt):
        marking.draw_samples(draw, None, 2000)
    assert capsys.readouterr().out.count("At this rate") == 1


@pytest.mark.slow
def test_the_solution_passes_in_jupyter_when_used_as_its_file_says():
    notebook = notebook_with(SOLUTION["__doc__"].split("\n\n")[-1].strip())
    NotebookClient(notebook, timeout=120, resources={"metadata": {"path": EXAMPLES}}).execute()
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    density, law, broken = ("".join(output.text for output in cell.outputs) for cell in cells[-3:])
    assert density == "`v` is right.\n`left` is right.\n"
    assert law.startswith("Passed: 2,000 samples")
    assert re.search("radii +passed.*angles +FAILED", broken, re.S)
