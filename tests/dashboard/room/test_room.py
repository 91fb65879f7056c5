"""The room, through real sockets and with no browser."""

import asyncio
import math

import numpy as np
import pytest
from scipy.integrate import quad

from dashboard.picture.run import Run
from dashboard.protocol.messages import Respond
from dashboard.room import room as room_module
from dashboard.room.room import Member, Room
from dashboard.room.tallies import Tallies
from dashboard.state import limits
from dashboard.state.settings import Settings
from dashboard.stepper.guess import score_room
from tests.harness.server import Server
from tests.harness.viewer import Viewer

KEY = "open-sesame"
TALK = "# Both\nlink: n=4&radius=2&guess=1&step=1\n\n<!-- A note -->\n## Question\nWhich?\n\n- [ ] This\n- [x] That\n"


@pytest.fixture(scope="module")
def hall(tmp_path_factory):
    (path := tmp_path_factory.mktemp("room") / "talk.md").write_text(TALK)
    with Server("--scenes", str(path), "--speaker-key", KEY) as server:
        yield server
        assert "Traceback" not in server.output


async def joined(server, **join):
    viewer = await Viewer.open(server, "")
    await viewer.send(kind="join", **join)
    return viewer


async def until(viewer, condition):
    while not condition(state := await viewer.next("room")):
        pass
    return state


async def leading(server, seed):
    speaker = await joined(server, key=KEY)
    await speaker.change(seed=seed)
    await speaker.send(kind="lead", window=f"window {seed}")
    return speaker, await until(speaker, lambda state: state["leads"] and state["guessing"])


async def settled(viewer):
    await viewer.send(kind="ping")
    await viewer.next("pong")


def test_a_wrong_key_or_a_speakers_message_from_a_viewer_changes_nothing(hall):
    async def attempt():
        speaker, before = await leading(hall, 1)
        for key in ("", "wrong"):
            viewer = await joined(hall, key=key, window="window 1")
            await viewer.send(kind="join", key=KEY)  # a connection has one try
            for message in ({"kind": "lead", "window": "mine"}, {"kind": "lead"}, {"kind": "poll", "action": "tally"}):
                await viewer.send(**message)
            await viewer.send(kind="change", ticket=1, changes={"n": 7, "revealed": True})
            await viewer.send(kind="poll", action="download")
            await viewer.send(kind="ping")
            while (message := await viewer.receive())["kind"] != "pong":
                assert message["kind"] != "tallies"
                assert not message.get("notes")
        after = await (await joined(hall)).next("room")
        assert (after["position"], after["voting"]) == (before["position"], before["voting"])
        assert not after["taught"]
        assert after["voting"]["open"]
        speaker.close()

    asyncio.run(attempt())


def test_answers_out_of_range_are_not_counted_and_one_browser_has_one(hall):
    async def respond():
        speaker, state = await leading(hall, 2)
        vote, guess = state["voting"]["id"], state["guessing"]["id"]
        wild, twin, eager = [await joined(hall, voter=name) for name in ("wild", "twin", "twin")]
        bad = [(vote, 0), (vote, 3), (vote, [0, 0]), (guess, 1), (guess, [9, 0]), (guess, [0, math.nan]), ("old", 1)]
        for round_id, answer in bad:
            await wild.send(kind="respond", round=round_id, answer=answer)
        await twin.send(kind="respond", round=vote, answer=2)
        await settled(twin)
        for _ in range(20 * limits.ANSWERS_AT_ONCE):
            await eager.send(kind="respond", round=vote, answer=1)
        await settled(eager)
        await settled(wild)
        await speaker.send(kind="poll", action="tally")
        state = await until(speaker, lambda state: state["voting"]["tallies"])
        assert (state["voting"]["tallies"], state["voting"]["count"], state["guessing"]["count"]) == ([[1, 0]], 1, 0)
        await twin.send(kind="respond", round=vote, answer=2)
        await settled(twin)
        assert (await (await joined(hall, voter="twin")).next("room"))["voting"]["mine"] == 1
        speaker.close()

    asyncio.run(respond())


