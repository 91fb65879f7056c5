"""A talk as mathematicians and other tools write it."""

import html
import random
import re

import pytest

from dashboard.page.blueprint import tour_of
from dashboard.talks.scene import SceneError
from dashboard.talks.stages import stages_of


def shown(markup):
    """The words of `markup`, with each formula's source between ⟦ and ⟧, and ‖ at each pause."""
    markup = re.sub(r'<svg class="maths tag".*?</svg>(?=</span>)', "⟦#⟧", markup)
    markup = re.sub(r'<svg class="maths" role="img" aria-label="(.*?)".*?</svg>', r"⟦\1⟧", markup)
    for number in dict.fromkeys(re.findall(r'data-pause="(\d+)"', markup)):
        markup = re.sub(rf'<\w+[^>]* data-pause="{number}"', r"‖\g<0>", markup, count=1)
    words = re.sub(r"</?(p|li|td|th|div|br|figcaption)\b[^>]*>", " ", markup)
    return " ".join(html.unescape(re.sub(r"<[^>]*>", "", words)).replace("\xa0", "⍽").split())


def lines_of(warnings):
    return [int(warning.split(":")[1]) for warning in warnings]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (r"3$\times$3 and 2$\pi$, $n$2", r"3⟦\times⟧3 and 2⟦\pi⟧, ⟦n⟧2"),
        ("$5-$10, or $5 and $10\n\n5$ and 6$", "$5-$10, or $5 and $10 5$ and 6$"),
        ("$5 for $x$, and $ y $ or $2 $ and `$`", "$5 for ⟦x⟧, and ⟦y⟧ or ⟦2⟧ and $"),
        (r"$\text{if $x$}$ \( a \) \[ b \]", r"⟦\text{if $x$}⟧ ⟦a⟧ ⟦b⟧"),
        (r"$\text{a_b & #1}$", r"⟦\text{a_b & #1}⟧"),
        ("$$a <!-- why --> + b$$", "⟦a + b⟧"),
        ("$$x\n+y$$,\nso", "⟦x +y ,⟧ so"),
        ("We have\n$$\np\n=\n- q\n$$\nhere.", "We have ⟦p = - q⟧ here."),
        ("$$\na % why\n\n+ b\n$$", "⟦a + b⟧"),
        ("- So $$\n  a\n  + b $$\n- c\n\n> $$\n> x\n> $$", "So ⟦a + b⟧ c ⟦x⟧"),
        ("| a | b |\n|-|-|\n| $|z|^2$ | $\\|v\\|$ |\n| $5 | $6 |", r"a b ⟦|z|^2⟧ ⟦\|v\|⟧ $5 $6"),
        ("\\def\\f#1{#1^2}\n\\DeclareMathOperator*{\\m}{m}\n\n$\\m \\f x$", r"⟦\m \f x⟧"),
        ("::: {.hidden}\n$$\n\\def\\R{R}\n$$\n:::\n\n$\\R$", r"⟦\R⟧"),
        ("$$\\newcommand{\\N}{\\mathbb N}$$\n\n$\\N$ \\renewcommand*\\N{\n1\n}$\\N$", r"⟦\N⟧ ⟦\N⟧"),
        (
            "\\eqref{b}, \\ref{a}\n$$ x \\label{a} $$\n\\[ y \\tag{$*$}\\label{b} \\]",
            r"(⟦*⟧), 1 ⟦x⟧⟦#⟧ ⟦y \tag{$*$}⟧⟦#⟧",
        ),
        (
            r"a --- b, 3--5, pp.~3, ~5, --seed, `a--b` <https://x.org/~a--b>",
            "a — b, 3–5, pp.⍽3, ~5, --seed, a--b https://x.org/~a--b",
        ),
        (r"\emph{a $x$} \textbf{b *c*}<br>d", "a ⟦x⟧ b c d"),
        ("Date: 3 May\nLinks:\nSteps: draw, subtract", "Date: 3 May Links: Steps: draw, subtract"),
        ("n<m and m>k", "n<m and m>k"),
        ("Steps: draw\nWhere: room 5\nData: 71 pines", "Steps: draw Where: room 5 Data: 71 pines"),
        ("Link: https://x.org/watch?v=1", "Link: https://x.org/watch?v=1"),
        ("```\nlink: n=3\n<!-- c -->\n:::\n```", "link: n=3 <!-- c --> :::"),
        ("a\n\n. . .\n\n. . .\n\nb \\pause c\n\n\\pause", "a ‖ b ‖ c"),
        ("::: incremental\n- a\n  - b\n- c\n:::\nd", "‖ a b ‖ c d"),
        (
            "\\begin{theorem}[Kostlan] So\nit is. \\end{theorem}\n::: proof\nPlain.\n:::",
            "Theorem (Kostlan) So it is. Proof Plain.",
        ),
        ("\\newtheorem{s}{Satz}\n\\begin{s}\\label{t}\n- a\n\\end{s}\nSatz~\\ref{t}", "Satz 1 a Satz⍽1"),
        (
            "\\newtheorem{lemma}[theorem]{Lemma}\\newtheorem{s} [lemma] {Satz}\n\n::: {#lem-a}\n:::\n"
            "::: {#thm-b}\n:::\n\\begin{s}\\label{c} \\ref{thm-b}\\end{s}\n::: {#def-d}\n:::",
            "Lemma 1 Theorem 2 Satz 3 2 Definition 1",
        ),
        ('::: {#lem-a name="Gram"}\na\n\n::: proof\nb\n:::\n:::\nc', "Lemma 1 (Gram) a Proof b c"),
        ("a[^x] b\\footnote{Two $y$.} c[^x]\n\n[^x]: One.", "a1 b2 c1 One. Two ⟦y⟧."),
        ("![The *disc* $D$](grey.svg){width=50%}", "The disc ⟦D⟧"),
        ("".join(f"{'  ' * depth}- a\n" for depth in range(6)), "a a a a a a"),
        ("a" * 5000 + "\n", "a" * 5000),
        ("```\n" + "x = 1\n" * 1000 + "```", " ".join(["x = 1"] * 1000)),
        ("|a|\n|-|\n" + "|bcde|\n" * 1000, "a" + " bcde" * 1000),
    ],
    ids=lambda value: value[:24],
)
def test_what_the_room_sees(talk_of, typed, expected):
    talk = talk_of(f"# One\n{typed}\n\n# Two\n$$z$$\n")
    assert ([scene.title for scene in talk.scenes], talk.warnings) == (["One", "Two"], ())
    assert shown(talk.scenes[0].html["text"]) == expected


