"""How long each setting lasts, and what outlasts a reload or an edit of the talk."""

import pytest

from dashboard.state import limits, link
from dashboard.store import State
from dashboard.talks import tour
from dashboard.talks.stages import stages_of

ASKS = "\n\n## Question\n{}\n\n- [x] Yes.\n- [ ] No.\n  > Wrong.\n\n"
ONE, TWO = (f"# {name}\nlink: n=4\n\nText.{ASKS.format(f'{name}?')}" for name in ("One", "Two"))


def opened(query, talk=None):
    return State(talk, link.split(query))


def reloaded(state):
    again = opened(link.to_query(state.settings))
    again.restore_set_aside(link.to_query(state.set_aside) if state.set_aside else "")
    return again


@pytest.fixture
def read(tmp_path):
    def read_talk(text):
        (tmp_path / "talk.md").write_text(text)
        return tour.load(tmp_path / "talk.md", lambda _settings: None)

    return read_talk


@pytest.mark.parametrize(
    ("text", "stages"),
    [
        ("# A\nlink: n=4\nsteps: 1-3\n\nText." + ASKS, "text 1, question 1, question 2, question 3, answer 3"),
        ("# A\nlink: n=4\nsteps: 2" + ASKS, "question 2, answer 2"),
        ("# A\nlink: n=4&step=1\n\nText.", f"text 1, text {limits.LAST_STEP}"),
        ("# A\nlink: panel=symbols&symbol=mode\nsteps: 5-6", "text 5, text 6"),
        ("# A\nlink: view=check\n\nText." + ASKS, "text 0, question 0, answer 0"),
        ("# A\n\nText.", "text 0"),
    ],
    ids=range(6),
)
def test_a_scene_is_a_list_of_stages(read, text, stages):
    assert ", ".join(f"{name} {at}" for name, at in stages_of(read(text).scenes[0])) == stages


@pytest.mark.parametrize(
    ("query", "changes", "lasts"),
    [
        ("zoom=2:0:0", {"radius": 9, "seed": 3}, True),
        ("zoom=2:0:0", {"view": "poisson"}, False),
        ("zoom=2:0:0", {"scene": 2}, False),
        ("panel=proposals&tried=2", {"theme": "dark"}, True),
        ("panel=proposals&tried=2", {"step": 6}, False),
        ("panel=proposals&tried=2", {"proposal": "uniform"}, False),
        ("panel=determinant&spot=1:1", {"step": 6}, True),
        ("panel=determinant&spot=1:1", {"panel": "bound"}, False),
        ("guess=1&guessed=1:1", {"seed": 1}, False),
        ("view=matrix&moment=50", {"n": 5}, True),
        ("view=matrix&moment=50", {"topic": "law"}, False),
        ("view=check&samples=40", {"card": 2}, True),
        ("view=check&samples=40", {"seed": 1}, False),
        ("tour=why&scene=10&stage=answer", {"seed": 1}, True),
        ("tour=why&scene=10&pick=1", {"scene": 11}, False),
        ("tour=why&scene=10&stage=answer", {"scene": 0}, False),
        ("theme=dark", {"scene": 2}, True),
    ],
    ids=str,
)
def test_how_long_a_setting_lasts(query, changes, lasts):
    state, last = opened(query), link.split(query)[-1]
    assert last in link.to_pairs(state.settings)
    state.change(changes)
    assert (last in link.to_pairs(state.settings), state.notices) == (lasts, [])


@pytest.mark.parametrize(
    ("query", "name", "value", "notice"),
    [
        ("tour=why&scene=10&pick=4", "pick", 0, "3 choices, so there is no choice 4"),
        ("view=matrix&topic=law&moment=200", "moment", 89, "0 to 89, not 200"),
        ("zoom=2:x:0", "zoom", None, "In zoom, x must be a number"),
    ],
)
def test_what_is_not_there_gets_a_notice(query, name, value, notice):
    state = opened(query)
    assert getattr(state.settings, name) == value
    assert notice in state.notices[0]


