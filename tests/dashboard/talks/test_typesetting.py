"""Formulas: what is drawn, what is refused, and what is kept."""

import os
import re
import subprocess
import sys
from itertools import pairwise
from xml.etree import ElementTree

import pytest

from dashboard import disk_cache
from dashboard.talks.typesetting.formula import typeset


def drawn(source, display=True):
    """The formula without its name."""
    return re.sub(r' aria-label="[^"]*"', "", typeset(source, display=display).html)


def size(source, display=True):
    """Its width and its height, in thousandths of TeX's em."""
    return [float(number) for number in re.search(r'viewBox="(.*?)"', drawn(source, display))[1].split()[2:]]


def letters(source):
    return re.findall(r'href="#(\w+)"', drawn(source))


@pytest.mark.parametrize(
    ("source", "same"),
    [
        (r"\mathbb E[X]", r"\mathbb{E}[X]"),
        (r"\mathbbm{1}_A \mathds{1}", r"\mathbb{1}_A \mathbb{1}"),
        (r"\bold v \bm x", r"\mathbf{v} \boldsymbol{x}"),
        (r"\newcommand{\abs}[1]{\lvert #1 \rvert} \abs{z}", r"\lvert z \rvert"),
        (r"\DeclareMathOperator*{\best}{best} \best_x f", r"\operatorname*{best}_x f"),
        (r"\oiint", "∯"),
    ],
)
def test_two_spellings_give_one_drawing(source, same):
    assert drawn(source) == drawn(same)


@pytest.mark.parametrize(
    ("source", "count"),
    [
        (r"\mathop{\mathrm{tr}}(A)", 5),
        (r"a \mathrel{R} b \mathbin{\star} c", 5),
        (r"\bigl\{x\bigr\}", 3),
        (r"\text{5\% $x$}", 3),
        (r"\begin{aligned} a &= b \\[4pt] c &= d \end{aligned}", 6),
        (r"\binom{n}{k_{1}}", 5),
        (r"\braket{a|b}", 5),
    ],
)
def test_no_letter_is_lost_and_no_command_leaks(source, count):
    assert len(letters(source)) == count


@pytest.mark.parametrize(
    ("left", "right", "eighteenths"),
    [(r"\operatorname{Var}", "X", 3), (r"\operatorname*{arg\,max}_x", "f", 3), ("a", r"{}\mathrel{R}{}", 0)],
)
def test_spaces_are_those_of_tex(left, right, eighteenths):
    assert size(f"{left} {right}")[0] - size(left)[0] - size(right)[0] == pytest.approx(1000 * eighteenths / 18, abs=1)


def test_brackets_grow_only_when_told_to():
    assert size(r"\left( \sum_j a_j \right)")[1] > 2 * size("(x)")[1]
    assert set(letters(r"\lVert x \rVert")) <= set(letters(r"\lVert x \rVert + \frac{a}{b}"))


def test_equations_are_numbered_on_from_the_last():
    result = typeset(
        r"\begin{align} a \label{a} \\ b \notag \\ c \tag{*} \label{c} \\ d \end{align}", display=True, counted=4
    )
    assert (result.counted, result.labels) == (6, {"a": "5", "c": "*"})
    assert typeset("x", display=True, counted=4).counted == 4


def test_a_macro_does_not_outlast_its_formula():
    typeset(r"\mine", display=False, macros=r"\def\mine{1}")
    with pytest.raises(ValueError, match=r"\\mine is unknown"):
        typeset(r"\mine + 1", display=False)


@pytest.mark.parametrize(
    ("source", "problem"),
    [
        (r"\href{javascript:alert(1)}{x}", r"\\href is unknown"),
        (r"\style{color:red}{x}", r"\\style is unknown"),
        (r'\mmlToken{mi}[href="javascript:alert(1)"]{x}', "<a>, which is not allowed"),
        (r"\color{url(//x)} a", "not a colour"),
        (r"\def\a{\a\a}\a", "never ends"),
        (r"\def\a{\frac{\a}{\a}}\a", "never ends"),
        (
            "".join(rf"\def\{a}{{\sqrt{{\{b}}}\sqrt{{\{b}}}}}" for a, b in pairwise("efghijklmnopqrstuvwxyz"))
            + r"\def\z{1}\e",
            "never ends",
        ),
        (r"\rule{999em}{1em}", "at most 200 em"),
        ("{" * 2000 + "}" * 2000, "nests too deep"),
        ("x^2^3", "Double exponent"),
        (r"\left( x", r"\\left"),
    ],
    ids=lambda value: value[:20],
)
def test_what_is_refused(source, problem):
    with pytest.raises(ValueError, match=problem):
        typeset(source, display=True)


