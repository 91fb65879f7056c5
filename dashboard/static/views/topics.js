import { make } from "../js/dom.js";

/** The buttons that choose among the parts of a view. */
export function createTopics(app, session, { views }) {
  let shown = null;
  session.on("settings", ({ view, topic }) => {
    for (const row of app.querySelectorAll(".topics")) {
      const topics = Object.entries(views[view].topics ?? {});
      const buttonFor = ([name, label]) =>
        Object.assign(make("button", "", label), { value: name, onclick: () => session.change({ topic: name }) });
      if (view !== shown) row.replaceChildren(...topics.map(buttonFor));
      row.hidden = !topics.length;
      for (const button of row.children) button.setAttribute("aria-pressed", String(button.value === topic));
    }
    shown = view;
  });
}