@pytest.mark.parametrize(
    "before",
    [[], [{"seed": 4}], [{"view": "poisson"}], [{"view": "compare"}], [{"scene": 3}], [{"view": "paper", "figure": 2}]],
    ids=str,
)
@pytest.mark.parametrize(("chosen", "beta"), [({}, 0.4), ({"n": 20}, 1)])
def test_a_reload_is_no_choice_and_forgets_none(before, chosen, beta):
    state = opened("")
    for changes in [chosen, *before]:
        state.change(changes)
    state = reloaded(state)
    for changes in [{"scene": 0}, {"view": "poisson"}, {"topic": "thinning"}]:
        state.change(changes)
    assert (state.settings.beta, state.settings.n) == (beta, chosen.get("n", 16))


@pytest.mark.parametrize(
    ("saved", "stage", "pick"),
    [
        (ONE.replace("Text", "Other text") + TWO, "answer", 2),
        (ONE.replace("One?", "Which?") + TWO, "answer", 2),
        (ONE.replace("# One", "# First"), "answer", 2),
        (ONE.replace("Yes", "Aye") + TWO, "answer", 0),
        (ONE.replace("n=4", "n=5") + TWO, "text", 0),
        (TWO + ONE + TWO, "text", 0),
        (ONE.replace("One?", "New?") + ONE + TWO, "text", 0),
    ],
    ids=range(7),
)
def test_an_edit_keeps_the_answer_open_only_on_the_same_scene(read, saved, stage, pick):
    state = opened("scene=1&stage=answer&pick=2", read(ONE + TWO))
    state.take_saved_talk(read(saved), "")
    assert (state.settings.stage, state.settings.pick) == (stage, pick)


def test_an_address_pasted_into_a_scene_does_not_give_its_answer_away(read):
    state = opened("scene=1", read(ONE.replace("n=4", "n=4&tour=why&scene=10&stage=answer&pick=1")))
    assert (state.settings.scene, state.settings.stage, state.settings.pick) == (1, "text", 0)


def test_a_drag_too_many_is_refused_in_a_short_notice_and_loses_no_other():
    moves = ",".join(["4:1:0.25:0.5"] * limits.MOVES)
    state = opened(f"moved={moves}")
    state.change({"moved": f"{moves},4:1:0:0"})
    assert len(state.settings.moved) == limits.MOVES
    assert state.notices == ["moved must list at most 100 moves, not 101. Using the earlier ones instead."]


@pytest.mark.parametrize("query", ["scene=2", "tour=how&scene=2", "tour=talk&scene=2"])
def test_each_spelling_of_a_link_to_a_talk_opens_it(read, query):
    state = opened(query, read(ONE + TWO))
    assert (state.settings.tour, state.settings.n, list(state.tours)) == ("talk", 4, ["why", "talk", "further"])
    state.change({"tour": "how", "scene": 1})
    assert (state.settings.tour, state.settings.scene) == ("talk", 1)


def test_a_link_to_a_talk_that_is_not_loaded_keeps_its_sample_and_says_so():
    state = opened("tour=talk&scene=2&n=7")
    assert (state.settings.scene, state.settings.n, "own talk" in state.notices[0]) == (0, 7, True)


@pytest.mark.parametrize("half", [ONE, ONE + "# Tw", ONE + "# Two\nlink: n=4"])
def test_a_half_written_file_does_not_move_the_open_scene(read, half):
    whole = ONE + TWO + "# Three\n"
    state = opened("scene=2&stage=answer&step=3&n=4", read(whole))
    before = state.settings
    state.take_saved_talk(read(half), "")
    assert (state.settings, len(state.saved_talk[0].scenes)) == (before, 3)
    assert "ends in scene" in state.saved_talk[1]
    state.take_saved_talk(read(whole.replace("Text", "Words")), "")
    assert (state.settings, state.saved_talk[1]) == (before, "")


def test_scenes_that_were_cut_for_good_go_once_the_viewer_moves(read):
    state = opened("scene=2", read(ONE + TWO))
    state.take_saved_talk(shorter := read(ONE), "")
    state.change({"scene": 1})
    assert state.saved_talk == (shorter, "")
