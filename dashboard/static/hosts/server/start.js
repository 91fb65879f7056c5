// The entry point of the served page.
import { Connection } from "./connection.js";
import { mount } from "../host.js";
import { missingInternals } from "../internals.js";
import { startExplorer } from "../../page/shell.js";

async function startPage() {
  const blueprint = { ...window.ginibreBlueprint, served: true };
  const connection = new Connection();
  const start = JSON.parse(document.getElementById("start").textContent);
  const { el } = await connection.open(start, window.ginibreLoading);
  window.ginibreLoading("loading");
  const app = await mount(el, blueprint, "shell");
  const session = await startExplorer(app, connection, blueprint, { ownsWindow: true });
  connection.query = () => session.queryAt(session.step);
  addEventListener("pagehide", (event) => event.persisted || !session.online || session.send({ kind: "bye" }));
  window.ginibreLoading(null);
}

window.ginibreMissingInternals = missingInternals;
if (document.body.dataset.loading !== "lacking") startPage();
