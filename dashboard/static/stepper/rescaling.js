// When the radius only scales a sample, axes that fit it at once would hide the change. So they wait, and then follow.
// Meanwhile the rim that the disc had before stays drawn.
import { halfOf } from "./support.js";

const [WAIT_MS, FOLLOW_MS] = [1500, 600];
// The axes' reach, over their usual one. A disc that grows must stay in view.
const [FEWEST_TIMES, MOST_TIMES] = [0.9, 5];

/** Whether the run `after` has the points of `before`, at another scale. */
function isRescaled(before, after) {
  if (before?.type !== "run" || after.type !== "run" || !after.count || before.count !== after.count) return false;
  const [old, now] = [before, after].map(({ plane }) => halfOf(plane.box));
  return old !== now && after.x.every((x, index) => Math.abs(x / now - before.x[index] / old) < 1e-5);
}

/** Call this before the player gets its runs, so that none is painted on axes of its own first. */
export function showRescaling(player, session) {
  let [last, scene, timer, animation, former] = [null, 0, 0, 0, 0];
  const framed = ({ plane }, times) => ({ ...plane, box: plane.box.map((side) => side * times), former });
  const follow = (run, times, start = performance.now()) => {
    const done = (performance.now() - start) / FOLLOW_MS;
    if (done >= 1 || matchMedia("(prefers-reduced-motion)").matches) return player.configure({ framing: null });
    player.configure({ framing: framed(run, times ** ((1 + Math.cos(Math.PI * done)) / 2)) });
    animation = requestAnimationFrame(() => follow(run, times, start));
  };
  session.on("content", (content) => {
    if (!content || content === last) return;
    const waits = isRescaled(last, content) && scene === session.settings.scene && !player.plane.zoom;
    [last, scene, player.framing] = [content, session.settings.scene, null];
    clearTimeout(timer);
    cancelAnimationFrame(animation);
    if (!waits || !player.plane.geometry) return;
    const { geometry } = player.plane;
    const times = Math.max(FEWEST_TIMES, Math.min(halfOf(geometry.box) / halfOf(content.plane.box), MOST_TIMES));
    former = geometry.former ?? geometry.outline?.radius;
    player.framing = framed(content, times);
    timer = setTimeout(() => follow(content, times), WAIT_MS);
  });
}
