"""What a speaker did not show is in nothing that a viewer gets."""

import itertools
import random
import re

import pytest

from dashboard.talks.images import svg
from dashboard.talks.scene import SceneError

FRONT = "---\ntitle: T\n---\n"


def published(talk):
    return f"{talk.title} {talk.scenes} {talk.macros}"


def titles(talk):
    return [scene.title for scene in talk.scenes]


# ¶ is for a note within a line, and ¬ for one that runs to the end of its line. Each block shows the word Seen.
BLOCKS = [
    "Seen ¶ here.¬",
    "The `first' is Seen.¶ So is the `second'.¬",
    "A ``pair'' is Seen ¶ with `code`.¬",
    "Don`t be Seen ¶ and don`t.¬",
    "It costs $5 ¶ to be Seen.¬",
    "### Seen ¶?¬",
    "| a ¶ | b. ¬ |¶\n|-|-|\n| Seen | $|z|$ ¶ |¬",
    "![Seen ¶ here.¬](grey.svg)",
    '[Seen ¶](https://example.org "a ¶")',
    "- Seen.¬\n  - b ¶\n1. c.¬",
    "> Seen ¶\n> here.¬",
    "::: theorem Seen ¶¬\nSo.¬\n:::¶¬",
    '::: {.lemma name="Seen ¶"}¶\nSo.\n:::',
    "\\begin{theorem}[Seen ¶]¬\nSo.\n\\end{theorem}¶¬",
    "Seen $a ¶ + b$ and \\(c ¶\\).¬",
    "$$ ¬\n\\text{Seen} ¶ ¬\n+ b\n$$¬",
    "\\begin{align}¬\na &= b \\\\ ¬\n\\text{Seen} ¶\n\\end{align}",
    "\\newcommand{\\m}{a ¶ ¬\n+ b}¬\n\nSeen $\\m$",
    "Seen[^1] too.\\footnote{So ¶.}¬\n\n[^1]: One ¶.¬",
    "Seen\n\n. . .¶¬\n\nb\n\\pause ¬",
    "Seen\n\n$$ \\def\\d{d}¬ $$\n\n$\\d$",
    "```python ¶\nSeen\n```",
]
QUESTION = "## Try ¶\nDrag.¬\n## Question ¶\nWhich?¬\n- [x] One ¶.¬\n  > Yes ¶.¬\n- [ ] Two ¶\n## Answer\nOne.¬"
WITHIN = [
    "<!-- {} -->",
    "<!--{} `x' $ | {{ ] -->",
    "\\note{{{}}}",
    "<aside class='notes' data-markdown>{}</aside>",
    "\\iffalse \\fill {} \\fi",
]
TO_THE_END = [" % {}", " %% {} `x'"]
BETWEEN = [
    "% {}",
    "    % {}\n    % more",
    "<!--\n# {}\n\n---\n-->",
    "<!-- ```r\n{}\n``` -->",
    "::: notes\n# Reminder\n\\def\\n{{{}}}\n\n---\n:::",
    '<div class="notes"><div>a</div>\n\n{}\n</div>',
    "\\begin{{comment}}\n{}\n\\end{{comment}}",
    "[//]: # ({})",
    "%%\n{}\n%%",
    '::: {{.content-visible when-profile="teacher"}}\n{}\n:::',
]
LAST = ["Note:\n{}", "Notes: \n\n- {}\n\n### More", "???\n{}", "??? {}", "- a\n  Note:\n- b\n\n{}"]


