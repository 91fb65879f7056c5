import { make } from "./dom.js";

const WHILE_MOVING_MS = 350; // Safari refuses more than 100 address changes in 30 seconds

/** Keep the address equal to the state, and copy it. In a notebook there is only the query to copy. */
export function createAddress(app, player, session, { served, words, notify }) {
  const query = () => {
    const pairs = session.query.map(([name, value]) => [name, name === "step" ? player.step : value]);
    return `?${new URLSearchParams(pairs)}`.replaceAll("%3A", ":").replaceAll("%2C", ",");
  };

  let [timer, written] = [0, []];
  const write = () => {
    if (!served || !session.settings || timer || location.search === query()) return;
    written = written.filter((time) => performance.now() - time < 30_000);
    const now = () => {
      timer = 0;
      written.push(performance.now());
      history.replaceState(null, "", query());
    };
    if (written.length < 10 && !player.playing) now();
    else timer = setTimeout(now, WHILE_MOVING_MS);
  };
  session.on("settings", write);
  player.on("move", write);

  app.querySelector("[data-action=copy]").onclick = async () => {
    const link = served ? location.origin + location.pathname + query() : query();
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
}
