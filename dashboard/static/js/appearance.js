import { hasDarkSurroundings } from "../hosts/host.js";
import { paintPlots, restylePlots } from "./plot.js";

const systemDark = matchMedia("(prefers-color-scheme: dark)");

const PAPER_PIXELS = 690; // across A4 or Letter, inside the usual margins
const KEEP_MS = 2000;

/** Plots cannot be laid out again while printing, so print.css keeps the screen's layout and shrinks it. */
function keepLayoutOnPaper(app) {
  const { width, height } = app.getBoundingClientRect();
  const sizes = {
    width: `${width}px`,
    height: `${height}px`,
    type: getComputedStyle(app).fontSize,
    zoom: Math.min(PAPER_PIXELS / width, 1),
  };
  for (const [name, size] of Object.entries(sizes)) app.parentElement.style.setProperty(`--screen-${name}`, size);
}

/** The theme and presenter mode. `change` is told what the viewer asks for; `apply` shows it. */
export function createAppearance(app, change) {
  let [current, printing, keptUntil] = [{}, false, 0];
  const embedded = app.parentElement.matches(".embedded");
  const darkAround = () => (embedded ? hasDarkSurroundings(app) : systemDark.matches);
  const apply = ({ theme, present, scale }) => {
    const wasPresenting = current.present;
    current = { theme, present, scale };
    const resolved = printing ? "light" : theme === "auto" ? (darkAround() ? "dark" : "light") : theme;
    for (const radio of app.querySelectorAll("[name=scale]")) radio.checked = radio.value === scale;
    if (app.dataset.theme === resolved && present === wasPresenting) return;
    app.dataset.theme = resolved;
    app.classList.toggle("presenting", present);
    if (!present && document.fullscreenElement) document.exitFullscreen();
    restylePlots();
  };
  const togglePresenting = () => {
    // A frame or a browser may refuse the full screen; the layout alone is then enough.
    if (!current.present) app.requestFullscreen?.().catch(() => {});
    change({ present: !current.present });
  };
  const toggleTheme = () => change({ theme: app.dataset.theme === "dark" ? "light" : "dark" });

  const refresh = () => current.theme && app.isConnected && apply(current);
  systemDark.addEventListener("change", refresh);
  for (const name of ["beforeprint", "afterprint"]) {
    addEventListener(name, () => {
      printing = name === "beforeprint";
      if (printing && !embedded) keepLayoutOnPaper(app);
      refresh();
      paintPlots();
    });
  }
  // A template or JupyterLab marks a change of theme on the body, and its stylesheet follows a moment later.
  if (embedded) new MutationObserver(() => setTimeout(refresh, 300)).observe(document.body, { attributes: true });
  if (embedded) document.addEventListener("load", refresh, true);
  app.addEventListener(
    "fullscreenchange",
    () => !document.fullscreenElement && current.present && performance.now() > keptUntil && change({ present: false }),
  );
  /** A browser leaves the full screen when a window opens, and that is no wish to stop presenting. */
  const keepPresenting = () => (keptUntil = performance.now() + KEEP_MS);
  for (const button of app.querySelectorAll("[data-action=present]")) button.onclick = togglePresenting;
  app.querySelector("[data-action=theme]")?.addEventListener("click", toggleTheme);
  for (const radio of app.querySelectorAll("[name=scale]")) radio.onchange = () => change({ scale: radio.value });
  const keys = {
    present: togglePresenting,
    theme: toggleTheme,
    escape: () => current.present && change({ present: false }),
  };
  return { apply, keys, keepPresenting };
}
