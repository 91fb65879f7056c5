import { decodeFrame } from "../js/codec.js";
import { LatestQuestion } from "./latest.js";
import { clamped, halfOf } from "./support.js";

const SETTLE_MS = 120;
const WORTH_SHARPENING = 0.85; // of the whole side

/** Once a zoom or a step has settled, fetch the part in view at full resolution. */
export function sharpenOnZoom(player, session, { side }) {
  const { plane } = player;
  let [timer, wanted] = [0, null];
  const question = new LatestQuestion(session, "frame", async (encoded, details) => {
    const frame = await decodeFrame(encoded, side);
    if (wanted === details) plane.sharpen(frame, details.box);
  });
  const fetchPart = () => {
    const { run, layer, step, mode, frame, preview, ring } = player.shown ?? {};
    if (!frame || preview || ring || run !== session.content || plane.heat?.whole !== frame) return;
    const { x_range: across, y_range: up } = plane.figure;
    if (across.end - across.start > 2 * halfOf(run.plane.box) * WORTH_SHARPENING) return;
    const [low, high] = ["start", "end"].map((end) => clamped(run.plane.box, { x: across[end], y: up[end] }));
    const box = [low.x, high.x, low.y, high.y];
    if (box[0] < box[1] && box[2] < box[3])
      question.ask(run, (wanted = { layer, index: layer === "mode" ? mode : step, box }));
  };
  const restart = () => {
    wanted = null;
    question.cancel();
    clearTimeout(timer);
    timer = setTimeout(fetchPart, SETTLE_MS);
  };
  plane.on("zoom", () => {
    plane.sharpen(null);
    restart();
  });
  plane.on("heat", restart);
}
