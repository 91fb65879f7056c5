// The entry point of the site.
import { assemble } from "../../js/dom.js";
import { mount } from "../host.js";
import { startExplorer } from "../../page/shell.js";
import { SiteChannel } from "./channel.js";
import { offerInstalled } from "./installed.js";
import { followStatus, markWhileEarly } from "./status.js";

async function startSite() {
  const data = window.ginibreSite;
  const blueprint = { ...data.blueprint, handout: location.origin + location.pathname };
  const link = new URLSearchParams(location.search);
  const hasPython = location.protocol !== "file:" && "WebAssembly" in window; // or else only the opening sample shows
  if (hasPython && blueprint.tours.talk && [...link.keys()].every((name) => blueprint.survivors.includes(name))) {
    link.set("scene", "1");
    history.replaceState(history.state, "", `?${link}`);
  }
  const [channel, parts] = [new SiteChannel(data), assemble(blueprint.html, "site-parts")];
  const status = document.getElementById("loading").appendChild(parts.querySelector(".python"));
  followStatus(status, channel, blueprint.siteWords);
  const mounting = mount(document.body, blueprint, "shell");
  channel.open();
  const app = await mounting;
  const session = await startExplorer(app, channel, blueprint, { ownsWindow: true });
  channel.query = () => session.queryAt(session.step);
  channel.on("notice", (text) => session.emit("notices", [text]));
  channel.on("stepped", (by) => session.changing || app.player.goTo(app.player.step + by));
  markWhileEarly(app, parts.querySelector(".awaiting"), channel, blueprint.siteWords);
  offerInstalled(app, parts, data);
  app.querySelector(".messages").append(status);
  window.ginibreLoading(null);
  if (await isOutdated()) session.emit("notices", [blueprint.siteWords.rebuilt]);
}

/** Whether the host has another build. Without special headers, a browser may show a stored page for days. */
async function isOutdated() {
  if (location.protocol === "file:") return false;
  const page = await fetch(location.pathname, { cache: "no-cache" }).then((reply) => reply.text(), () => "");
  const scripts = [...document.querySelectorAll("script[src^=ginibre-]")].map((script) => script.getAttribute("src"));
  return page.includes('src="ginibre-') && !scripts.every((address) => page.includes(address));
}

if (document.body.dataset.loading === "loading") startSite();