@pytest.mark.parametrize("seed", range(4))
def test_a_note_of_any_form_in_any_block_goes_only_to_the_speaker_with_its_scene(talk_of, seed):
    rng, numbers = random.Random(seed), itertools.count()

    def note(forms):
        planted[-1].append(word := f"SECRET{next(numbers)}x")
        return rng.choice(forms).format(word)

    def filled(text):
        forms = {"¶": WITHIN, "¬": TO_THE_END}
        return "".join(one if one not in forms else note(forms[one]) if rng.random() < 0.6 else "" for one in text)

    for _ in range(20):
        planted, text = [], ""
        if has_cover := rng.random() < 0.5:
            planted.append([])
            text = filled("---\ntitle: |\n  T ¶.¬\nauthor:\n- |\n  A ¶\nheader-includes: |\n  \\def\\h{h ¶}¬\n---\n")
            text += f"\n{note(BETWEEN[:4])}\n\n"
        for _scene in range(3):
            planted.append([])
            text += filled("# Scene ¶\nlink: n=3 ¶ ¬\n\n")
            for block in rng.sample(BLOCKS, 3):
                text += f"{filled(block)}\n\n{note(BETWEEN)}\n\n"
            text += f"{filled(QUESTION)}\n{note(LAST)}\n\n"
        talk = talk_of(text)
        assert "SECRET" not in published(talk), text
        for scene in talk.scenes[has_cover:]:
            assert (scene.title, scene.settings.n, len(scene.options)) == ("Scene", 3, 2), text
            assert scene.text.count("Seen") == 3 <= scene.html["text"].count("Seen"), text
        assert [
            [word for word in words if word not in str(notes)] for words, notes in zip(planted, talk.notes, strict=True)
        ] == [[]] * len(planted), text


@pytest.mark.parametrize(
    "typed",
    [
        "Note: K is Hermitian",
        "> Note:\n> K is Hermitian",
        "50 % of the points, or 50% of them, or $p$ % of them, or \\textbf{2.5} % of them",
        "About 50\n% of the points",
        "- % of the points",
        "| no. % inside | Approx. % | n vs. % lost |\n|-|-|-|\n| 5 % | 6 | 7 |",
        "Add 5 wt.% of copper. \\% is a sign.",
        "[A link](https://example.org/a.%20b?%5Bc)",
        "Write `<!-- a -->` or `f'(x). % b`, or `<!--` and then `-->`",
        "```matlab\n% a\nx = 1; % b\nNote:\n<!-- c -->\n```",
        "Code\n\n    % a\n    x = 1",
        "A setting\n\nhide: true",
    ],
)
def test_what_only_looks_like_a_note_stays_text(talk_of, typed):
    talk = talk_of(f"# A\n\n{typed}\n")
    assert (talk.scenes[0].text, talk.notes) == (typed, ((),))


def test_a_line_that_is_commented_out_leaves_its_table_and_its_formula_whole(talk_of):
    (scene,) = talk_of("# A\n|a|\n|-|\n% |b|\n|c|\n\n\\def\\f{x\n% y\n+ z}\n\n$$\n\\f\n% w\n$$").scenes
    assert (scene.html["text"].count("<td>"), scene.html["text"].count('aria-label="\\f"')) == (1, 1)


