import { bytesOf } from "./codec.js";
import { make, phrase, setText } from "./dom.js";

/** The download dialog. Files come from the server in pieces. */
export function createDownloads(app, player, session, { words }) {
  const dialog = app.querySelector("dialog.downloads");
  const find = (selector) => dialog.querySelector(selector);
  const buttons = [...dialog.querySelectorAll("[data-suffix]")];
  let pieces = null;

  const report = (text, working) => {
    const { stepping } = session;
    pieces = working ? [] : null;
    setText(find(".outcome"), text);
    find(".working").hidden = !working;
    find("progress").removeAttribute("value");
    find(".needs-steps").hidden = stepping;
    for (const button of buttons) button.disabled = working || (!stepping && !button.matches("[data-whole]"));
  };
  app.querySelector("[data-action=download]").onclick = () => {
    if (!pieces) report("", false);
    const count = player.run?.count ?? 0;
    find("input").value = [...new Set([1, 4, 7].map((ninths) => Math.floor((ninths * count) / 9)))].join(", ");
    dialog.showModal();
  };
  for (const button of buttons) {
    button.onclick = () => {
      if (!session.online) return report(words.offline, false);
      const current = session.stepping ? String(player.step) : "";
      const steps = { current, strip: find("input").value }[button.dataset.steps] ?? "";
      report(words.download_working, true);
      session.send({ to: "downloads", kind: "make", suffix: button.dataset.suffix, steps });
    };
  }
  find("[data-action=cancel]").onclick = () => {
    session.send({ to: "downloads", kind: "cancel" });
    report("", false);
  };

  session.on("download", ({ done, total, chunk, name, problem }) => {
    if (!pieces) return;
    if (total) Object.assign(find("progress"), { max: total, value: done });
    if (chunk) pieces.push(bytesOf(chunk));
    if (problem) {
      report(problem, false);
      if (!dialog.open) session.emit("notices", [problem]);
    }
    if (name) {
      const address = URL.createObjectURL(new Blob(pieces));
      Object.assign(make("a"), { href: address, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(address), 60_000);
      report(phrase(words.download_done, { name }), false);
    }
  });
  session.on("failed", ({ text }) => pieces && report(text, false));
  session.on("offline", () => pieces && report(words.offline, false));
}
