// What the explorer and the step player share: a player that follows a session.
import { createAppearance } from "./appearance.js";
import { phrase, setText } from "./dom.js";
import { createNotices } from "./notices.js";
import { Session } from "./session.js";
import { createStage } from "./stage.js";

export async function createFollowingPlayer(app, channel, blueprint) {
  const session = (app.session = new Session(channel, blueprint.looks));
  const appearance = createAppearance(app, (changes) => session.change(changes));
  appearance.apply(blueprint.looks);
  const player = (app.player = await createStage(app, blueprint));
  session.on("settings", (settings) => {
    appearance.apply(settings);
    player.configure({ scale: settings.scale });
  });
  followContent(app, player, session);
  showProgress(app.querySelector(".busy"), session, blueprint);
  return { session, player, appearance, notify: createNotices(app, session) };
}

function followContent(app, player, session) {
  player.on("move", () => session.moved(player.step));
  session.on("jump", (step) => {
    player.hold();
    player.goTo(step);
  });
  session.on("content", (content) => {
    app.classList.toggle("waiting", !content);
    if (content?.view !== "sampler") return player.hold();
    player.load(content, (layer, index, ahead) => session.ask(content, "frame", { layer, index, ahead }));
  });
  session.on("offline", () => {
    player.offline = true;
    if (!player.playing) player.stayWithPicture();
  });
  session.on("online", () => (player.offline = false));
}

function showProgress(busy, session, { words }) {
  session.on("progress", ({ done, total }) => {
    busy.hidden = false;
    setText(busy.querySelector("span"), total ? phrase(words.progress, { done, total }) : words.waiting);
    if (total) Object.assign(busy.querySelector("progress"), { max: total, value: done });
    else busy.querySelector("progress").removeAttribute("value");
  });
  for (const end of ["content", "failed", "offline"]) session.on(end, () => (busy.hidden = true));
}
