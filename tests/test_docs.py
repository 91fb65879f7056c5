import doctest
import re
from pathlib import Path

import pytest

from dashboard.picture.frames import SIDE
from dashboard.picture.run import check_step
from dashboard.state import fields
from dashboard.state import limits as page_limits
from dashboard.state.settings import DECLARED
from dashboard.talks import tour
from ginibre_core import limits
from ginibre_core.processes.hyperbolic import MAX_HYPERBOLIC_RADIUS
from ginibre_core.reading import limits as file_limits

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


@pytest.mark.parametrize("name", ["README.md", "docs/python.md", "docs/fitting.md"])
def test_the_examples_run(name):
    examples = "\n".join(re.findall(r"```pycon\n(.*?)```", read(name), re.DOTALL))
    results = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(
        doctest.DocTestParser().get_doctest(examples, {}, name, name, 0)
    )
    assert results.attempted
    assert not results.failed


def test_links_lead_to_files():
    targets = [page.parent / target for page in PAGES for target in re.findall(r"\]\(([^)#:]+)[)#]", read(page))]
    assert targets
    assert [target for target in targets if not target.exists()] == []


def test_the_example_scene_loads(tmp_path):
    (tmp_path / "1.txt").write_text(re.search(r"```text\n(title:.*?)```", read("docs/talks.md"), re.DOTALL)[1], "utf-8")
    assert tour.load(tmp_path, check_step).scenes[0].question


def test_the_example_talk_loads(tmp_path):
    (tmp_path / "talk.md").write_text(re.search(r"```markdown\n(.*?)```", read("docs/talks.md"), re.DOTALL)[1], "utf-8")
    assert [len(scene.options) for scene in tour.load(tmp_path / "talk.md", check_step).scenes] == [2, 0]


def test_the_table_of_links_is_the_declarations():
    def row(name, setting):
        default = f"`{setting.default}`" if isinstance(setting.default, str) else fields.written(setting.default)
        return f"| `{name}` | {setting.help} | {setting.kind.allowed} | {default or 'none'} |"

    table = read("docs/lecturing.md").partition("| Name | Meaning | Values | Default |\n|---|---|---|---|\n")[2]
    assert table.partition("\n\n")[0].splitlines() == [row(*declared) for declared in DECLARED.items()]


LIMITS = {
    prefix + name: value
    for prefix, module in [("", limits), ("page_", page_limits), ("file_", file_limits)]
    for name, value in vars(module).items()
    if name.isupper() and (module is not file_limits or name.startswith("MAX_"))
} | {"SIDE": SIDE, "MAX_HYPERBOLIC_RADIUS": MAX_HYPERBOLIC_RADIUS}

# The row or sentence that states each limit.
STATEMENTS = {
    "limits": [
        "| N, and R² for `Disc` | {MAX_POINTS} by the sweep, otherwise {MAX_DENSE_POINTS} | {page_POINTS} |",
        "| Radius | {MIN_RADIUS} to {MAX_RADIUS} | {page_MIN_RADIUS} to {page_MAX_RADIUS} |",
        "| β | up to 1, with R²/β at most {MAX_MODES} | {page_MIN_BETA} to 1 |",
        "`legendre` and `waves` | {MAX_FUNCTIONS} | {MAX_FUNCTIONS} |",
        "| Radius for `hyperbolic` | {MAX_HYPERBOLIC_RADIUS} | {MAX_HYPERBOLIC_RADIUS} |",
        "| Samples at once, by `size` or `--samples` | {MAX_SAMPLES} | {page_STUDY_SAMPLES} in Check it |",
        "as on the page | 0 to {page_MAX_SEED} |",
        "| {page_GIVEN_POINTS} placed and {page_MOVES} moves, in samples of up to {SEQUENTIAL_POINTS} |",
        "| Grid | {MAX_GRID_CELLS} cells, {MAX_GRID_SIDE} along a side | {SIDE} × {SIDE} |",
        "| Points in all those samples | {MAX_TOTAL_POINTS} |",
        "a mean of up to {page_STEP_POINTS} points, with R²/β at most {page_STEP_MODES}. ",
        "A strip holds {page_STRIP_FRAMES} steps and a tour {page_SCENES} scenes",
        "drawn up to N = {page_MATRIX_ORDER}, in {page_MOMENTS} moments",
        "the law of its eigenvalues in {page_LAW_MOMENTS}. ",
        "a sample has at most {page_SITE_POINTS} points",
        "A lecture file has up to {page_LECTURE_STOPS} stops a slider, and {page_LECTURE_MEGABYTES} MB",
        "The browser holds at most {page_BROWSER_FRAMES} frames",
        "The server caches {page_SHARED_MEGABYTES} MB",
        "A link's `zoom` enlarges at most {page_MOST_ZOOM} times",
    ],
    "serving": [
        "Viewers at once: {page_SEATS} by default, at most {page_MOST_SEATS}. ",
        "; {page_SPARE_SEATS} spare seats",
    ],
    "room": [
        "{page_ANSWERS_AT_ONCE} times at once, and then {page_ANSWERS_A_SECOND} times a second",
        "A round takes {page_VOTERS} browsers, and a class keeps its last {page_ROUNDS} rounds",
        "away for {page_AWAY_MINUTES} minutes",
    ],
    "talks": [
        "A talk may have {page_TALK_KILOBYTES} kB of text, {page_TALK_MEGABYTES} MB of files, {page_SCENES} scenes",
        "Check it, with {page_SAVED_SAMPLES} samples",
    ],
    "lecturing": [
        "| the number of points placed | 0 to {page_LAST_STEP} |",
        "that fills the view, from 1 | 0 to {page_CARDS} |",
        "in the panel `proposals` | 0 to {page_TRIED} |",
        "for the scene's question, from 1 | 0 to {page_CHOICES} |",
    ],
    "point-files": [
        "| bytes, packed or unpacked | {file_MAX_BYTES} |",
        "| rows | {file_MAX_ROWS} |",
        "| columns | {file_MAX_COLUMNS} |",
        "| cells | {file_MAX_CELLS} |",
        "| bytes of a workbook once unpacked | {file_MAX_UNPACKED_BYTES} |",
        "| cells of a workbook | {file_MAX_WORKBOOK_CELLS} |",
        "| values of a column in `kinds` | {file_MAX_KINDS} |",
    ],
}


def written(limit):
    return "2¹²⁸ − 1" if limit == 2**128 - 1 else f"{limit:,.15g}".replace("e+", "e")


@pytest.mark.parametrize("page", STATEMENTS)
def test_each_limit_is_stated_in_its_own_place(page):
    text, numbers = " ".join(read(f"docs/{page}.md").split()), {name: written(one) for name, one in LIMITS.items()}
    statements = [statement.format_map(numbers) for statement in STATEMENTS[page]]
    assert [statement for statement in statements if text.count(statement) != 1] == []


def test_every_limit_has_a_place():
    assert set(re.findall(r"{(\w+)}", str([*STATEMENTS.values()]))) == set(LIMITS)
