import { make } from "../dom.js";

export function createData(app, session, _gallery, { data }) {
  for (const [example, name] of Object.entries(data.examples)) {
    app.querySelector(".data .sources").appendChild(make("button", "", name)).onclick = () => session.change({ example });
  }
}
