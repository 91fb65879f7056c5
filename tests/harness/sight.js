// What a viewer would see, in any browser. Everything here looks through shadow roots.
window.sight = {
  within(root) {
    return [...root.querySelectorAll("*")].flatMap((element) =>
      element.shadowRoot ? [element, ...this.within(element.shadowRoot)] : [element],
    );
  },

  shows(element) {
    const { width, height } = element.getBoundingClientRect();
    return width > 0 && height > 0 && getComputedStyle(element).visibility === "visible";
  },

  all(selector) {
    return this.within(document).filter((element) => element.matches(selector) && this.shows(element));
  },

  /** Where to click on the first match, once it is in the window. */
  centre(selector) {
    const [element] = this.all(selector);
    if (!element) return null;
    element.scrollIntoView({ block: "nearest", behavior: "instant" });
    const { left, top, width, height } = element.getBoundingClientRect();
    return [Math.round(left + width / 2), Math.round(top + height / 2)];
  },

  focusedSymbol() {
    return this.all("[data-symbol]").find((symbol) => symbol.getRootNode().activeElement === symbol)?.dataset.symbol;
  },

  /** The pixels of the middle of a picture, clear of its axes. A plot is several canvases, one upon another. */
  pixels(picture) {
    const side = 200;
    const copy = Object.assign(document.createElement("canvas"), { width: side, height: side }).getContext("2d");
    for (const canvas of [picture, ...this.within(picture)]) {
      const { width, height } = canvas;
      if (canvas.matches("canvas") && width && height)
        copy.drawImage(canvas, 0.2 * width, 0.1 * height, 0.7 * width, 0.6 * height, 0, 0, side, side);
    }
    return new Uint32Array(copy.getImageData(0, 0, side, side).data.buffer);
  },

  /** A number that changes when the heatmap does. */
  heatmapDigest() {
    return this.pixels(this.all(".stage .plane")[0]).reduce((sum, pixel) => (31 * sum + pixel) % 1_000_000_007, 0);
  },

  /** Whether one colour covers all of a picture, or nearly all of the heatmap, whose points alone do not count. */
  isBlank(picture) {
    const pixels = this.pixels(picture);
    const counts = new Map();
    for (const pixel of pixels) counts.set(pixel, (counts.get(pixel) ?? 0) + 1);
    return Math.max(...counts.values()) >= pixels.length * (picture.matches(".stage .plane") ? 0.85 : 1);
  },

  blankPictures() {
    const own = this.all("canvas").filter((canvas) => canvas.closest(".app"));
    return [...this.all(".app .plane, .app .chart"), ...own]
      .filter((picture) => this.isBlank(picture))
      .map((picture) => `${picture.className} in ${picture.parentElement.className}`);
  },

  /** What is wrong with any form of the formula, when its numbers are at their widest. */
  formulaFaults() {
    const [real] = this.all(".formula");
    const box = real.cloneNode(true);
    real.replaceWith(box);
    for (const slot of box.querySelectorAll("[data-slot]")) slot.textContent = "488";
    const forms = [...box.querySelectorAll("[data-when]")];
    const faults = forms.flatMap((form) => {
      for (const other of forms) other.hidden = other !== form;
      return this.faultsOfForm(form, box).map((fault) => `${form.dataset.when}: ${fault}`);
    });
    box.replaceWith(real);
    return faults;
  },

  faultsOfForm(form, box) {
    const [equation, note] = [form.querySelector(".equation"), form.querySelector("p")];
    const size = (element) => parseFloat(getComputedStyle(element).fontSize);
    const outer = box.getBoundingClientRect();
    const spills = (element) => {
      const { left, right, top, bottom } = element.getBoundingClientRect();
      return Math.max(outer.left - left, right - outer.right, outer.top - top, bottom - outer.bottom) > 0.5;
    };
    const rows = equation.querySelector(".fraction") ? 2 : 1;
    const faults = {
      "it spills out of its box": [...equation.children, note].some((part) => this.shows(part) && spills(part)),
      "it wraps": equation.offsetHeight > (rows + 0.9) * 1.15 * size(equation),
      "a script has full size": [...equation.querySelectorAll("sub, sup, .scripts")].some(
        (script) => size(script) > 0.8 * size(equation),
      ),
    };
    return Object.keys(faults).filter((fault) => faults[fault]);
  },
};
