// The three ways in for a file: dropped, chosen or pasted.
import { phrase } from "../dom.js";

const BY_MARK = { "255 254": "utf-16le", "254 255": "utf-16be" };
const FEW_LINES = 3;
const LONG_PASTE = 100_000; // letters; a text box takes seconds to lay out more

const grouped = (number) => number.toLocaleString("en");

/** The lines with something on them, where that surely is the number of rows. Python counts the other formats. */
function rowsOf(bytes) {
  const text = new TextDecoder(BY_MARK[`${bytes[0]} ${bytes[1]}`]).decode(bytes);
  if (/^\s*[[{]/.test(text) || text.slice(0, 400).includes("\0")) return 0;
  const filled = /\S[^\r\n]*/g;
  let rows = 0;
  while (filled.test(text)) rows++;
  return rows;
}

/** Promises the file's bytes, or rejects with what to tell the viewer. */
async function checked(file, { limits, words }) {
  const refusal = (why, most = 0) =>
    new Error(phrase(words[why], { name: file.name, size: grouped(file.size), most: grouped(most) }));
  if (file.size > limits.bytes) throw refusal("too_large", limits.bytes);
  const bytes = new Uint8Array(await file.arrayBuffer().catch(() => Promise.reject(refusal("unreadable"))));
  if (!bytes.length) throw refusal("empty");
  if (rowsOf(bytes) > limits.rows + limits.spareRows) throw refusal("too_long", limits.rows);
  return bytes;
}

/** `take` is given the last file to come that is within the limits. */
export function createFileInput(app, data, take, notify) {
  const find = (selector) => app.querySelector(`.data ${selector}`);
  const [picker, dialog, box] = [find("[type=file]"), find(".pasting"), find("textarea")];
  let latest = null;

  const offer = async (files) => {
    const [file] = files;
    if (!file) return;
    latest = file;
    const bytes = await checked(file, data).catch((error) => notify(error.message));
    if (!bytes || latest !== file) return;
    take({ id: crypto.getRandomValues(new Uint32Array(2)).join("-"), name: file.name, bytes });
    if (files.length > 1) notify(phrase(data.words.several, file));
  };
  const offerText = (text) => {
    if (!text.trim()) return;
    dialog.close();
    box.value = "";
    offer([new File([text], data.words.pasted)]);
  };

  find("[data-action=choose]").onclick = () => picker.click();
  picker.onchange = () => {
    offer([...picker.files]);
    picker.value = ""; // so that the same file, once mended, can be chosen again
  };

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
    offer([...event.dataTransfer.files]);
  });
}
