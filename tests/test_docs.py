import doctest
import re
from pathlib import Path

import pytest

from dashboard.picture.run import check_step
from dashboard.state import fields, tour
from dashboard.state import limits as page_limits
from dashboard.state.settings import DECLARED
from ginibre_core import limits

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


def test_every_large_limit_is_documented():
    counts = [
        value
        for name, value in [*vars(limits).items(), *vars(page_limits).items()]
        if name.isupper() and isinstance(value, int) and value < 1e9
    ]
    pages = ("limits", "serving", "talks")
    numbers = re.findall(r"(?<![\d.,e-])\d+(?:,\d{3})*(?![.,]?\d)", " ".join(read(f"docs/{page}.md") for page in pages))
    assert [count for count in counts if f"{count:,}" not in numbers] == []