@pytest.mark.parametrize(
    ("typed", "words"),
    [
        ("#Title", "needs a space"),
        ("### Question", "“## Question”"),
        ("- [] b", "is a choice only"),
        ("link model=disc", "needs a colon"),
        ("seed: 3", "goes in the link"),
        ("![](cut.png)", "cut off"),
        ("![a](https://example.org/a.png)", "need the network"),
        (r"\cite{a}", "no bibliography"),
        (r"\begin{itemize}", "is LaTeX"),
        (r"\eqref{nowhere}", "no label"),
        ("$N = `r 4 * 4`$", "is not run"),
        ("We drew `r n` points.", "not run"),
        ("--", "another tool's pause"),
        ("+---+---+", "tables of dashes"),
        (r"$$a \pause b$$", "shown whole"),
        ("## Questoin", "“## Question”"),
        (r"Poincar\'e", "type the sign itself"),
        ("``so''", "type the sign itself"),
        (r"a\,b", "type the sign itself"),
        (r"\\(x\\)", "one backslash"),
        ("H~2~O", "subscript"),
        ("$x is real and so is y$", "a $ is missing"),
        ("$$ {1|3}\na$$", "Slidev's"),
        ("Words % private", "follows no sentence"),
        ("<v-click>", "is HTML"),
        ("![[a.png]]", "another tool's"),
        (":::spoiler\nx\n:::", "is not set"),
        (":::", "closes nothing"),
        ("::: theorem\nx", "has no :::"),
        ("\\begin{proof}\nx", r"has no \end{proof}"),
        ("```{python}\nx\n```", "not run"),
        ("a[^1]", "has no line"),
        ("[^1]: Lost words.", "nothing refers"),
        (r"\[ a", "no partner"),
    ],
)
def test_a_warning_has_its_line_and_the_talk_opens(talk_of, typed, words):
    talk = talk_of(f"# One\n\n{typed}\n\n# Two")
    assert (len(talk.scenes), lines_of(talk.warnings)) == (2, [3])
    assert words in talk.warnings[0]


