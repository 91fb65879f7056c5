// Runs first: take the speaker's key out of the address, and keep it for this tab alone.
(function () {
  const STORED = "ginibre-speaker-key";
  const [query, fragment] = [location.search, location.hash].map((part) => new URLSearchParams(part.slice(1)));
  let key = query.get("speaker") || fragment.get("speaker");
  const isNew = query.has("speaker") || fragment.has("speaker");
  query.delete("speaker");
  if (isNew) history.replaceState(history.state, "", location.pathname + (String(query) && `?${query}`));
  try {
    if (key) sessionStorage.setItem(STORED, key);
    key = sessionStorage.getItem(STORED);
  } catch {
    // With storage turned off, the key lasts until a reload.
  }
  window.ginibreSpeakerKey = key || "";
  // A full room still has spare seats, and the speaker gets one.
  if (key && document.body.dataset.loading === "full" && !query.has("resume")) location.replace(`?${query}&resume`);
})();
