import doctest
import re
from pathlib import Path

from ginibre_core.reading import limits

PAGE = (Path(__file__).parents[3] / "docs" / "point-files.md").read_text(encoding="utf-8")


def test_the_example_runs():
    example = doctest.DocTestParser().get_doctest(re.search(r"```pycon\n(.*?)```", PAGE, re.S)[1], {}, "page", "", 0)
    assert doctest.DocTestRunner().run(example) == (0, 5)


def test_every_limit_is_stated():
    stated = re.findall(r"\| ([\d,]+) \|$", PAGE.partition("## Limits")[2], re.M)
    assert stated == [f"{most:,}" for name, most in vars(limits).items() if name.startswith("MAX_")]
