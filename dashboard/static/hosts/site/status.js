import { fillSlots, make, phrase } from "../../js/dom.js";

const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

/** Show in `notice` how far Python has come, or why it cannot start. */
export function followStatus(notice, channel, words) {
  const bar = notice.querySelector("progress");
  channel.on("status", ({ name, done, total, detail }) => {
    const doing = total ? phrase(words.fetching, { done: megabytes(done), total: megabytes(total) }) : words.starting;
    notice.hidden = !name;
    fillSlots(notice, { doing, detail }, name);
    if (total) Object.assign(bar, { max: total, value: done });
    else bar.removeAttribute("value");
  });
  notice.querySelector("[data-action=retry]").onclick = () => channel.start();
  notice.querySelector("[data-action=hide]").onclick = () => (notice.hidden = true);
}

/** Mark what cannot show until Python has started, and take back each notice that has stopped being true. */
export function markWhileEarly(app, awaiting, channel, words) {
  app.querySelector("main").append(awaiting);
  for (const panel of app.querySelectorAll("[data-panel]:not([data-panel=place])"))
    panel.append(make("p", "note awaited", awaiting.textContent));
  const takeBack = (...texts) => {
    for (const notice of app.querySelectorAll(".notices .notice"))
      if (texts.includes(notice.firstChild.textContent)) notice.remove();
  };
  app.classList.toggle("early", channel.early);
  channel.on("back", () => app.classList.remove("early"));
  channel.on("dropped", () => takeBack(words.held));
  channel.on("status", ({ name }) => {
    if (name !== "working") takeBack(words.held, ...(name ? [words.stopped, words.stopped_memory] : []));
  });
  // The link would be that of the picture which has faded.
  const refuseCopy = (event) => {
    if (!(channel.early && app.session.changing && event.target.closest("[data-action=copy]"))) return;
    event.stopPropagation();
    app.session.emit("notices", [words.no_link]);
  };
  app.addEventListener("click", refuseCopy, true);
  // A QR code that came late would cover whatever the viewer had gone on to.
  for (const name of ["keydown", "pointerdown"]) addEventListener(name, () => channel.drop(["share"]), true);
}