def test_a_saved_mistake_reaches_the_speaker_alone(tmp_path):
    async def save(server):
        speaker, early = await joined(server, key=KEY), await joined(server)
        path.write_text(TALK.replace("Which?", "$\\private$"))
        assert "private" in (await speaker.next("talk"))["problem"]
        assert (await early.next("talk"))["problem"] == ""
        for key in ("", KEY):
            late = await joined(server, key=key)
            await late.send(kind="hello")
            await late.send(kind="ping")
            heard = []
            while (message := await late.receive())["kind"] != "pong":
                heard.append(message)
            assert ("private" in str(heard)) == bool(key)

    (path := tmp_path / "talk.md").write_text(TALK)
    with Server("--scenes", str(path), "--speaker-key", KEY) as server:
        asyncio.run(save(server))


def test_an_unwritable_data_folder_is_said_and_the_votes_are_printed_instead(tmp_path):
    async def teach(server):
        speaker, state = await leading(server, 1)
        await (await joined(server, voter="one")).send(kind="respond", round=state["voting"]["id"], answer=2)
        assert (await until(speaker, lambda state: state["unsaved"]))["voting"]["count"] == 1
        await speaker.send(kind="poll", action="download")
        assert ",B,That,1,1," in (await speaker.next("tallies"))["csv"]

    (path := tmp_path / "talk.md").write_text(TALK)
    with Server("--scenes", str(path), "--speaker-key", KEY, data=path) as server:
        assert "cannot save votes in" in server.output
        asyncio.run(teach(server))
        assert server.stop() == 0
        assert ",B,That,1,1," in server.output
        assert "Traceback" not in server.output


def test_a_page_may_answer_a_few_times_at_once_and_then_slowly(monkeypatch, tmp_path):
    room, member, taken = Room("", Tallies(tmp_path)), Member(print, "one"), []
    monkeypatch.setattr(room, "tell", lambda *_members: None)
    monkeypatch.setattr(room.lesson, "take", lambda *answer: taken.append(answer))
    now = room_module.time.monotonic()
    monkeypatch.setattr(room_module.time, "monotonic", lambda: now)
    for allowed in (limits.ANSWERS_AT_ONCE, 2 * limits.ANSWERS_A_SECOND):
        for _ in range(100):
            room.answer(member, Respond("round", 1))
        assert len(taken) == allowed
        taken.clear()
        now += 2.01


def test_a_silent_speaker_is_away_and_in_the_end_loses_the_lead_but_can_resume(monkeypatch, tmp_path):
    monkeypatch.setattr(room_module, "_CALL_SECONDS", 0.01)
    monkeypatch.setattr(room_module, "_AWAY_SECONDS", 0.05)

    async def lecture():
        room, heard = Room("", Tallies(tmp_path)), asyncio.Queue()
        speaker, viewer = Member(lambda _message: None, "speaker"), Member(heard.put_nowait, "viewer")

        async def sees(away, led):
            while ((state := await heard.get()).away, bool(state.position)) != (away, led):
                pass

        for member in (speaker, viewer):
            room.enter(member)
        room.lead(speaker, "first")
        room.lesson.move(Settings(), {}, None)
        await sees(away=True, led=True)
        monkeypatch.setattr(limits, "AWAY_MINUTES", 0)
        await sees(away=False, led=False)
        room.resume(viewer, "another", None)
        assert room.leader is None
        room.resume(speaker, "first", None)
        assert room.leader is speaker

    asyncio.run(asyncio.wait_for(lecture(), 30))


def test_the_rooms_score_has_the_closed_forms_of_one_mode():
    def density(r):
        return np.exp(-(r**2) / 4) / (4 * np.pi * (1 - np.exp(-1)))  # the unit disc, stretched to radius 2

    own = quad(lambda r: 2 * np.pi * r * density(r) ** 2, 0, 2)[0]
    sentence = score_room(Run(Settings(n=1, radius=2)), 0, [0, 1j, 2.05])
    words = sentence.replace(",", "").split()
    numbers = [float(word) for word in words if word.startswith("0.")]
    assert numbers == pytest.approx([(density(0) + density(1)) / 3, 1 / (4 * np.pi), own], rel=5e-3)
    assert "3 guesses" in sentence
