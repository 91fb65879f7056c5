import { make, phrase, setText } from "./dom.js";

/** Points placed by hand: by a click at any time, or by coordinates in the panel. Returns undo. */
export function createPlacing(app, player, session, { words, recorded }) {
  const form = app.querySelector("form.place");
  const banner = app.querySelector(".conditional");
  let settled = null; // while a point is on its way to the settings
  const place = (x, y) => {
    if (!session.content || player.run.whole) return;
    player.pause();
    player.plane.pointer = null; // the readout would cover the new hole
    session.emit("change");
    session.tell("place", { step: player.shown.step, x, y });
    if (session.online) settled = session.next("settings", () => !session.early).then(() => (settled = null));
  };

  const edits = () => session.settings.placed.length + session.settings.moved.length;
  let beforeClick = Infinity;
  player.plane.on("unclick", async () => {
    const before = beforeClick;
    beforeClick = Infinity;
    await settled;
    if (edits() > before) undo();
  });
  // A click belongs to the state that was clicked, so it goes before whatever the viewer does next.
  addEventListener("keydown", () => player.plane.passClickOn(), true);
  const pressElsewhere = ({ target }) => player.plane.canvas.contains(target) || player.plane.passClickOn();
  app.addEventListener("pointerdown", pressElsewhere, true);

  // While a panel reads the heatmap, a click only chooses a spot for it.
  const choosesSpot = () => ["determinant", "symbols"].includes(session.settings.panel);
  player.plane.on("click", (clicked) => {
    if (!player.shown) return;
    beforeClick = session.content ? edits() : Infinity;
    const { x, y } = player.snapped(clicked);
    if (recorded && !choosesSpot()) session.emit("notices", [words.needs_live]);
    else if (player.shown.hidden) player.emit("guess", { x, y });
    else if (choosesSpot() || session.settings.guess) player.emit("spot", { x, y });
    else place(x, y);
  });

  const aim = () => {
    const [x, y] = [form.x, form.y].map((box) => Number(box.value.replace(",", ".").replace("−", "-")));
    const aiming = form.matches(":focus-within") && Number.isFinite(x + y);
    player.configure({ aim: aiming ? { x, y } : null });
  };
  for (const name of ["input", "focusin", "focusout"]) form.addEventListener(name, aim);
  form.onsubmit = (event) => {
    event.preventDefault();
    if (player.shown.hidden && player.aim) player.emit("guess", player.aim);
    else place(form.x.value, form.y.value);
  };

  const undo = () => {
    const { placed, moved, view } = session.settings;
    if (view !== "sampler") return false;
    // The action to take back may not have come back from Python yet.
    if (settled) return void settled.then(undo);
    if (session.changing) return void session.next("settings", () => !session.changing).then(undo);
    if (!placed.length && !moved.length) return false;
    if (moved.length) return session.change({ moved: moved.slice(0, -1).join(), step: parseInt(moved.at(-1)) });
    session.change({
      placed: placed
        .slice(0, -1)
        .map((point) => point.join(":"))
        .join(),
      step: placed.at(-1)[0],
    });
  };
  // On a phone the banner is far below, so there the button lies on the picture.
  const near = player.plane.canvas.parentElement.appendChild(make("button", "undo", banner.lastChild.textContent));
  near.hidden = true;
  near.onclick = banner.querySelector("button").onclick = undo;
  session.on("settings", ({ placed, moved }) => {
    near.hidden = banner.hidden = !placed.length && !moved.length;
    setText(
      banner.querySelector("span"),
      moved.length
        ? words.moved
        : phrase(placed.length > 1 ? words.hand_many : words.hand_one, { count: placed.length }),
    );
  });
  return undo;
}
