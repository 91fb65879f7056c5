import { setText } from "../js/dom.js";

// In the units of height.html's picture.
const [LEFT, GROUND, LONGEST] = [12, 132, 112];

/** Draw Python's right triangle under `root`, with the parallelogram on its base, and fill in its numbers. */
export function showHeight(root, answer) {
  const [shadow, height, base] = [answer.shadow, answer.height, answer.base].map((share) => share * LONGEST);
  const [x, y] = [LEFT + shadow, GROUND - height];
  const trace = (name, path) => root.querySelector(`path.${name}`).setAttribute("d", path);
  const label = (name, across, down) => {
    const text = root.querySelector(`text.${name}`);
    text.setAttribute("x", across);
    text.setAttribute("y", down);
  };
  const tip = (turn) => {
    const angle = Math.atan2(-height, shadow) + Math.PI + turn;
    return `M${x} ${y}l${9 * Math.cos(angle)} ${9 * Math.sin(angle)}`;
  };
  trace("volume", `M${LEFT} ${GROUND}h${base}l${shadow} ${-height}h${-base}z`);
  trace("base", `M${LEFT} ${GROUND}h${base}`);
  trace("shadow", `M${LEFT} ${GROUND}H${x}`);
  trace("rise", `M${x} ${GROUND}V${y}`);
  trace("vector", `M${LEFT} ${GROUND}L${x} ${y}${shadow + height > 9 ? tip(0.4) + tip(-0.4) : ""}`);
  label("shadow", LEFT, GROUND + 19);
  label("rise", x + 6, Math.min(GROUND - height / 2 + 5, GROUND - 5));
  label("vector", Math.max(x - 8, LEFT + 4), y - 8);
  for (const part of root.querySelectorAll("[data-left]")) part.hidden = (part.dataset.left === "some") === !answer.i;
  for (const part of root.querySelectorAll("[data-part]")) setText(part, answer[part.dataset.part]);
}
