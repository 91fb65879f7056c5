// One proposal in three pictures: the mode that was picked, the spot on its ring, and the share of the mass left there.
import { fillSlots, percent } from "../js/dom.js";
import { halfOf } from "./support.js";

const circlePath = (r) => `M${r} 0A${r} ${r} 0 1 0 ${-r} 0A${r} ${r} 0 1 0 ${r} 0`;

/** A ring's mass as a CSS image, in the heatmap's colours. The picture reaches `reach` from its centre. */
function gradientOf({ from, to, levels }, reach, palette) {
  const stops = levels.map((level, index) => {
    const radius = from + ((to - from) * index) / (levels.length - 1);
    return `${palette[Math.round(((palette.length - 1) * level) / 100)]} ${(100 * radius) / reach}%`;
  });
  return `radial-gradient(closest-side, ${stops})`;
}

/** Draw proposal `index` of the `tried` for the `point` under `root`. With none, ask for a step. */
export function showProposal(root, { run, rings, tried, index, point }, { palette, words }) {
  if (!tried) return fillSlots(root, {}, "none");
  const find = (selector) => root.querySelector(selector);
  const [mode, chance, draw] = [tried.modes?.[index], tried.chances[index], tried.draws[index]];
  const [ring, { box, outline }] = [rings?.[mode], run.plane];
  const reach = outline?.radius ?? halfOf(box);
  const accepted = index === tried.x.length - 1;
  const numbers = { mode, point, number: index + 1, chance: percent(chance), draw: percent(draw) };
  const result = accepted ? { mark: "◆", verdict: words.is_accepted } : { mark: "▼", verdict: words.is_rejected };
  fillSlots(root, { ...numbers, ...result }, ring ? "ring" : run.other_modes === null ? "uniform" : "mass");
  if (ring) {
    const circles = Object.values(rings).map(({ middle }) => circlePath(middle / reach));
    find(".rings path").setAttribute("d", circles.join(""));
    find(".rings .its-ring").setAttribute("d", circlePath(ring.middle / reach));
  }
  find(".drawn-from").style.background = ring ? gradientOf(ring, reach, palette) : palette.at(-1);
  const shares = { x: (1 + tried.x[index] / reach) / 2, y: (1 + tried.y[index] / reach) / 2, chance, draw };
  for (const [name, share] of Object.entries(shares)) root.style.setProperty(`--${name}`, `${100 * share}%`);
  root.classList.toggle("accepted", accepted);
}