@pytest.mark.parametrize(
    "note",
    [
        "<!-- SECRET -->",
        "words <!-- SECRET\n\n- SECRET $ --> words",
        "\n    <!-- SECRET -->",
        "<!--\n# SECRET\n---\n-->",
        "## Aside <!-- SECRET\nSECRET -->",
        "| a |\n|-|\n| b <!-- | SECRET --> |\n<!-- SECRET\n| SECRET -->",
        "![a <!-- SECRET -->](grey.svg)",
        "> a\n> <!-- SECRET\n> SECRET -->",
        "::: notes\nSECRET\n\n```\n:::\n```\n## SECRET\n::: proof\nSECRET\n:::\nSECRET\n:::",
        "- a\n  ::: {.notes}\n  SECRET\n  :::\n- b",
        "::: theorem\n:::notes\n- SECRET\n  :::\n:::",
        "???\nSECRET\n\n## Question\nSECRET",
        "\\note{SECRET {\n\nSECRET}}",
        "\\note<2>[item]{SECRET}",
        '<aside class="notes">\nSECRET\n</aside>',
        "<!-- SECRET\n\nSECRET",
        "::: notes\nSECRET",
    ],
)
@pytest.mark.parametrize("front", ["", "---\nmarp: true\n---\n"])
def test_a_note_reaches_no_viewer(talk_of, front, note):
    talk = talk_of(
        f"{front}# One <!-- SECRET -->\nlink: n=3 <!-- SECRET -->\n\nSeen.\n{note}\n\n"
        "# Two\n<!-- b -->\n::: notes\nc\n:::"
    )
    assert "SECRET" not in f"{talk.scenes} {tour_of('talk', talk.scenes)} {talk.title}"
    assert (talk.scenes[0].settings.n, talk.scenes[-1].title, talk.notes[-1]) == (3, "Two", ("b", "c"))
    assert sum("SECRET" in one for notes in talk.notes for one in notes) >= 3


@pytest.mark.parametrize(
    ("text", "titles"),
    [
        ("# A\n\n---\n\n## a\n\nB\n===\n", ["A", "B"]),
        ("\\def\\a{1}\n\n# A\n\n---\n\n## a\n# B", ["A", "B"]),
        (
            "---\ntitle: T\nauthor: [X, {name: Y}]\nformat: revealjs\n---\n# A\n\n## B {.smaller}\n## Try\nx",
            ["T", "A", "B"],
        ),
        (
            "---\nmarp: true\n---\n<!-- _class: lead -->\n# A\n## a\n\n---\n\n## B\n---\nc\n---\n\n---\n# D",
            ["A", "B", "", "D"],
        ),
        (
            "---\n# a comment\ntheme: x\n---\n# A\n\n---\nlayout: center\n---\n\n# B\n---\nlink: n=3\n---",
            ["A", "B", ""],
        ),
        ("class: center\n\n# A\n---\nname: b\n\n# B\n???\nnote\n---\n# C", ["A", "B", "C"]),
        ("---\n# A\nNote: this\n---\n# B", ["A", "B"]),
        ("---\ntitle: T\n---\n# A\n\n## B\n\n## C\n\n---\n\n## D", ["T", "A", "B", "C", "D"]),
        ("Hello\n\n# A\n::: theorem\n## Name\n:::", ["", "A"]),
    ],
    ids=range(9),
)
def test_where_scenes_part(talk_of, text, titles):
    talk = talk_of(text)
    assert ([scene.title for scene in talk.scenes], talk.warnings) == (titles, ())
    assert [len(notes) for notes in talk.notes] == [title == "B" and "???" in text for title in titles]


def test_a_title_scene_and_macros_for_the_rest_of_the_talk(talk_of):
    talk = talk_of(
        "---\ntitle: On $\\C$\nauthor: [A, B]\ndate: 2027-05-03\nheader-includes: \\def\\C{C}\n---\n# X\n$\\C$"
    )
    assert (talk.title, list(talk.macros)) == (r"On $\C$", [r"\C"])
    assert shown(talk.scenes[0].html["text"]) == "A, B 2027-05-03"


@pytest.mark.parametrize("end", ["\nThink first.", "\n\nThink first.\n\n---", "\n  > No.\nThink first.\n---"])
def test_what_follows_the_last_choice_stays_out_of_its_button(talk_of, end):
    (scene,) = talk_of(f"# A\n## Question\nWhich?\n- [x] One\n  long\n> Yes.\n- [ ] Two{end}\n").scenes
    assert [option[:2] for option in scene.options] == [("One\nlong", True), ("Two", False)]
    assert (scene.options[0].reason, shown(scene.html["after"])) == ("Yes.", "Think first.")


