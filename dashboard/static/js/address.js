import { make } from "./dom.js";

const WHILE_MOVING_MS = 350; // Safari refuses more than 100 address changes in 30 seconds

/** Keep the address equal to the state, and copy it. In a notebook there is only the query to copy. */
export function createAddress(app, player, session, { served, words, notify }) {
  // It follows what has been painted, so that it never runs ahead of the picture.
  let painted = "";
  const query = () => painted || session.queryAt(session.step);

  // The tab's history keeps what must outlast a reload but is no part of the picture.
  if (served) session.setAside = history.state?.setAside ?? "";

  let [timer, written] = [0, []];
  const write = () => {
    const { content } = session;
    const paints = content?.view === "sampler" && !app.matches(".words-only");
    if (!content || (paints && player.shown?.run !== content)) return;
    painted = session.queryAt(paints && !content.whole ? player.shown.step : session.step);
    if (!served || !session.settings || session.settings.print || timer || location.search === query()) return;
    written = written.filter((time) => performance.now() - time < 30_000);
    const now = () => {
      timer = 0;
      written.push(performance.now());
      try {
        history.replaceState({ setAside: session.setAside }, "", query());
      } catch {
        // A sandboxed frame may not change its address.
      }
    };
    if (written.length < 10 && !player.playing) now();
    else timer = setTimeout(now, WHILE_MOVING_MS);
  };
  session.on("settings", () => queueMicrotask(write));
  session.on("noted", () => queueMicrotask(write));
  session.on("content", write);
  player.on("shown", write);

  app.querySelector("[data-action=copy]").onclick = async () => {
    const link = served ? new URL(query(), location.href).href : query();
    const remarks = [];
    session.emit("linking", remarks); // a view adds what the link cannot hold
    notify(remarks);
    try {
      await navigator.clipboard.writeText(link);
    } catch {
      // A page shared over plain HTTP has no clipboard API.
      const box = app.appendChild(Object.assign(make("input"), { value: link }));
      box.select();
      const copied = document.execCommand("copy");
      box.remove();
      if (!copied) return notify([link]);
    }
    notify([words.copied], { brief: true });
  };
  return query;
}
