"""Classes and their saved tallies. A restart is a new `Room` on the same folder."""

import asyncio
import copy
import csv
import functools
import io

import pytest

from dashboard.protocol.messages import Class
from dashboard.room import polls
from dashboard.room.room import Member, Room
from dashboard.room.tallies import Tallies
from dashboard.state import limits
from dashboard.state.settings import Settings
from dashboard.talks.scene import Option, Scene

CHOICES = Option("", False, "", "This, “é”"), Option("", True, "", "That")
TOURS = {
    "talk": [Scene(title, Settings(), question="Which?", options=CHOICES) for title in ("One", "Two")],
    "why": [Scene("Words", Settings()), Scene("Open", Settings(), question="Why?", answer="So.")],
}
SPEAKER = Member(lambda _message: None, "speaker")


def in_a_loop(test):
    async def run(**fixtures):
        test(**fixtures)

    return functools.wraps(test)(lambda **fixtures: asyncio.run(run(**fixtures)))


@pytest.fixture
def start(tmp_path):
    return lambda talk="ours": Room(talk, Tallies(tmp_path / talk))


def ask(room, *choices, scene=1, stage="question", tour="talk"):
    """Go to a question, take a vote from a browser for each of `choices`, and give its count."""
    room.lesson.move(Settings(tour=tour, scene=scene, stage=stage), TOURS, None)
    for number, choice in enumerate(choices):
        assert room.lesson.take(f"browser-{number}", room.lesson.voting("").id, choice)
    return room.lesson.voting("") and room.lesson.voting("").count


def by_class(room):
    classes = {}
    for row in csv.DictReader(io.StringIO(room.tallies.as_csv())):
        classes.setdefault(row["class"], []).append(int(row["votes"]))
    return list(classes.values())


@in_a_loop
def test_leading_begins_a_class_a_takeover_continues_it_and_a_slip_is_undone(start):
    room = start()
    room.lead(SPEAKER, "first")
    ask(room, 1, 1, 2)
    room.lead(SPEAKER, "second")
    assert ask(room) == 3
    room.stop()
    for _slip in range(2):
        room.lead(SPEAKER, "second")
        assert ask(room) == 0
        room.stop()
    room.lead(SPEAKER, "second", "last")
    assert ask(room) == 3
    room.lead(SPEAKER, "second", "new")
    assert ask(room, 2) == 1
    room.stop()
    assert by_class(room) == by_class(start()) == [[2, 1], [0, 1]]
    saved = "".join(path.read_text("utf-8-sig") for path in room.tallies.folder.iterdir())
    assert "This, “é”" in saved
    assert "browser" not in saved


@in_a_loop
def test_a_restart_continues_a_led_class_keeps_an_ended_one_in_reach_and_takes_none_from_another_talk(start):
    room = start()
    room.lead(SPEAKER, "window")
    ask(room, 1, 2)
    led, ended, other = start(), start(), start("another")
    for restarted, window in ((led, "window"), (ended, ""), (other, "window")):
        restarted.resume(SPEAKER, window, copy.deepcopy(room.lesson.taught))
    assert (led.leader, ended.leader, other.leader) == (SPEAKER, None, None)
    for restarted in (ended, other):
        restarted.lead(SPEAKER, "window")
        assert ask(restarted) == 0
        restarted.lead(SPEAKER, "window", "last")
    assert (ask(led), ask(ended), ask(other), by_class(other)) == (2, 2, 0, [])


@in_a_loop
def test_a_page_that_missed_votes_before_a_restart_erases_none(start):
    room = start()
    room.lead(SPEAKER, "window")
    ask(room, 1)
    stale = copy.deepcopy(room.lesson.taught)
    ask(room, 1, 2, 2)
    ask(room, 2, scene=2)
    room.save()
    (room := start()).resume(SPEAKER, "window", stale)
    room.stop()
    assert by_class(start()) == [[1, 2, 0, 1]]


@in_a_loop
def test_every_answer_of_the_talk_and_of_a_shown_tour_waits_until_it_is_given(start):
    room = start()
    room.lead(SPEAKER, "window")
    ask(room, scene=0)
    assert room.lesson.unanswered == [("talk", 1), ("talk", 2)]
    ask(room, stage="answer")
    ask(room, tour="why", stage="text")
    assert room.lesson.unanswered == [("talk", 2), ("why", 2)]
    room.lead(SPEAKER, "window", "new")
    ask(room, scene=2)
    assert room.lesson.unanswered == [("talk", 1), ("talk", 2)]
    ask(room, scene=0)
    room.stop()
    assert room.lesson.unanswered == []


def test_a_lead_that_stops_in_mid_vote_keeps_the_answers_back_for_a_while(start, monkeypatch):
    async def slip():
        monkeypatch.setattr("dashboard.room.room._SLIP_SECONDS", 0)
        (room := start()).lead(SPEAKER, "window")
        ask(room)
        room.stop()
        assert room.lesson.unanswered == [("talk", 1), ("talk", 2)]
        await asyncio.sleep(0.01)
        assert room.lesson.unanswered == []

    asyncio.run(slip())


def test_many_guesses_push_out_no_vote():
    taught = Class("0" * 8, "", 0)
    polls.begin(taught, ("vote",), [True]).answers["one"] = 1
    for step in range(2 * limits.ROUNDS):
        polls.begin(taught, (str(step),), []).answers["one"] = 0, 0
    assert taught.rounds[0].topic == ("vote",)
    assert len(taught.rounds) <= limits.ROUNDS + 2
