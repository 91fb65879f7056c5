import { make } from "../dom.js";

/** The list under the heading. Returns what shows `content.Caution`s there; `act` is given a button's changes. */
export function createCautions(gallery, recorded, act) {
  const list = make("ul", "cautions data-only");
  let shown = "";
  list.setAttribute("aria-live", "polite");
  gallery.querySelector(".heading").after(list);
  return (cautions) => {
    if (shown === JSON.stringify(cautions)) return; // a button must keep its focus through the stages of a fit
    shown = JSON.stringify(cautions);
    const items = cautions.map(({ text, label = "", changes = {} }) => {
      const item = make("li");
      item.append(make("p", "", text));
      if (label && !recorded) item.appendChild(make("button", "", label)).onclick = () => act(changes);
      return item;
    });
    list.replaceChildren(...items);
  };
}