def test_pauses_are_stages_before_the_question(talk_of):
    (scene,) = talk_of(
        "# A\nlink: n=3\nsteps: 0-1\n\na\n\\pause\nb\n## Question\nc\n## Answer\nd[^1]\n\n[^1]: e"
    ).scenes
    assert stages_of(scene) == [("text", 0), ("pause 1", 0), ("question", 0), ("question", 1), ("answer", 1)]
    assert shown(scene.html["answer"]) == "d1 e"  # and not under the question


def test_an_image_has_its_size_and_dark_lines_get_a_light_ground(talk_of):
    text = talk_of("# A\n![w:300 A](black.svg)\n\n![](grey.svg){width=50%} and ![](<a dot.png>)").scenes[0].html["text"]
    assert re.findall(r' alt="(.*?)"(.*?)>', text) == [
        ("A", ' class="on-light" style="--width:300px;--ratio:2"'),
        ("", ' style="--width:50%;--ratio:2"'),
        ("", ""),
    ]
    assert text.count("<figure>") == 1


PIECES = [
    *"$*_`[]()!>\\{}^&|:-~% x\0", "\n", "\n", "\n", "\n\n", "\n\n", "$$", "$x$", "\\[", "\\]", "\\(", "```", "    ",
    "---", "===", "## Question", "## Answer", "- [x] ", "- ", "> ", "link: n=4", "steps: 2", "title: t", ":::",
    "::: notes", "::: proof", "???", "<!--", "-->", ". . .", "\\pause", "\\begin{theorem}", "\\end{theorem}",
    "\\begin{align}", "\\end{align}", "\\def\\a{", "\\emph{", "\\footnote{", "\\ref{a}", "\\label{a}", "[^1]",
    "[^1]: ", "![](grey.svg)", "|a|\n|-|\n",
]  # fmt: skip


@pytest.mark.parametrize("seed", range(4))
def test_any_text_gives_a_talk_or_mistakes_with_lines_and_no_heading_is_lost_in_silence(talk_of, seed):
    rng, outcomes = random.Random(seed), set()
    for _ in range(200):
        parts = ["".join(rng.choices(PIECES, k=rng.choice([0, 2, 5, 12]))) for _ in range(4)]
        text = parts[0] + "".join(f"\n\n# H{number}\n\n{part}" for number, part in enumerate(parts[1:]))
        try:
            talk, mistakes = talk_of(text), []
        except SceneError as error:
            mistakes = str(error).split("\n")
        if mistakes:
            outcomes.add("refused")
            assert all(1 <= line <= text.count("\n") + 1 for line in lines_of(mistakes)), text
            continue
        outcomes.add("opened")
        assert not re.search(r"<(script|style)", str(talk.scenes))
        for heading in ("H0", "H1", "H2"):
            in_a_note = any(f"# {heading}" in note for notes in talk.notes for note in notes)
            assert heading in [scene.title for scene in talk.scenes] or in_a_note or talk.warnings, text
    assert outcomes == {"opened", "refused"}


def test_a_flood_of_divisions_is_refused_once(talk_of):
    with pytest.raises(SceneError) as error:
        talk_of("# A\n" + "::: proof\n" * 2000)
    assert str(error.value).count("nest at most") == 1
    assert str(error.value).count("\n") < 50


@pytest.mark.parametrize("start", ["", "class: middle\n\n"])
def test_notes_after_question_marks_end_at_a_rule(talk_of, start):
    talk = talk_of(f"{start}# A\n???\nSECRET\n\n## SECRET\nSECRET\n\n---\n\nSeen.\n\n# B")
    assert ("SECRET" in str(talk.scenes), "Seen." in str(talk.scenes)) == (False, True)
    assert lines_of(talk.warnings)[0] == 5 + start.count("\n")


def test_each_unknown_command_of_a_formula_has_its_line(talk_of):
    with pytest.raises(SceneError) as error:
        talk_of("# A\n$$\n\\foo x\n+ \\baz{y}\n$$")
    assert re.findall(r":(\d): .*: (\S+) is unknown", str(error.value)) == [("3", r"\foo"), ("4", r"\baz")]


@pytest.mark.parametrize(
    "wrong",
    [
        r"\foo_1",
        "x^a^b",
        r"\frac{1}{2",
        "x}",
        r"\left( x",
        r"x \right)",
        "50% x",
        r"\begin{foo}x\end{foo}",
        r"{\frac1}",
    ],
)
@pytest.mark.parametrize(("start", "end"), [("$$", "$$"), (r"\begin{align}", r"\end{align}")])
@pytest.mark.parametrize("place", [0, 2, 3])
def test_a_mistake_in_a_display_has_its_own_line(talk_of, wrong, start, end, place):
    rows = [r"\frac{a}{b} \\", r"\left( c \right) \\", r"\sqrt{d} \\"]
    rows.insert(place, wrong)
    with pytest.raises(SceneError) as error:
        talk_of("\n".join(["# A", start, *rows, end]))
    assert lines_of(str(error.value).split("\n")) == [3 + place]


