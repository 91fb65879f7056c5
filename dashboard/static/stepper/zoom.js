// The setting `zoom`, which is times:x:y with x and y in shares of half the picture's side.
import { halfOf, placeIn } from "./support.js";

const FINEST_SHARE = 1e-4; // of the part in view; finer than any pixel

/** The ranges of x and y that `zoom` shows of `box`. Only a square can have one. */
export function rangesOf(zoom, box) {
  if (!zoom) return [box.slice(0, 2), box.slice(2)];
  const [times, ...centre] = zoom.split(":").map(Number);
  const [{ x, y }, half] = [placeIn(box, ...centre), halfOf(box) / times];
  return [x, y].map((middle) => [middle - half, middle + half]);
}

/** The zoom that shows these ranges, with no more digits than can be seen, or null for the whole square. */
export function zoomOf([across, up], box) {
  const [{ x, y }, half] = [placeIn(box), halfOf(box)];
  const times = (2 * half) / (across[1] - across[0]);
  const decimals = Math.min(20, Math.max(0, Math.round(Math.log10(times / FINEST_SHARE))));
  const share = ([low, high], middle) => Number((((low + high) / 2 - middle) / half).toFixed(decimals));
  const zoom = [Number(times.toPrecision(5)), share(across, x), share(up, y)].join(":");
  return zoom === "1:0:0" ? null : zoom;
}

/** Keep `plane` and the setting alike, until the plane is removed. So all the pictures of a view zoom together. */
export function followZoom(plane, session) {
  const follow = () => plane.zoomTo(session.settings?.zoom ?? null);
  const stops = ["settings", "noted"].map((name) => session.on(name, follow));
  plane.on("removed", () => stops.forEach((stop) => stop()));
  plane.on("zoomed", (zoom) => session.note({ zoom }));
  follow();
  return plane;
}
