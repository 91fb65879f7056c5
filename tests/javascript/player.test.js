import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as turn } from "node:timers/promises";
import { deflateSync } from "node:zlib";
import { Emitter } from "../../dashboard/static/js/dom.js";
import { Player } from "../../dashboard/static/js/player.js";
import { blueprint } from "./support.js";

const HELD = 8;
const FRAME = { peak: 1, data: deflateSync(Uint8Array.of(128, 0)).toString("base64") };
const PROPOSALS = [1, 2, 1].map((count) => ({ x: Array(count).fill(0), y: [0, 0], chances: [0.5, 0.5] }));

globalThis.requestAnimationFrame = (action) => setTimeout(() => action(performance.now()), 1);
globalThis.cancelAnimationFrame = clearTimeout;

function runOf(count) {
  const each = (value) => Array(count).fill(value);
  return { count, x: each(0), y: each(0), marks: each("point"), captions: {}, plane: { box: [-1, 1, -1, 1] } };
}

/** A player on a picture that paints at once, with frames of one pixel. */
function newPlayer(fetchFrame = async () => FRAME) {
  const nothing = () => {};
  const plane = Object.assign(new Emitter(), {
    bar: { show: nothing },
    view: { request_repaint: () => plane.emit("painted") },
  });
  for (const name of ["setGeometry", "setVeil", "setHeat", "setMarks", "setLabels"]) plane[name] = nothing;
  const player = new Player(plane, { ...blueprint, side: 1, heldFrames: HELD });
  player.on("reveal", () => player.configure({ revealed: {} }));
  const take = (count) => {
    player.hold();
    player.load(runOf(count), fetchFrame);
  };
  return [player, take];
}

async function until(condition) {
  while (!condition()) await turn();
}

// A number is a new sample of that size, an object is options, and a word is a command. Then the step and proposal.
for (const [actions, step, tried = 0] of [
  [[3, "forward", "forward", "back"], 1],
  [[3, "last", "forward"], 3],
  [[3, "back"], 0],
  [[16, "forward", "forward", "forward", 1], 1],
  [[16, "forward", "forward", "forward", 1, 2, 25], 3],
  [[16, "forward", "forward", "forward", 1, "back", 25], 0],
  [[3, "last", 9], 3],
  [[3, { proposals: PROPOSALS }, "forward"], 0, 1],
  [[3, { proposals: PROPOSALS }, "forward", "forward", "forward", "forward"], 1, 2],
  [[3, "forward", "forward", { proposals: PROPOSALS }, "back"], 1, 2],
  [[{ toTry: 1 }, 3], 0, 0],
  [[{ toTry: 1 }, 3, { proposals: PROPOSALS }], 0, 1],
  [[{ toTry: 9 }, 3, { proposals: PROPOSALS }, "back"], 0, 0],
  [[3, { veiled: true }, "forward"], 0],
  [[3, { veiled: true }, "forward", "forward", "forward"], 1],
]) {
  test(
    JSON.stringify(actions, (name, value) => (name === "proposals" ? "…" : value)),
    { timeout: 20_000 },
    async () => {
      const [player, take] = newPlayer();
      for (const action of actions) {
        if (typeof action === "number") take(action);
        else if (typeof action === "string") player.command(action);
        else player.configure(action);
      }
      assert.deepEqual([player.step, player.tried], [step, tried]);
      await until(() => player.shown?.run === player.run && player.shown.step === step && player.shown.tried === tried);
    },
  );
}

test("playing shows every step, waits for a late frame, and pauses on the picture", { timeout: 20_000 }, async () => {
  const [player, take] = newPlayer((_layer, index) => (index === 30 ? new Promise(() => {}) : Promise.resolve(FRAME)));
  const seen = new Set();
  let most = 0;
  player.on("shown", ({ step }) => (most = Math.max(most, player.framesHeld)) && seen.add(step));
  take(200);
  player.speed = 1000;
  player.command("play");
  await until(() => player.step === 30);
  player.command("play");
  assert.deepEqual([player.step, player.shown.step, seen.size, most], [29, 29, 30, HELD]);
  assert.equal(player.playing, false);
});
