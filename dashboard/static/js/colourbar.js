import { make, rounded, setText } from "./dom.js";

/** How far up the colours a `share` of the top lies, as in `look.shade`. */
export const shade = (share, stretch) => (stretch ? Math.log1p(stretch * share) / Math.log1p(stretch) : share);

function evenTicks(top) {
  const power = 10 ** Math.floor(Math.log10(top / 5));
  const gap = [1, 2, 5, 10].map((factor) => factor * power).find((gap) => top / gap < 6);
  return Array.from({ length: Math.floor(top / gap + 1e-9) }, (_, index) => [(index + 1) * gap, ((index + 1) * gap) / top, gap]);
}

/** The bar is HTML rather than part of the plot, so that new tick labels cannot move the heatmap. */
export class ColourBar {
  constructor(palette) {
    this.element = make("div", "colourbar");
    this.ticks = make("div", "ticks");
    this.label = make("div", "label");
    const ramp = make("div", "ramp");
    ramp.style.setProperty("--palette", palette.join());
    this.element.append(ramp, this.ticks, this.label);
  }

  /** A scale from 0 to `top`, or with none the bar rests. `label` is [text, subscript, text]. Python ticks a log scale. */
  show(top, [before, subscript = "", after = ""], logTicks = []) {
    this.element.classList.toggle("resting", !top);
    this.label.replaceChildren(before, make("sub", "", subscript), after, top && logTicks.length ? ", log scale" : "");
    const ticks = top ? [[0, 0], ...(logTicks.length ? logTicks : evenTicks(top))] : [];
    while (this.ticks.children.length > ticks.length) this.ticks.lastChild.remove();
    ticks.forEach(([value, share, gap = value], index) => {
      const tick = this.ticks.children[index] ?? this.ticks.appendChild(make("span"));
      tick.style.setProperty("--at", `${100 * share}%`);
      setText(tick, index ? rounded(value, gap * 1.001, 1) : "0");
    });
  }
}
