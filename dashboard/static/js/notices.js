import { fillSlots, make } from "./dom.js";

const READING_MS = 2500;

/** Notices stay until dismissed, or until the viewer changes something after having had time to read them. */
export function createNotices(app, session) {
  const list = app.querySelector(".notices");
  const notify = (texts, { brief = false, topic = "" } = {}) => {
    for (const text of texts) {
      for (const old of [...list.children])
        if (old.firstChild.textContent === text || (topic && old.topic === topic)) old.remove();
      const [notice, close] = [make("div", "notice"), make("button", "quiet", "×")];
      close.setAttribute("aria-label", "Dismiss");
      close.onclick = () => notice.remove();
      notice.append(make("p", "", text), close);
      list.append(Object.assign(notice, { since: performance.now(), topic }));
      if (brief) setTimeout(() => notice.remove(), READING_MS);
    }
  };
  session.on("notices", notify);
  session.on("retyped", () => list.replaceChildren());
  session.on("failed", ({ text }) => notify([text]));
  session.on("change", () => {
    for (const notice of [...list.children]) if (performance.now() - notice.since > READING_MS) notice.remove();
  });
  const banner = app.querySelector(".offline");
  session.on("offline", (why) => {
    fillSlots(banner, {}, why);
    banner.hidden = false;
  });
  session.on("online", () => (banner.hidden = true));
  return notify;
}
