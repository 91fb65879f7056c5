import assert from "node:assert/strict";
import { test } from "node:test";
import { rangesOf, zoomOf } from "../../dashboard/static/stepper/zoom.js";

for (const [zoom, box, ranges] of [
  [null, [-4, 4, -4, 4], [[-4, 4], [-4, 4]]],
  ["2:0.5:0", [-4, 4, -4, 4], [[0, 4], [-2, 2]]],
  ["0.5:0:-1", [0, 2, 5, 7], [[-1, 3], [3, 7]]],
  ["1024:0.125:0.25", [-1024, 1024, -1024, 1024], [[127, 129], [255, 257]]],
]) {
  test(`${zoom} of the square ${box}`, () => {
    assert.deepEqual([rangesOf(zoom, box), zoomOf(ranges, box)], [ranges, zoom]);
  });
}

test("a link's digits hold the view to a tenth of a pixel in a thousand", () => {
  for (let half = 30; half > 1e-5; half /= 1.7) {
    const ranges = [Math.PI, -Math.E].map((centre) => [centre - half, centre + half]);
    const again = rangesOf(zoomOf(ranges, [-4, 4, -4, 4]), [-4, 4, -4, 4]).flat();
    assert.ok(ranges.flat().every((edge, index) => Math.abs(edge - again[index]) < 2e-4 * half));
  }
});