@pytest.mark.parametrize(
    "slide",
    [
        '## S {visibility="hidden"}\n¶',
        "## S {#s .smaller visibility=hidden}\n¶\n### Part\nSECRET\n## Question\nSECRET\n## Answer\nSECRET",
        "## {data-visibility='hidden'}\n¶",
        "## S {.hidden} <!-- SECRET -->\n¶",
        '# S {visibility="hidden"}\n\n## SECRET\n¶\n\n---\n\nSECRET\n\n## SECRET {visibility="hidden"}',
        "---\nhide: true\n---\n# SECRET\n¶\n## SECRET\n\n---",
        "---\n# why\nlayout: center\n\ndisabled: True # for now\n---\n¶\n\n---",
        "---\n\n```yaml\nhide: true\n```\n# SECRET\n¶\n\n---",
        "---\nclass: middle\nexclude: true\n\n# SECRET\n¶\n???\nSECRET\n\n---",
        '---\n<!-- SECRET -->\n## SECRET\n<!-- .slide: data-visibility="hidden" -->\n¶\n\n---',
        '<!-- .slide: data-visibility="hidden" -->\n# SECRET\n¶',
        "---\n<!-- _hide: true -->\n# SECRET\n¶\n\n---",
        "# SECRET\nhide: true\n¶",
    ],
)
@pytest.mark.parametrize("front", ["", FRONT])
def test_a_hidden_slide_is_no_scene_and_leaves_only_the_macros_that_others_need(talk_of, front, slide):
    held = (
        "data: SECRET.csv\n\nSECRET[^1] <!-- SECRET --> ![](SECRET.png) $\\broken$ [a]\n\n"
        "$$x \\tag{SECRET} \\label{s}$$\n\n"
        "\\def\\unused{SECRET} \\renewcommand{\\a}{SECRET} and $\\def\\b{b}$\n\n"
        "::: notes\nSECRET\n:::\n\n[^1]: SECRET\n\n[a]: https://example.org/SECRET\n"
    )
    after = "# B\n$\\a \\b$ \\ref{s}[^1] [a] <!-- b -->\n\n[a]: https://example.org/"
    talk = talk_of(f"{front}# A\n\\def\\a{{a}} <!-- a -->\n\n{slide.replace('¶', held)}\n\n{after}")
    assert "SECRET" not in f"{published(talk)} {talk.notes}"
    assert (titles(talk)[bool(front) :], talk.notes[-2:]) == (["A", "B"], (("a",), ("b",)))
    assert talk.scenes[-1].html["text"] == talk_of(f"\\def\\a{{a}}\\def\\b{{b}}\n\n{after}").scenes[0].html["text"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("---\nhide: true\n---\n<!-- SECRET -->\n# SECRET\n\n---\n# A", ["A"]),
        ("exclude: true\n# SECRET\n---\n# A", ["A"]),
        ("# SECRET {.hidden}\n# A", ["A"]),
        ("# A\nSeen\n---\nhide: true\n---\n# SECRET", ["A"]),
        (f"{FRONT}## SECRET {{.hidden}}\n\n---\n\nSeen\n\n## B {{visibility=uncounted}}", ["T", "", "B"]),
        (f"{FRONT}## A\n### SECRET {{.hidden}}\nSECRET\n### Seen", ["T", "A"]),
        (f"{FRONT}## A\n::: proof\n## SECRET {{.hidden}}\n:::\nSeen", ["T", "A"]),
        ("# A\n## Question\nSeen\n## Answer {.hidden}\nSECRET", ["A"]),
        ("# A\nSeen\n## Question {.hidden}\nSECRET\n## Answer\nSECRET", ["A"]),
        ("# A\n## Question\nSeen\n\nNote:\n\\def\\a{1} SECRET\n## Answer\nSECRET\n# B\n$\\a$", ["A", "B"]),
        ("# A\n## Question\n- [ ] Seen\n\nNote:\n- [x] SECRET", ["A"]),
        ("# A\n::: proof\nSeen\nNote:\nSECRET\n:::\nSECRET", ["A"]),
        (f"{FRONT}## A\nNote:\n## SECRET\n\n---\n## B", ["T", "A", "B"]),
        (f"{FRONT}## A\nNote:\nSECRET\n## B\n## C\n## D\n\n---\n## E", ["T", *"ABCDE"]),
        (f"{FRONT}```{{r, include=FALSE}}\nSECRET\n```\n## A\n```{{r}}\n#| echo: false\nSECRET\n```", ["T", "", "A"]),
        ("---\nexecute:\n  echo: false\n---\n## A\n```{r}\nSECRET\n```\n```{r}\n#| echo: true\nSeen\n```", ["A"]),
        (
            "# A\n```{r, include=F}\nknitr::opts_chunk$set(echo = FALSE)\n```\n```{r}\nSECRET\n```\n```r\nSeen\n```",
            ["A"],
        ),
        ("# A\n```{python}\n# | echo: False\nSECRET\n```\n```{r}\n#| include=FALSE\nSECRET\n```", ["A"]),
        ("# A\n```{=latex}\n\\note{SECRET}\n```\nSeen [SECRET]{.hidden}", ["A"]),
        ("# A\nSeen: % SECRET\nthe kernel, % SECRET\n\n![a](grey.svg) % SECRET", ["A"]),
        (f"{FRONT}# A\n\n---\n# to do: SECRET\nlayout: center\n---\n\n# B", ["T", "A", "B"]),
        ('# A\n# SECRET {visibility="hidden" background-image="a{b}.png"}', ["A"]),
        ("# A\nSo.[^1]\n\n# SECRET {.hidden}\nSo.[^2]\n\n[^1]: Seen\n\n[^2]: SECRET", ["A"]),
        ("# A\nSo.[^1]\n\nNotes:\nSECRET[^2]\n\n[^1]: Seen\n\n[^2]: SECRET", ["A"]),
    ],
    ids=range(24),
)
def test_what_is_left_of_a_talk_still_opens(talk_of, text, expected):
    talk = talk_of(text)
    assert (titles(talk), "SECRET" in published(talk), "Seen" in published(talk)) == (expected, False, "Seen" in text)


