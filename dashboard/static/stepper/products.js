// Products of two modes, as arrows round a circle and again head to tail.
import { setText } from "../js/dom.js";

// In the units of products.html's pictures.
const [RADIUS, LENGTH, LINK, BARB] = [32, 16, 11, 5.5];

function arrow([x, y], [across, up], length) {
  const [tipX, tipY, back] = [x + length * across, y - length * up, Math.atan2(up, -across)];
  const size = Math.min(BARB, 0.6 * length);
  const barb = (turn) => `M${tipX} ${tipY}l${size * Math.cos(back + turn)} ${size * Math.sin(back + turn)}`;
  return `M${x} ${y}L${tipX} ${tipY}${barb(0.5)}${barb(-0.5)}`;
}

/** Where each of `arrows` starts when they are laid head to tail, with their middle at 0; and the length of each. */
function chained(arrows) {
  const corners = [[0, 0]];
  for (const [across, up] of arrows) corners.push([corners.at(-1)[0] + across, corners.at(-1)[1] - up]);
  const ends = [0, 1].map((axis) => [Math.min, Math.max].map((end) => end(...corners.map((at) => at[axis]))));
  const link = Math.min(LINK, (1.5 * RADIUS) / (ends[0][1] - ends[0][0]));
  const placed = (corner) => corner.map((value, axis) => link * (value - (ends[axis][0] + ends[axis][1]) / 2));
  return { starts: corners.map(placed), link };
}

/** Draw Python's `products` under `root`. Each is a list of complex numbers, at even turns from the x axis. */
export function showProducts(root, { pair, products }) {
  for (const [which, slot] of root.querySelectorAll("[data-pair]").entries()) setText(slot, pair[which % 2]);
  for (const [which, picture] of root.querySelectorAll("svg").entries()) {
    const arrows = products[which];
    const { starts, link } = chained(arrows);
    const trace = (name, draw) => picture.querySelector(name).setAttribute("d", arrows.map(draw).join(""));
    trace(".chain", (value, index) => arrow(starts[index], value, link));
    trace(".round", (value, index) => {
      const turn = (2 * Math.PI * index) / arrows.length;
      return arrow([RADIUS * Math.cos(turn), -RADIUS * Math.sin(turn)], value, LENGTH);
    });
  }
}
