// Nobody can scroll with a clicker, so in presenter mode long words get smaller, or else are shown a page at a time.
import { linesOf, pagesOf } from "./pages.js";
import { stageShown } from "./position.js";

const SMALLEST_FIT = 0.6; // the stylesheet stops the type before it is too small for a room
const SMALLEST_TABLE = { fixed: 0.2, scrolling: 0.8 };
const PAGED_FIT = 0.8;
const RANKS = { question: 1e6, answer: 2e6 }; // after every pause

const overflows = (part) => part.scrollHeight > part.clientHeight + 1;

/** A table that is wider than its column shrinks, as a formula does, down to the share `smallest`. */
function shrinkTables(main, smallest) {
  for (const table of main.querySelectorAll(".tour table")) {
    table.style.fontSize = "";
    for (let percent = 95; percent >= 100 * smallest && table.scrollWidth > table.clientWidth; percent -= 5)
      table.style.fontSize = `${percent}%`;
  }
}

function setFit(main, share) {
  main.style.setProperty("--fit", String(share));
  shrinkTables(main, SMALLEST_TABLE.fixed);
}

/** Make the type under `main` smaller until its columns fit, or down to the share `smallest`. */
export function shrinkToFit(main, smallest) {
  const parts = [...main.querySelectorAll(".side, .aside")];
  for (let percent = 100; percent >= 100 * smallest; percent -= 5) {
    setFit(main, percent / 100);
    if (!parts.some(overflows)) return;
  }
}

/** Where `element` comes in the order in which a scene's words show. */
function rankOf(element) {
  if (element.closest("details, .reason")) return RANKS.answer;
  if (element.closest(".question, .options, .after")) return RANKS.question;
  return Number(element.closest("[data-pause]")?.dataset.pause ?? 0);
}

/** Returns `count()`, how many pages the open stage has, and `openAtEnd()`, for a stage that is reached from behind. */
export function fitWhilePresenting(app, session, tours) {
  const [main, side, card] = ["main", ".side", ".tour"].map((part) => app.querySelector(part));
  let [pages, atEnd] = [[], false];
  const turn = () => {
    const at = Math.min(session.settings?.page, pages.length - 1);
    const { top = 0, bottom = Infinity } = pages[at] ?? {};
    card.style.translate = pages.length ? `0 ${-top}px` : "";
    card.style.clipPath = pages.length ? `inset(${top}px -1em ${Math.max(card.offsetHeight - bottom, 0)}px)` : "";
    side.classList.toggle("continued", at < pages.length - 1);
  };
  const fit = () => {
    if (app.closest(".paper")) return; // a handout has its own sizes
    pages = [];
    turn();
    side.classList.remove("paged");
    main.style.removeProperty("--panel-least");
    if (!app.matches(".presenting")) {
      main.style.removeProperty("--fit");
      return shrinkTables(main, SMALLEST_TABLE.scrolling);
    }
    shrinkToFit(main, SMALLEST_FIT);
    const { tour, scene, stage, pause } = session.settings;
    const open = tours[tour]?.scenes[scene - 1];
    const aside = main.querySelector(".aside");
    // The panel gets its room, and the words are paged in the rest. WebKit gets a row of min-content wrong.
    for (let tries = 0; open && tries < 3 && overflows(aside); tries++)
      main.style.setProperty("--panel-least", `${aside.scrollHeight + 1}px`);
    if (!open || !overflows(side)) return;
    if (aside.offsetHeight < main.offsetHeight / 4) setFit(main, PAGED_FIT);
    side.classList.add("paged");
    const height = side.clientHeight - 2.2 * parseFloat(getComputedStyle(side).fontSize);
    pages = pagesOf(linesOf(card, rankOf), height, RANKS[stageShown(open, stage)] ?? pause);
    turn();
  };
  session.on("stage", () => {
    fit();
    if (atEnd) session.note({ page: Math.max(pages.length - 1, 0) });
    atEnd = false;
  });
  for (const name of ["settings", "noted"]) session.on(name, turn);
  const observer = new ResizeObserver(() => requestAnimationFrame(fit));
  for (const part of [main, card, app.querySelector(".closer")]) observer.observe(part);
  const count = () => {
    if (pages.length > 1) fit(); // they may date from a moment when the panel was half laid out
    return Math.max(pages.length, 1);
  };
  return { count, openAtEnd: () => (atEnd = true) };
}