def test_a_talk_whose_slides_are_all_hidden_is_refused(talk_of):
    with pytest.raises(SceneError, match="no scene that is not hidden"):
        talk_of("# A {.hidden}\nWords.")


@pytest.mark.parametrize(
    ("text", "notes"),
    [
        (f"{FRONT}<!-- a -->\n\n::: notes\nb\n:::\n## A\n<!-- c -->", [["a", "b"], ["c"]]),
        (f"{FRONT}<!-- a -->\n\nWords. <!-- b -->", [["a"], ["b"]]),
        (f"{FRONT}\n---\n<!-- a -->\n# A", [[], ["a"]]),
        ("---\ntitle: T <!-- a -->\nnotes: b\n---\n# A", [["a", "b"], []]),
        ("# A\n<!-- math: it is finite -->\n<!-- size: large -->", [["math: it is finite", "size: large"]]),
        ("---\nmarp: true\n---\n# A\n<!-- math: mathjax -->\n<!-- _class: lead -->\n% size: large", [["size: large"]]),
    ],
    ids=range(6),
)
def test_each_note_is_with_its_scene(talk_of, text, notes):
    assert [list(one) for one in talk_of(text).notes] == notes


@pytest.mark.parametrize("formula", ["$a <!-- b$", "$$a\n<!-- b\n$$"])
def test_a_formula_that_only_seems_to_open_a_comment_is_set(talk_of, formula):
    talk = talk_of(f"# A\n\n{formula} and more\n\n# B\n")
    assert (talk.scenes[0].text, talk.notes) == (f"{formula} and more", ((), ()))


@pytest.mark.parametrize(
    "text", ["% Holes\n% Ann\n\n# A", "# A\nIt rose by 50\n% in a year.", "# A\nIt is $N$ % check"]
)
def test_a_percent_sign_that_could_be_either_is_named(talk_of, text):
    (warning,) = talk_of(text).warnings
    assert "%" in warning


@pytest.mark.parametrize("hiding", ['visibility="hidden"', 'opacity="0"', 'style="fill:red; opacity: 0.0"'])
def test_a_layer_of_a_drawing_that_cannot_be_seen_is_left_out(hiding):
    seen = '<g opacity="0.5" fill-opacity="0"><text>One</text></g>'
    seen += '<g visibility="hidden"><text visibility="visible">Two</text></g>'
    drawing = f'<svg xmlns="http://www.w3.org/2000/svg"><g {hiding}><text>SECRET</text></g>{seen}</svg>'
    assert re.findall(rb">(\w+)<", svg.rewritten(drawing.encode(), str)[0]) == [b"One", b"Two"]
