import { fillSlots, make } from "../js/dom.js";

const PROSE =
  ".caption, .note, .lead, .why, .moment, .sentence, .formula p, .tour p, .tour li, [data-panel] > p, .gallery h2, .card h3, .card dt";

/** The glossary and About. Wherever the page's prose uses a term, one click on it opens its entry. */
export function createGlossary(app, { glossary, software }) {
  const dialog = app.querySelector("dialog.glossary");
  const entries = new Map();
  for (const { term, words, text } of glossary) {
    const entry = dialog.querySelector("dl").appendChild(make("div"));
    entry.append(make("dt", "", term), make("dd", "", text));
    for (const word of words) entries.set(word, entry).set(word[0].toUpperCase() + word.slice(1), entry);
  }
  const longestFirst = [...entries.keys()]
    .sort((a, b) => b.length - a.length)
    .map((word) => word.replace(/[()]/g, "\\$&"));
  const pattern = new RegExp(`(?<![\\p{L}-])(${longestFirst.join("|")})(?!\\p{L})`, "u");

  const open = (sought = null) => {
    for (const entry of dialog.querySelectorAll("dl > div")) entry.classList.toggle("sought", entry === sought);
    dialog.showModal();
    sought?.scrollIntoView({ block: "center" });
  };
  /** Only a term's first use in a paragraph is marked, to keep the page calm. */
  const mark = (paragraph) => {
    const marked = new Set([...paragraph.querySelectorAll(".term")].map((term) => entries.get(term.textContent)));
    for (const node of [...paragraph.childNodes].filter((child) => child instanceof Text)) {
      const parts = node.data.split(pattern).map((part, index) => {
        if (index % 2 === 0 || marked.has(entries.get(part))) return part;
        marked.add(entries.get(part));
        return make("span", "term", part);
      });
      if (parts.some((part) => part instanceof Element)) node.replaceWith(...parts);
    }
  };
  const markWithin = (element) => {
    if (element.closest("dialog")) return;
    for (const paragraph of element.matches(PROSE) ? [element] : element.querySelectorAll(PROSE)) mark(paragraph);
  };
  const observer = new MutationObserver((changes) => {
    // Most changes are digits in a formula, at every step, so those are passed over cheaply.
    const worded = changes.filter(({ addedNodes }) => [...addedNodes].some((node) => /\D/.test(node.textContent)));
    for (const target of new Set(worded.map((change) => change.target)))
      if (target instanceof Element) markWithin(target);
    observer.takeRecords();
  });
  markWithin(app);
  observer.observe(app, { childList: true, subtree: true });

  app.addEventListener(
    "click",
    (event) => event.target.matches(".term") && open(entries.get(event.target.textContent)),
  );
  app.querySelector("[data-action=glossary]").onclick = () => open();
  fillSlots(app.querySelector("dialog.about"), { software });
  app.querySelector("[data-action=about]").onclick = () => app.querySelector("dialog.about").showModal();
  return () => open();
}