@pytest.mark.parametrize(
    ("inner", "use", "line"),
    [
        ("\\foo #1", r"\outer", 1),
        ("#1 +\n\\foo", r"\outer", 2),
        ("#1^a^b", r"\outer", 1),
        (r"\left( #1", r"\inner{y}", 1),
        ("#1", r"\inner", 6),
        ("#1", r"\inner{x^a^b}", 6),
        ("#1", r"\outer \foo", 6),
    ],
)
def test_a_mistake_in_a_macro_is_blamed_once_on_its_definition(talk_of, inner, use, line):
    with pytest.raises(SceneError) as error:
        talk_of(f"\\newcommand{{\\inner}}[1]{{{inner}}}\n\\def\\outer{{\\inner{{z}}}}\n\n# A\n\n${use}$ and $2{use}$")
    found = lines_of(str(error.value).split("\n"))
    assert found == [line] * (2 if line == 6 else 1)


def test_a_slide_called_question_is_shown_with_a_warning(talk_of):
    talk = talk_of("---\ntheme: x\n---\n# A\n\n---\n## Question\nSeen.")
    assert ([shown(scene.html["text"]) for scene in talk.scenes], len(talk.warnings)) == (["", "Seen."], 1)


REMARK = "---\noutput: xaringan::moon_reader\n---\n"


@pytest.mark.parametrize(
    ("text", "titles", "warned"),
    [
        (
            "---\noutput:\n  beamer_presentation:\n    slide_level: 3\n---\n## A\n### b\n### c",
            ["A"],
            {4: "slide_level"},
        ),
        ("---\nslide-level: 1\n---\n# A\n\n## B", ["A", "B"], {2: "slide-level"}),
        ("---\nslide-level: 2\ntemplate: my.tex\n---\n# A\n\n## B", ["A", "B"], {}),
        ("---\nmarp: true\nheadingDivider: 3\n---\n# A\nx\n## B", ["A", "B"], {3: "headingDivider"}),
        (
            f"{REMARK}layout: true\n# A\n\n---\n\nb\n\n---\ntemplate: a\n\nc",
            ["A", "", ""],
            {4: "layout", 12: "template"},
        ),
        (f"{REMARK}# A\nx\n\n## B\ny\n\n---\n# C", ["A", "B", "C"], {7: "in remark it starts no slide"}),
        ("---\nmarp: true\n---\n# A\nx\n\n## B", ["A", "B"], {7: "in Marp"}),
        ("---\ntheme: x\n---\n# A\n\n---\nsrc: ./more.md\n---\n\n---\n# B", ["A", "B"], {7: "src: ./more.md"}),
        ("---\ntheme: x\n---\n## A\n\n  n   mean\n---- ------\n  4   2.5\n", ["A", ""], {7: "tables of dashes"}),
        ("# A\n```\n---- ------\n--\n```\n\n- - -\n\nb", ["A"], {}),
    ],
    ids=range(10),
)
def test_what_another_tool_parts_otherwise_is_named_and_keeps_its_scenes(talk_of, text, titles, warned):
    talk = talk_of(text)
    assert ([scene.title for scene in talk.scenes], lines_of(talk.warnings)) == (titles, list(warned))
    assert all(words in warning for words, warning in zip(warned.values(), talk.warnings, strict=True))


@pytest.mark.parametrize(
    ("typed", "expected", "lines"),
    [
        ("$m$--\n $= 9$--\nso, 3--5 -- or $a--\nb$", "⟦m⟧ ⟦= 9⟧ so, 3–5 – or ⟦a-- b⟧", [5, 6]),
        ("- a\n--\n- b\n\n--\n\nc\n--\nd", "a b c d", [6, 9, 12]),
        ("$N = `r 4 * 4`$", "N = `r 4 * 4`", [5]),
        ("$$ {1|3}\na$$", "⟦a⟧", [5]),
    ],
)
def test_another_tools_pause_or_code_is_not_set_as_mathematics(talk_of, typed, expected, lines):
    talk = talk_of(f"{REMARK}# A\n{typed}")
    assert (shown(talk.scenes[0].html["text"]), lines_of(talk.warnings)) == (expected, lines)
