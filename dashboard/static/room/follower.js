// Keeps this page at the speaker's position, until its viewer touches a control.
import { setText } from "../js/dom.js";
import { written } from "../hosts/recorded/settings.js";

const DRAGGED = ["zoom", "moment"]; // a viewer changes these with no "change"

/** Returns `agrees(names)`, which says whether those settings, or by default the sample's, are the speaker's. */
export function createFollower(app, session, player, room, { looks, survivors, words }) {
  const bar = app.querySelector(".room");
  let [wandering, applying, applied, told] = [false, false, null, false];
  const led = () => (room.state.leads || session.settings?.print ? null : room.state.position);
  const differing = (a, b) => Object.keys(a).filter((name) => written(a[name]) !== written(b[name]));
  const needsPython = (name) => name !== "step" && !(name in looks);

  const apply = () => {
    const position = led();
    if (!position || wandering || position === applied || session.changing || !session.online) return;
    // Against the last position, and not the settings, in case Python has corrected one of them.
    const names = differing(position, applied ?? { ...session.settings, step: session.step });
    [applying, applied] = [true, position];
    if (names.includes("scene")) scrollTo(0, 0);
    if (names.some(needsPython)) {
      session.follow(Object.fromEntries(Object.entries(position).map(([name, value]) => [name, written(value)])));
    } else if (names.length) {
      player.pause();
      if (names.includes("step")) player.goTo(position.step, position.tried);
      const changed = differing(position, session.settings).filter((name) => name in looks);
      if (changed.length) session.follow(Object.fromEntries(changed.map((name) => [name, position[name]])));
    }
    applying = false;
  };
  const show = () => {
    const { position, away, voting, guessing } = room.state;
    const asked = voting?.open || guessing?.open;
    const plain = position?.view === "data" && !position.data ? "following_data" : "following";
    const absent = room.isSpeaker ? "away_yourself" : "away";
    const follows = session.online ? (away ? absent : plain) : "offline";
    const situation = wandering ? `wandering${away ? "_away" : asked ? "_asked" : ""}` : follows;
    bar.hidden = !led();
    bar.querySelector("button").hidden = !wandering;
    setText(bar.querySelector("p"), words.room[situation]);
    player.following = app.classList.toggle("following", Boolean(led()) && !wandering);
    player.configure({ mirrorsProjector: player.following && room.state.presenting });
    const role = room.state.leads ? "leader" : player.following ? "follower" : "";
    if (role !== session.role) session.emit("role", (session.role = role));
    if (session.online && told !== player.following)
      session.send({ kind: "follow", following: (told = player.following) });
  };
  const update = () => {
    if (!led()) [wandering, applied] = [false, null];
    show();
    apply();
  };
  const wander = () => {
    if (!led() || applying) return;
    [wandering, applied] = [true, null];
    show();
  };

  room.on("state", update);
  session.on("offline", show);
  session.on("settings", () => queueMicrotask(apply));
  session.on("online", (anew) => {
    if (anew) [applied, told] = [null, false];
    update();
  });
  session.on(
    "change",
    (changes) => (changes && Object.keys(changes).every((name) => survivors.includes(name))) || wander(),
  );
  session.on(
    "noted",
    (settings) => applied && !session.changing && DRAGGED.some((name) => settings[name] !== applied[name]) && wander(),
  );
  session.on("choosing", wander);
  player.on("command", wander);
  app.querySelector(".tally").addEventListener("click", ({ target }) => target.closest("button") && wander());
  bar.querySelector("button").onclick = () => {
    wandering = false;
    session.follow({ pick: 0, guessed: null });
    session.emit("content", null); // which stops whatever is playing
    if (session.content) session.emit("content", session.content);
    update();
  };

  return (names = null) => {
    const { position } = room.state;
    const counts = (name) => (names ? names.includes(name) : needsPython(name));
    return Boolean(position) && !differing(position, session.settings).some(counts);
  };
}
