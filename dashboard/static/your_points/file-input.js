// The three ways in for a file of points or an outline: dropped, chosen or pasted.
import { phrase, setText } from "../js/dom.js";
import { newId } from "./shapes.js";

const BY_MARK = { "255 254": "utf-16le", "254 255": "utf-16be" };
const FEW_LINES = 3;
const LONG_PASTE = 100_000; // letters; a text box takes seconds to lay out more

const POLYGON = /polygon\b[\sZM]*["(]/i;
const SNIFFED_BYTES = 20_000;

const grouped = (number) => number.toLocaleString("en");

/** The lines with something on them, where that surely is the number of rows. Python counts the other formats. */
function rowsOf(bytes) {
  const text = new TextDecoder(BY_MARK[`${bytes[0]} ${bytes[1]}`]).decode(bytes);
  if (/^\s*[[{<]/.test(text) || text.slice(0, 400).includes("\0")) return 0;
  const filled = /\S[^\r\n]*/g;
  let rows = 0;
  while (filled.test(text)) rows++;
  return rows;
}

/** Promises the file's bytes, or rejects with what to tell the viewer. */
async function checked(file, kind, { limits, words }) {
  const refusal = (why, most = 0) =>
    new Error(phrase(words[why], { name: file.name, size: grouped(file.size), most: grouped(most) }));
  if (kind === "outline" && file.size > limits.outlineBytes) throw refusal("outline_too_large", limits.outlineBytes);
  if (file.size > limits.bytes) throw refusal("too_large", limits.bytes);
  const bytes = new Uint8Array(await file.arrayBuffer().catch(() => Promise.reject(refusal("unreadable"))));
  if (!bytes.length) throw refusal("empty");
  if (rowsOf(bytes) > limits.rows + limits.spareRows) throw refusal("too_long", limits.rows);
  return bytes;
}

/** Promises "points", "outline", or "" if the viewer will not say. */
function askKind(dialog, title) {
  setText(dialog.querySelector("h2"), title);
  dialog.returnValue = "";
  dialog.showModal();
  dialog.querySelector("[value=points]").focus();
  return new Promise((resolve) => dialog.addEventListener("close", () => resolve(dialog.returnValue), { once: true }));
}

/**
 * `take.points` or `take.outline` is given the last file to come that is within the limits. A table of vertices looks
 * like points, so while `awaitsOutline()` the viewer is asked which it is, unless the way that it came says so.
 */
export function createFileInput(app, data, { take, awaitsOutline, notify }) {
  const find = (selector) => app.querySelector(`.data ${selector}`);
  const [dialog, box] = [find(".pasting"), find("textarea")];
  const question = app.appendChild(find(".which")); // a file may be dropped while the side column is hidden
  let latest = null;

  const kindOf = async (file) => {
    const start = await file.slice(0, SNIFFED_BYTES).text().catch(() => "");
    const doubtful = awaitsOutline() || POLYGON.test(start);
    return doubtful ? askKind(question, phrase(data.words.which, file)) : "points";
  };
  const offer = async (files, said = "") => {
    const [file] = files;
    if (!file) return;
    latest = file;
    const kind = said || (await kindOf(file));
    if (!kind || latest !== file) return;
    const bytes = await checked(file, kind, data).catch((error) => notify(error.message));
    if (!bytes || latest !== file) return;
    take[kind]({ id: newId(), name: file.name, bytes });
    if (files.length > 1) notify(phrase(data.words.several, file));
  };
  const offerText = (text) => {
    if (!text.trim()) return;
    dialog.close();
    box.value = "";
    offer([new File([text], data.words.pasted)], POLYGON.test(text.slice(0, SNIFFED_BYTES)) ? "" : "points");
  };

  for (const part of app.querySelectorAll("[data-takes]")) {
    const picker = part.querySelector("[type=file]");
    part.querySelector("[data-action=choose]").onclick = () => picker.click();
    picker.onchange = () => {
      offer([...picker.files], part.dataset.takes);
      picker.value = ""; // so that the same file, once mended, can be chosen again
    };
  }

  find("[data-action=paste]").onclick = () => {
    dialog.showModal();
    box.focus();
  };
  find("[data-action=use]").onclick = () => (box.value.trim() ? offerText(box.value) : box.focus());
  document.addEventListener("paste", (event) => {
    const [target] = event.composedPath();
    const ours = app.matches(":focus-within") || !app.parentElement.matches(".embedded");
    const text = event.clipboardData.getData("text/plain");
    if (app.dataset.view !== "data" || !ours || target.matches?.("input[type=text]")) return;
    if (target === box && text.length < LONG_PASTE) return;
    event.preventDefault();
    // A spreadsheet offers its cells both as text and as a picture; a file manager offers a name beside the file.
    const files = [...event.clipboardData.files].filter(({ type }) => !type.startsWith("image/"));
    if (files.length) return void offer(files);
    if (target === box || text.trim().split("\n", FEW_LINES).length === FEW_LINES) return offerText(text);
    // A stray paste must not replace the viewer's file, so it is only shown.
    box.value = text;
    dialog.showModal();
  });

  const bringsFiles = (event) => event.dataTransfer.types.includes("Files");
  app.addEventListener("dragover", (event) => {
    if (!bringsFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    app.classList.add("dropping");
  });
  app.addEventListener("dragleave", () => app.classList.remove("dropping"));
  app.addEventListener("drop", (event) => {
    app.classList.remove("dropping");
    if (!bringsFiles(event)) return;
    event.preventDefault();
    event.stopPropagation();
    offer([...event.dataTransfer.files], event.target.closest("[data-takes]")?.dataset.takes);
  });
}
