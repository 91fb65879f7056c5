const SMALLEST_FIT = 0.6; // the stylesheet stops the type before it is too small for a room

/** Nobody can scroll with a clicker, so in presenter mode long text gets smaller. Returns the action that does it. */
export function fitWhilePresenting(app) {
  const main = app.querySelector("main");
  const [side, aside] = [".side", ".aside"].map((part) => main.querySelector(part));
  const overflows = () => [side, aside].some((part) => part.scrollHeight > part.clientHeight + 1);
  const fit = () => {
    main.style.removeProperty("--fit");
    if (!app.matches(".presenting")) return;
    for (let size = 0.95; size >= SMALLEST_FIT && overflows(); size -= 0.05)
      main.style.setProperty("--fit", String(size));
    // If that is not enough, what came last must still be seen.
    side.scrollTop = side.querySelector(".asking") ? side.scrollHeight : 0;
  };
  for (const part of [".tour", ".closer"])
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(app.querySelector(part));
  return fit;
}
