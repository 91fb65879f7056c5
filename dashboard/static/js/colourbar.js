import { make, rounded, setText } from "./dom.js";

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

  /** A scale from 0 to `top`; without a `top` the bar rests. `label` is [text, subscript, text]. */
  show(top, [before, subscript = "", after = ""]) {
    this.element.classList.toggle("resting", !top);
    this.label.replaceChildren(before, make("sub", "", subscript), after);
    const power = 10 ** Math.floor(Math.log10(top / 5));
    const gap = [1, 2, 5, 10].map((factor) => factor * power).find((gap) => top / gap < 6);
    const count = top ? Math.floor(top / gap + 1e-9) + 1 : 0;
    while (this.ticks.children.length > count) this.ticks.lastChild.remove();
    for (let index = 0; index < count; index++) {
      const tick = this.ticks.children[index] ?? this.ticks.appendChild(make("span"));
      tick.style.setProperty("--at", `${(100 * index * gap) / top}%`);
      setText(tick, index ? rounded(index * gap, gap * 1.001, 1) : "0");
    }
  }
}
