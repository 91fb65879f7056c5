// What the explorer and the step player share: a player that follows a session.
import { createAppearance } from "../js/appearance.js";
import { phrase, setText } from "../js/dom.js";
import { createNotices } from "../js/notices.js";
import { queueText } from "../page/queue.js";
import { Session } from "../js/session.js";
import { showRescaling } from "./rescaling.js";
import { sharpenOnZoom } from "./sharpen.js";
import { createStage } from "../js/stage.js";
import { followZoom } from "./zoom.js";

export async function createFollowingPlayer(app, channel, blueprint) {
  const session = (app.session = new Session(channel, blueprint));
  const appearance = createAppearance(app, (changes) => session.change(changes));
  appearance.apply(blueprint.looks);
  const player = (app.player = await createStage(app, blueprint));
  session.on("settings", (settings) => {
    appearance.apply(settings);
    player.configure({ scale: settings.scale, toTry: settings.tried });
  });
  showRescaling(player, session);
  followContent(app, player, session);
  followRings(app, player, session, blueprint);
  followZoom(player.plane, session);
  sharpenOnZoom(player, session, blueprint);
  showProgress(app, session, blueprint);
  return { session, player, appearance, notify: createNotices(app, session) };
}

function followContent(app, player, session) {
  player.on("move", () => {
    session.moved(player.step);
    session.note({ tried: player.toTry });
  });
  session.on("jump", (step) => {
    player.hold();
    player.goTo(step, player.toTry);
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

/** A large sample shows its rings as they are drawn. */
function followRings(app, player, session, { words }) {
  let [x, y] = [[], []];
  session.on("content", () => app.classList.remove("growing"));
  session.on("edition", () => ([x, y] = [[], []]));
  session.on("progress", ({ done, total, ring }) => {
    if (!ring) return;
    // Rings drawn while a change was on its way were not passed on, and the picture would have a gap.
    const before = done - ring.x.length;
    if (x.length < before) return;
    [x, y] = [x.slice(0, before).concat(ring.x), y.slice(0, before).concat(ring.y)];
    app.classList.add("growing");
    const marks = x.map(() => "point");
    player.load({
      whole: true,
      count: done,
      total,
      x,
      y,
      marks,
      plane: ring.plane,
      captions: { [done]: words.rings },
      title: words.rings,
    });
  });
}

function showProgress(app, session, { words }) {
  const [busy, queued] = [app.querySelector(".busy"), app.querySelector(".queued")];
  session.on("progress", ({ done, total, ring, ahead }) => {
    // A wait between two batches must not cover the charts.
    const aside = Boolean(ahead && session.content);
    [busy.hidden, queued.hidden] = [Boolean(ring) || aside, !aside];
    const doing = total ? phrase(words.progress, { done, total }) : words.waiting;
    setText(aside ? queued : busy.querySelector("span"), queueText(words, ahead) || doing);
    if (total) Object.assign(busy.querySelector("progress"), { max: total, value: done });
    else busy.querySelector("progress").removeAttribute("value");
  });
  for (const end of ["content", "failed", "offline"]) session.on(end, () => (busy.hidden = queued.hidden = true));
}
