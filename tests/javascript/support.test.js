import assert from "node:assert/strict";
import { test } from "node:test";
import { cornersOf, keptInside, stretchesAt } from "../../dashboard/static/stepper/support.js";

const CIRCLE = { outline: { x: 10, y: 1, radius: 5 }, edge: [] };
const RECTANGLE = { outline: { x0: 0, x1: 4, y0: 0, y1: 2 }, edge: [cornersOf([0, 4, 0, 2])] };
const HOLED = { edge: [[[0, 0], [8, 0], [0, 8]], cornersOf([1, 2, 1, 3])] };

for (const [plane, y, stretches] of [
  [CIRCLE, 4, [[6, 14]]],
  [CIRCLE, 7, []],
  [RECTANGLE, 1, [[0, 4]]],
  [RECTANGLE, 3, []],
  [HOLED, 2, [[0, 1], [2, 6]]],
  [HOLED, 5, [[0, 3]]],
]) {
  test(`${JSON.stringify(plane)} at ${y}`, () => assert.deepEqual(stretchesAt(plane, y), stretches));
}

test("a dragged point stays inside", () => {
  const kept = (plane) => keptInside({ box: [-20, 20, -20, 20], ...plane }, { x: 26, y: 1 }, 1);
  assert.deepEqual([CIRCLE, RECTANGLE, {}].map(kept), [14, 3, 20].map((x) => ({ x, y: 1 })));
});
