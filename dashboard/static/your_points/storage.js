// Keep the viewer's file and choices for this browser tab alone, through a reload.
//
// Session storage belongs to one tab, but holds only a few megabytes. A file too large for it goes into IndexedDB,
// which all tabs share and which outlives them, and so is encrypted with a key that only this tab has.
import { bytesOf } from "../js/codec.js";

const MOST_TEXT_BYTES = 3_600_000;
const SEALED_MS = 24 * 3600 * 1000; // then its tab is taken to be closed
const [CHOICES, FILE] = ["choices", "file"].map((name) => `ginibre-${name} ${location.pathname}`);
const DATABASE = "ginibre-files";

export function base64Of(bytes) {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

const through = async (bytes, stream) =>
  new Uint8Array(await new Response(new Blob([bytes]).stream().pipeThrough(stream)).arrayBuffer());

/** A sandboxed frame has no storage, and a full one refuses more. Then it gives null. */
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

const stored = (name) => attempt(() => JSON.parse(sessionStorage.getItem(name)));
const store = (name, value) => attempt(() => sessionStorage.setItem(name, JSON.stringify(value)) ?? true);

/** Promises the result of one request to the store of sealed files, once it is committed. */
function inDatabase(request) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction("files", "readwrite");
      const files = transaction.objectStore("files");
      files.delete(IDBKeyRange.upperBound(Date.now() - SEALED_MS));
      const made = request(files);
      transaction.oncomplete = () => resolve(made.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  });
}

async function cipher(direction, secret, bytes) {
  const key = await crypto.subtle.importKey("raw", secret.subarray(0, 32), "AES-GCM", false, [direction]);
  return crypto.subtle[direction]({ name: "AES-GCM", iv: secret.subarray(32) }, key, bytes);
}

const unseal = (slot) => inDatabase((files) => files.delete(slot)).catch(() => {});

let latest = null; // the file being kept; an earlier one that finishes late must not be

export const keptChoices = () => stored(CHOICES);

/** Returns false if they will not survive a reload. Earlier ones then must not either. */
export function keepChoices(choices) {
  attempt(() => sessionStorage.removeItem(CHOICES));
  return Boolean(store(CHOICES, choices));
}

export function forgetFile() {
  const slot = stored(FILE)?.slot;
  latest = null;
  attempt(() => sessionStorage.removeItem(FILE));
  if (slot) unseal(slot);
}

/** Promises false if the file will not survive a reload. */
export async function keepFile(file) {
  const { id, name, bytes } = file;
  forgetFile();
  latest = file;
  try {
    const packed = await through(bytes, new CompressionStream("gzip"));
    if (latest !== file) return true;
    if (packed.length <= MOST_TEXT_BYTES && store(FILE, { id, name, text: base64Of(packed) })) return true;
    const [secret, slot] = [crypto.getRandomValues(new Uint8Array(44)), Date.now() + Math.random()];
    const sealed = await cipher("encrypt", secret, packed);
    await inDatabase((files) => files.put(sealed, slot));
    if (latest === file && store(FILE, { id, name, slot, secret: base64Of(secret) })) return true;
    unseal(slot);
  } catch {
    // No room, or a page on plain HTTP, which cannot encrypt.
  }
  return latest !== file;
}

export async function keptFile() {
  try {
    const { id, name, text, slot, secret } = stored(FILE);
    const packed = slot
      ? await cipher("decrypt", bytesOf(secret), await inDatabase((files) => files.get(slot)))
      : bytesOf(text);
    return { id, name, bytes: await through(packed, new DecompressionStream("gzip")) };
  } catch {
    return null;
  }
}
