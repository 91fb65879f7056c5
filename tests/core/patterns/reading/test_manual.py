import doctest
import re
from pathlib import Path

from ginibre_core.patterns.reading import limits

PAGE = (Path(__file__).parents[4] / "docs" / "point-files.md").read_text(encoding="utf-8")


def test_the_example_runs():
    example = doctest.DocTestParser().get_doctest(re.search(r"```pycon\n(.*?)```", PAGE, re.S)[1], {}, "page", "", 0)
    assert doctest.DocTestRunner().run(example) == (0, 4)


def test_every_limit_is_stated():
    assert [name for name, most in vars(limits).items() if name.startswith("MAX_") and f" {most:,} " not in PAGE] == []