def test_the_result_holds_only_plain_shapes():
    source = (
        r'\text{</svg><b> é} \mmlToken{mi}[class="x",id="y"]{z} \cancel{x} \boxed{y} \color{red} '
        r"\begin{array}{c|c} a & b \end{array} \tag{1}"
    )
    elements = list(ElementTree.fromstring(typeset(source, display=True).html).iter())
    assert {one.tag for one in elements} == {"span", "svg", "defs", "path", "use", "g", "text", "line", "rect"}
    assert not any({"id", "class"} & {*one.attrib} for one in elements if one.tag == "g")
    assert all(float(one.get("stroke-width")) > 0 for one in elements if one.tag == "line")


def test_a_damaged_or_unwritable_cache_does_no_harm(tmp_path, monkeypatch):
    monkeypatch.setattr(disk_cache, "folder", lambda name: tmp_path / name)
    assert [disk_cache.cached("a", key, lambda made=made: made) for key, made in [(1, "x"), (1, "y"), (2, "z")]] == [
        *"xxz"
    ]
    for damage in (lambda data: data.replace(b'"x"', b'"q"'), lambda data: data[:20], lambda _data: b"\xff"):
        for path in (tmp_path / "a").iterdir():
            path.write_bytes(damage(path.read_bytes()))
        assert disk_cache.cached("a", 1, lambda: "x") == "x"
    (tmp_path / "b").touch()
    assert disk_cache.cached("b", 1, lambda: "x") == "x"


def run(code):
    """Run `code` in a new Python, where `same(n)` says whether n letters come back as n letters."""
    start = (
        "import asyncio, os, psutil, sys; from dashboard.talks.typesetting import mathjax\n"
        "def same(n):\n"
        "    request = {'source': 'x' * n, 'display': False, 'counted': 0, 'macros': {}}\n"
        "    return str(mathjax.typeset(request)).count('1D465') == n\n"
    )
    return subprocess.run([sys.executable, "-c", start + code], capture_output=True, encoding="utf-8", timeout=120)


@pytest.mark.slow
def test_a_second_start_does_not_load_the_typesetter():
    code = "from dashboard.talks import tour; tour.built_in('why'); print(psutil.Process().children())"
    assert [run(code).stdout for _ in range(2)][1] == "[]\n"


@pytest.mark.slow
@pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork")
def test_loops_threads_and_forks_get_their_own_answers_and_end_cleanly():
    done = run("""
async def main():
    assert same(1)
    assert all(await asyncio.gather(*(asyncio.to_thread(same, n) for n in range(2, 20))))
asyncio.run(main())
child = os.fork()
assert all(same(n + 20 * bool(child)) for n in range(1, 20))
sys.exit(child and os.waitpid(child, 0)[1])
""")
    assert done.returncode == 0, done.stderr


@pytest.mark.slow
def test_an_idle_typesetter_ends_and_another_takes_over():
    done = run("""
mathjax._IDLE_SECONDS = 0.01
for n in (1, 2):
    assert same(n)
    while psutil.Process().children():
        pass
""")
    assert (done.returncode, done.stderr) == (0, "")


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
def test_under_a_limit_on_memory_the_program_lives_and_says_why():
    done = run("""
import resource
limits = resource.getrlimit(resource.RLIMIT_AS)
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, limits[1]))
try:
    same(1)
except OSError as error:
    print(ascii(error))
resource.setrlimit(resource.RLIMIT_AS, limits)
assert same(2)
""")
    assert (done.returncode, "ulimit -v" in done.stdout) == (0, True)
