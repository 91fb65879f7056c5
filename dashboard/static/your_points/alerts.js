import { make } from "../js/dom.js";

/** The list under the heading. Returns what shows `content.Alert`s there; `act` is given a button's changes. */
export function createAlerts(gallery, recorded, act) {
  const list = make("ul", "alerts data-only");
  let shown = "";
  list.setAttribute("aria-live", "polite");
  gallery.querySelector(".heading").after(list);
  return (alerts) => {
    if (shown === JSON.stringify(alerts)) return; // a button must keep its focus through the stages of a fit
    shown = JSON.stringify(alerts);
    const items = alerts.map(({ text, label = "", changes = {} }) => {
      const item = make("li");
      item.append(make("p", "", text));
      if (label && !recorded) item.appendChild(make("button", "", label)).onclick = () => act(changes);
      return item;
    });
    list.replaceChildren(...items);
  };
}
