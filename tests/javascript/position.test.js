// The clicker, on the stages that Python compiles from the talk in fixtures.py.
import assert from "node:assert/strict";
import { test } from "node:test";
import { pressed, stageShown } from "../../dashboard/static/talks/position.js";
import { blueprint } from "./support.js";

const { scenes } = blueprint.tours.talk;
const PRESSES = {
  forward: { by: 1 },
  back: { by: -1 },
  held: { by: 1, repeat: true },
  heldBack: { by: -1, repeat: true },
};

const read = (text) => {
  const [scene, stage, at] = text.split(" ");
  return { scene: Number(scene), stage, at: Number(at) };
};
const brief = (position) => position && `${position.scene} ${position.stage} ${position.at}`;

// From, the press, to, and what else is so before and after.
for (const [from, press, to, before = {}, after = {}] of [
  ["1 text 1", "forward", "1 question 1"],
  ["1 question 1", "forward", "1 question 2"],
  ["1 question 3", "forward", "1 answer 3"],
  ["1 answer 2", "forward", "2 text 0"],
  ["1 answer 2", "back", "1 question 2"],
  ["1 question 1", "back", "1 text 1"],
  ["1 text 1", "back", null],
  ["2 text 0", "back", "1 answer 3"],
  ["4 answer 0", "forward", null],
  ["4 question 0", "back", `3 text ${blueprint.lastStep}`],
  // The viewer has stepped by hand, or made the sample smaller or larger.
  ["1 text 2", "forward", "1 question 2"],
  ["1 text 0", "forward", "1 question 0"],
  ["1 text 2", "back", "1 text 1"],
  ["1 question 0", "forward", "1 question 1"],
  ["1 question 5", "forward", "1 answer 5"],
  ["1 question 5", "back", "1 question 4"],
  ["1 question 2", "forward", "1 answer 2", { end: 2 }],
  ["3 text 3", "forward", "3 text 4", { end: 9 }],
  ["3 text 0", "forward", "4 question 0", { end: 0 }],
  // Proposals are taken back before their step is.
  ["1 question 1", "back", "1 question 1", { tried: 2 }, { tried: 1 }],
  ["1 answer 3", "back", "1 question 3", { tried: 2 }],
  // Hidden colours show before the scene goes on, even at its last step, but only after its question.
  ["1 question 3", "forward", "1 question 3", { veiled: true }, { veiled: false }],
  ["1 text 1", "forward", "1 question 1", { veiled: true }, { veiled: true }],
  ["1 question 3", "back", "1 question 2", { veiled: true }],
  // A view that plays is started once, after its question.
  ["1 text 3", "forward", "1 question 3", { idle: true }, { idle: true }],
  ["4 question 0", "forward", "4 question 0", { idle: true }, { idle: false }],
  ["2 text 0", "forward", "2 text 0", { idle: true }, { idle: false }],
  ["4 answer 0", "forward", null, { idle: true }],
  // Long words are paged through before anything else, and paged back once the steps are undone.
  ["1 text 1", "forward", "1 text 1", { page: 0, pages: 2 }, { page: 1 }],
  ["1 text 1", "forward", "1 question 1", { page: 1, pages: 2 }],
  ["1 question 2", "back", "1 question 1", { page: 1, pages: 2 }, { page: 1 }],
  ["1 text 1", "back", "1 text 1", { page: 1, pages: 2 }, { page: 0 }],
  // A room's tally comes before the steps that answer its question, and the point after its colours.
  ["1 question 1", "forward", "1 question 1", { tally: false }, { tally: true }],
  ["1 question 1", "held", "1 question 1", { tally: false }, { tally: false }],
  ["1 question 3", "forward", "1 answer 3", { tally: true }],
  ["1 question 1", "back", "1 question 1", { tally: true }, { tally: false }],
  ["1 question 1", "forward", "1 question 1", { veiled: true, point: false }, { veiled: false, point: false }],
  ["1 question 1", "forward", "1 question 1", { point: false }, { point: true }],
  ["1 question 1", "forward", "1 question 2", { point: true }],
  ["1 question 2", "back", "1 question 2", { point: true }, { point: false }],
  ["1 question 2", "back", "1 question 2", { point: false }, { veiled: true }],
  ["1 question 2", "back", "1 question 1", { point: false, veiled: true }],
  // A key held down only steps.
  ["1 question 2", "held", "1 question 3"],
  ["1 question 3", "held", "1 question 3"],
  ["1 text 1", "held", "1 text 1"],
  ["1 question 1", "heldBack", "1 question 1"],
]) {
  test(`${from} ${JSON.stringify(before)}, ${press}`, () => {
    const result = pressed(scenes, Object.freeze({ ...read(from), ...before }), PRESSES[press]);
    assert.equal(brief(result), to);
    for (const name of Object.keys(after)) assert.equal(result[name], after[name]);
  });
}

test("the way back through a talk is the way forward, reversed", () => {
  const walk = (position, press) => {
    const within = position && { ...position, at: Math.min(position.at, 3), end: 3 };
    return within ? [brief(within), ...walk(pressed(scenes, within, press), press)] : [];
  };
  const forward = walk(read("1 text 1"), PRESSES.forward);
  assert.equal(forward.length, 5 + 1 + 4 + 2);
  assert.deepEqual(walk(read(forward.at(-1)), PRESSES.back).reverse(), forward);
});

for (const [scene, stage, shown] of [
  [1, "answer", "answer"],
  [2, "answer", "text"],
  [3, "question", "text"],
  [4, "text", "question"],
]) {
  test(`scene ${scene} shows ${shown} for stage=${stage}`, () =>
    assert.equal(stageShown(scenes[scene - 1], stage), shown));
}
