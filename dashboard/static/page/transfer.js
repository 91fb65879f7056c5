import { bytesOf } from "../js/codec.js";
import { make } from "../js/dom.js";

const KEPT_MS = 60_000; // a browser reads the file some time after the click

/** @param {BlobPart[]} parts */
export function saveFile(name, parts) {
  const address = URL.createObjectURL(new Blob(parts));
  Object.assign(make("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), KEPT_MS);
}

/** The pieces of a file that Python has made. None is asked for until the one before it has been taken. */
export async function* piecesOf({ job, address, size }, session, signal) {
  if (address) {
    const response = await fetch(address, { signal });
    if (!response.ok) return;
    const reader = response.body.getReader();
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
    return;
  }
  for (let arrived = 0; arrived < size && !signal.aborted;) {
    session.send({ kind: "more", job });
    const piece = bytesOf((await session.next("piece", (message) => message.job === job)).base64);
    arrived += piece.length;
    yield piece;
  }
}
