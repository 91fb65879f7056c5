import { decodeFrame } from "../js/codec.js";
import { make, phrase } from "../js/dom.js";
import { pixelAt } from "../hosts/internals.js";
import { LatestQuestion, stepAsked } from "./latest.js";
import { keptInside } from "./support.js";

const DRAG_SLACK = 4; // pixels that a pointer may move and still click
const FINGER_REACH = 22;
const SNAP_PIXELS = 4;
const KEY_PIXELS = 6;
const KEYS_SETTLE_MS = 500;
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** Move a placed point with the mouse, a finger or the keys. Python draws each position, and the last one wins. */
export function createDragging(app, player, session, { side, words, recorded }) {
  const { plane } = player;
  const handle = plane.canvas.parentElement.appendChild(make("button", "handle"));
  let drag = null; // which point, at which step, and where it is now
  let [chosen, settling, sent] = [0, 0, null];

  const movable = () =>
    !recorded && Boolean(player.shown?.step) && !player.shown.run.whole && player.layer !== "mode" && session.online;
  const question = new LatestQuestion(session, "dragged", async (answer, { index, point, dragged_to: [x, y] }) => {
    const { run } = player;
    const frame = answer.frame && (await decodeFrame(answer.frame, side));
    if (drag && player.run === run)
      player.configure({ preview: { step: index, point, x, y, frame, determinant: answer.determinant } });
  });

  const moveTo = (place, snapPixels) => {
    player.pause();
    drag.place = player.snapped(keptInside(plane.geometry, place, plane.pixel()), snapPixels, drag.point);
    drag.onAnother = player.pointNear(drag.place, 0, drag.point) >= 0;
    const preview = { point: drag.point, ...drag.place };
    if (session.content)
      question.ask(session.content, { ...stepAsked({ step: drag.step, preview }), layer: player.layer });
  };
  const change = (entry) => {
    // While a move is on its way, the settings do not have it yet.
    const earlier = (!session.content && sent) || session.settings.moved;
    sent = [...earlier, entry];
    session.change({ moved: sent.join() });
  };
  const finish = (keep) => {
    const { step, point, place, onAnother } = drag ?? {};
    drag = null;
    question.cancel();
    clearTimeout(settling);
    if (keep && onAnother) session.emit("notices", [phrase(words.dropped_on_another, { number: point + 1 })]);
    if (!keep || !place || onAnother) return player.configure({ preview: null });
    change(`${step}:${point + 1}:${place.x}:${place.y}`);
  };
  // A move that was refused leaves the same run on the screen.
  session.on("content", (content) => content && !drag && player.configure({ preview: null }));
  player.on("move", () => drag && drag.step !== player.step && finish(false));

  const grabbed = (event, byFinger) => {
    const place = movable() && plane.locate(event);
    return place ? player.pointNear(place, Math.max(plane.markSize() * 0.8, byFinger ? FINGER_REACH : 0)) : -1;
  };
  // These come before Bokeh's own listeners, which would pan the picture.
  const listen = (name, listener) => plane.host.addEventListener(name, listener, { capture: true, passive: false });
  listen("touchmove", (event) => drag?.start && event.preventDefault());
  listen("pointerdown", (event) => {
    const point = event.isPrimary && !event.button ? grabbed(event, event.pointerType !== "mouse") : -1;
    if (point < 0 || !session.content) return;
    event.stopPropagation();
    plane.pressed = event;
    drag = { step: player.shown.step, point: (chosen = point), start: event };
  });
  listen("pointermove", (event) => {
    if (!drag?.start) return void plane.host.classList.toggle("grabbing", grabbed(event, false) >= 0);
    event.stopPropagation();
    if (!drag.place && Math.hypot(event.clientX - drag.start.clientX, event.clientY - drag.start.clientY) < DRAG_SLACK)
      return;
    plane.host.setPointerCapture(event.pointerId);
    plane.pointer = null;
    moveTo(plane.locate(event, true), SNAP_PIXELS);
  });
  listen("pointerup", () => drag?.start && finish(true));
  listen("pointercancel", () => drag?.start && finish(false));

  const placeOf = (point) =>
    player.shown.preview?.point === point
      ? player.shown.preview
      : { x: player.shown.run.x[point], y: player.shown.run.y[point] };
  const placeHandle = () => {
    if (handle.hidden === movable()) handle.hidden = !handle.hidden;
    if (!handle.matches(":focus") || handle.hidden) return;
    chosen = Math.min(chosen, player.shown.step - 1);
    const { x, y } = placeOf(chosen);
    const [left, top] = pixelAt(plane.view, x, y);
    Object.assign(handle.style, { left: `${left}px`, top: `${top}px` });
    handle.setAttribute("aria-label", phrase(words.handle, { number: chosen + 1 }));
  };
  let lastByKey = null;
  handle.hidden = true;
  handle.setAttribute("aria-label", phrase(words.handle, { number: 1 }));
  handle.onfocus = placeHandle;
  handle.onblur = () => drag && finish(true);
  handle.onclick = () => {
    finish(true);
    chosen = (chosen + 1) % player.shown.step;
    placeHandle();
  };
  handle.onkeydown = (event) => {
    if (!ARROWS[event.key]) return;
    event.preventDefault();
    event.stopPropagation();
    const from = drag?.place ?? (!session.content && lastByKey?.point === chosen ? lastByKey.place : placeOf(chosen));
    const [across, up] = ARROWS[event.key].map((sign) => sign * KEY_PIXELS * plane.pixel() * (event.shiftKey ? 5 : 1));
    lastByKey = drag ??= { step: player.shown.step, point: chosen };
    moveTo({ x: from.x + across, y: from.y + up }, KEY_PIXELS * 0.8);
    clearTimeout(settling);
    settling = setTimeout(() => drag?.onAnother || finish(true), KEYS_SETTLE_MS);
  };

  const reverse = app.querySelector("[data-action=reverse]");
  reverse.onclick = () => change(`${player.shown.step}:reverse`);
  player.on("shown", ({ step }) => {
    placeHandle();
    reverse.disabled = step < 2;
  });
}
