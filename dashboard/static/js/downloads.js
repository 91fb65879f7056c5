import { make, phrase, setText } from "./dom.js";
import { queueText } from "../page/queue.js";
import { saveScene } from "../talks/save.js";
import { piecesOf, saveFile } from "../page/transfer.js";

/** The download dialog. A file is saved only once all of it has come. */
export function createDownloads(app, player, session, blueprint, ownsWindow) {
  const { words, tours } = blueprint;
  const dialog = app.querySelector("dialog.downloads");
  const find = (selector) => dialog.querySelector(selector);
  for (const [tour, { label }] of Object.entries(tours).sort(([, a], [, b]) => b.own - a.own)) {
    Object.assign(find(".lectures").appendChild(make("button", "", label)).dataset, {
      suffix: ".html",
      whole: "",
      tour,
    });
    const handout = find(".handouts").appendChild(make("button", "", label));
    handout.setAttribute("aria-label", `Handout: ${label}`);
    handout.onclick = () => window.open(`?tour=${tour}&print=1`, "_blank", app.room?.isSpeaker ? "" : "noopener");
  }
  find(".handouts").hidden = !ownsWindow;
  const buttons = [...dialog.querySelectorAll("[data-suffix]")];
  let [jobs, current] = [0, null];

  const report = (text, working) => {
    const { stepping } = session;
    setText(find(".outcome"), text);
    find(".working").hidden = !working;
    find("progress").removeAttribute("value");
    find(".needs-steps").hidden = stepping;
    for (const button of buttons) button.disabled = working || (!stepping && !button.matches("[data-whole]"));
  };
  app.querySelector("[data-action=download]").onclick = () => {
    if (!current) report("", false);
    const count = player.run?.count ?? 0;
    find("input").value = [...new Set([1, 4, 7].map((ninths) => Math.floor((ninths * count) / 9)))].join(", ");
    dialog.showModal();
  };
  for (const button of buttons) {
    button.onclick = () => {
      if (!session.online) return report(words.offline, false);
      const step = session.stepping ? String(player.step) : "";
      const steps = { current: step, strip: find("input").value }[button.dataset.steps] ?? "";
      report(words.download_working, true);
      current = { job: ++jobs, stopper: new AbortController() };
      const options = { tour: button.dataset.tour, pages: "pages" in button.dataset, theme: app.dataset.theme };
      session.send({ kind: "download", job: current.job, suffix: button.dataset.suffix, steps, ...options });
    };
  }
  find("[data-action=scene]").onclick = () => setText(find(".outcome"), saveScene(session, player.step, blueprint));
  const finish = (text, { failed = false } = {}) => {
    current.stopper.abort();
    if (session.online) session.send({ kind: "discard", job: current.job });
    current = null;
    report(text, false);
    if (failed && !dialog.open) session.emit("notices", [text]);
  };
  find("[data-action=cancel]").onclick = () => finish("");

  const onCurrent = (kind, listener) =>
    session.on(kind, (message) => message.job === current?.job && listener(message));
  const showProgress = (value, max) => max && Object.assign(find("progress"), { max, value });
  onCurrent("making", ({ done, total, ahead }) => {
    setText(find(".outcome"), queueText(words, ahead) || words.download_working);
    showProgress(done, total);
  });
  onCurrent("unmade", ({ problem }) => finish(problem, { failed: true }));
  onCurrent("made", async (made) => {
    const [mine, pieces] = [current, []];
    mine.overHttp = Boolean(made.address);
    report(phrase(words.download_fetching, made), true);
    let arrived = 0;
    try {
      for await (const piece of piecesOf(made, session, mine.stopper.signal)) {
        pieces.push(piece);
        showProgress((arrived += piece.length), made.size);
      }
    } catch {
      // Cancelled or cut off; the count below tells.
    }
    if (mine !== current) return;
    if (arrived !== made.size) return finish(words.download_cut, { failed: true });
    saveFile(made.name, pieces);
    finish(`${phrase(words.download_done, made)} ${made.remark}`.trim());
  });
  session.on("failed", ({ text }) => current && finish(text));
  session.on("offline", () => current && !current.overHttp && finish(words.offline, { failed: true }));
}
