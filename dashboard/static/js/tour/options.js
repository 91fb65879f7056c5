// The answers that a student chooses among. Python has made their HTML, and made it safe.
import { make } from "../dom.js";

/** Fill `host` with a scene's options. A wrong choice shows its reason, and the right one calls `onRight`. */
export function showOptions(host, options, words, onRight) {
  const items = options.map(([html, right, reason]) => {
    const [item, verdict] = [make("div", right ? "right" : "wrong"), make("p", "reason")];
    const button = Object.assign(make("button"), { innerHTML: html });
    verdict.append(make("b", "", right ? words.right : words.wrong), " ");
    verdict.insertAdjacentHTML("beforeend", reason);
    button.onclick = () => {
      for (const other of items) other.classList.toggle("picked", other === item);
      if (right) onRight();
    };
    item.append(button, verdict);
    return item;
  });
  host.replaceChildren(...items);
}
