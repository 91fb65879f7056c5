// The page's half of the speaker's window: the notes, and what the next press will show.
import { make, phrase } from "../../js/dom.js";
import { settingsAt } from "../position.js";
import { hear, tell } from "./messages.js";

const SILENT_MS = 2000; // a window that was reloaded after this page was has lost its address, and is filled again

/** The part of the text of `scene` that its pause `number` brings, as HTML. */
function afterPause(scene, number) {
  const text = Object.assign(make("div"), { innerHTML: scene.html.text });
  const within = (part) => Number(part.dataset.pause) === number;
  for (const part of text.querySelectorAll("[data-pause]")) if (Number(part.dataset.pause) > number) part.remove();
  const parts = [...text.querySelectorAll("[data-pause]")].filter(
    (part) => within(part) && !within(part.parentElement),
  );
  return parts.map((part) => part.outerHTML).join("");
}

/** What takes `from` to `to`: a key of the words, a number for them, and the HTML that will show. */
function changeOf(scenes, from, to) {
  if (!to) return ["end"];
  const scene = scenes[to.scene - 1];
  const { title, question, answer = "" } = scene.html;
  if (to.scene !== from.scene) return ["scene", to.scene, `<h2>${title}</h2>`];
  const { stage, pause } = settingsAt(to.stage);
  const right = scene.options.filter(([, isRight]) => isRight).map(([html, , why]) => `<p><b>${html}</b> ${why}</p>`);
  if (to.stage === from.stage) {
    const part = ["page", "tally", "idle", "veiled", "point"].find((name) => to[name] !== from[name]);
    return [part ?? (from.proposes ? "proposal" : scene.counter), to.at];
  }
  if (stage === "text") return ["text", 0, afterPause(scene, pause)];
  return stage === "question" ? [stage, 0, question] : [question ? stage : "example", 0, right.join("") + answer];
}

/** As `changeOf`, while the list of scenes is open in `dialog`. */
function listed(dialog, app) {
  const buttons = [...dialog.querySelectorAll("li button")];
  const chosen = buttons.indexOf(app.getRootNode().activeElement);
  const items = buttons.map(
    ({ lastChild }, at) => `<li${at === chosen ? ' class="chosen"' : ""}>${lastChild.innerHTML}</li>`,
  );
  return ["list", dialog.querySelector("output").textContent || chosen + 1, `<ol>${items.join("")}</ol>`];
}

/** Returns the action that opens the window. `ahead()` gives the position, and where the next press takes it. */
export function createSpeakerWindow(app, session, blueprint, { ahead, keepPresenting, room, summary, offers }) {
  const { tours, html, styles, speakerScript, speakerWords: words } = blueprint;
  let [other, tourSent, heard] = [null, null, 0];

  const described = () => {
    const { tour, scene, blank } = session.settings;
    const open = scene && tours[tour];
    const { scenes, own, glyphs, images } = open || { scenes: [], own: false, glyphs: "", images: null };
    const all = blueprint.notes ?? room?.notes;
    const notes = (own && all?.[scene - 1]) || [];
    const list = app.querySelector("dialog.scenes[open]");
    const next = list ? listed(list, app) : scene ? changeOf(scenes, ...ahead()) : ["no_tour"];
    const [kind, number, preview = ""] = blank ? ["blank"] : next;
    const withheld = kind === "answer" && room?.withholds(tour, scene) && !room.isSpeaker;
    const lacking = blueprint.served ? words.no_key : words.not_held;
    const state = {
      theme: app.dataset.theme,
      place: scene ? phrase(words.place, { scene, count: scenes.length }) : "",
      title: scenes[scene - 1]?.html.title ?? "",
      notes,
      remark: own && !all ? lacking : notes.length || !scene ? "" : words.no_notes,
      coming: phrase(words.next[kind], { number }),
      preview: withheld ? "" : preview,
      audience: summary?.() ?? "",
      offers: offers?.() ?? [],
      offline: Boolean(blueprint.served) && !session.online,
      ...(open !== tourSent && { glyphs, images }),
    };
    tourSent = open;
    return state;
  };
  const update = () => other && !(session.changing && session.online) && tell(other, described());
  for (const name of ["settings", "noted", "content", "talk", "speaker", "room", "offline", "online"])
    session.on(name, () => queueMicrotask(update));
  app.player.on("move", () => queueMicrotask(update));
  hear((message, source) => {
    heard = Date.now();
    if (source !== other || message.fresh) [other, tourSent] = [source, null];
    const pressed = message.key && new KeyboardEvent("keydown", { ...message, bubbles: true, composed: true });
    if (pressed) (app.querySelector("dialog[open]") ?? app).dispatchEvent(pressed);
    if (message.teach) room?.teach(message.teach);
    update();
  });

  return () => {
    if (other && !other.closed && Date.now() - heard < SILENT_MS) return other.focus();
    const { documentElement: root } = new DOMParser().parseFromString(html.speaker, "text/html");
    [root.querySelector("style").textContent, root.querySelector("script").textContent] = [styles, speakerScript];
    const page = new Blob([`<!DOCTYPE html>${root.outerHTML}`], { type: "text/html" });
    keepPresenting();
    const opened = window.open(URL.createObjectURL(page), "ginibre-speaker", "popup,width=900,height=620");
    return opened || session.emit("notices", [words.blocked]);
  };
}
