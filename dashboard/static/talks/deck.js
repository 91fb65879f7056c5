/**
 * Inside a reveal.js slide: take the keys when the slide appears, and hand them back.
 * reveal.js tells a slide's frames "slide:start" and "slide:stop", and takes its own methods by message.
 */
export class Deck {
  /** True from the time that a deck has shown this frame. */
  present = false;
  /** True while the deck shows another slide. */
  elsewhere = false;

  constructor(app) {
    if (window.parent === window) return;
    addEventListener("message", ({ source, data }) => {
      if (source !== window.parent) return;
      if (data === "slide:stop" && document.hasFocus()) this.release();
      if (data === "slide:stop") this.elsewhere = true;
      if (data !== "slide:start") return;
      [this.present, this.elsewhere] = [true, false];
      window.focus();
      app.focus({ preventScroll: true });
    });
    this.#call("sync"); // makes the deck repeat "slide:start", in case it came while this frame was loading
  }

  /** Give the keys to the deck. False outside one. */
  release() {
    if (this.present) window.parent.focus();
    return this.present;
  }

  /** Go to the next or the previous slide. False outside a deck. */
  leave(direction) {
    if (this.release()) this.#call(direction === "forward" ? "next" : "prev");
    return this.present;
  }

  /** Blank the whole deck, or bring it back. The keys stay here. */
  blank(isBlank) {
    if (this.present) this.#call("togglePause", isBlank);
  }

  #call(method, ...args) {
    window.parent.postMessage(JSON.stringify({ method, args }), "*");
  }
}
