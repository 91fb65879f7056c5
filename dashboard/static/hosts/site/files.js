/** Promises the file at `address`, or rejects with that address as the cause. `count` hears how much has come. */
async function fetched({ address, size }, count) {
  // The address names the content, so a kept copy needs no check. But the browser may have kept a failure.
  for (const cache of /** @type {RequestCache[]} */ (["force-cache", "reload"])) {
    const pieces = [];
    let arrived = 0;
    try {
      const reader = (await fetch(address, { cache })).body.getReader();
      for (let read = await reader.read(); !read.done; read = await reader.read()) {
        pieces.push(read.value);
        count(Math.min((arrived += read.value.length), size));
      }
    } catch {
      // The size tells.
    }
    if (arrived === size) return new Blob(pieces);
    count(0);
  }
  throw new Error("a file is missing", { cause: address });
}

/** Promises the worker's `files` by name, still packed. `report` hears how many bytes of how many have come. */
export async function fetchFiles(files, report) {
  const total = files.reduce((sum, { size }) => sum + size, 0);
  const blobs = {};
  let done = 0;
  // One at a time, or a slow link would have no connection left for a reload.
  for (const file of files) {
    blobs[file.name] = await fetched(file, (bytes) => report(done + bytes, total));
    done += file.size;
  }
  return blobs;
}
