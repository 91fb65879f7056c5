// A window as the page's controls hold it, and as Python is told of it.
import { cornersOf } from "../stepper/support.js";
import { base64Of } from "./storage.js";

const CIRCLE_CORNERS = 12;

export const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] };
export const KEY_STRIDE = 1 / 40; // of the picture
export const KEYS_REST_MS = 450;
export const CLICK_SLACK = 5; // pixels

export const clamp = (value, low, high) => Math.min(Math.max(value, low), high);
export const byAxis = (sides) => [sides.slice(0, 2), sides.slice(2)];
export const newId = () => crypto.getRandomValues(new Uint32Array(2)).join("-");

/** `value` rounded to a thousandth of `span`, or finer, so that it is short to read and to type. */
export function tidied(value, span) {
  const decimals = 3 - Math.floor(Math.log10(span));
  return decimals > 100
    ? value
    : Number(decimals < 0 ? Math.round(value / 10 ** -decimals) * 10 ** -decimals : value.toFixed(decimals));
}

/** `value`, as finely as a pointer can place it along one `axis` of the picture `box`. */
export function placed(value, box, axis) {
  const [low, high] = byAxis(box)[axis];
  return tidied(value, (high - low) / 5);
}

/** The centre and the radius of the largest circle within these sides, without the dust of rounding. */
export function circleIn([x0, x1, y0, y1]) {
  const radius = Math.min(x1 - x0, y1 - y0) / 2;
  return [(x0 + x1) / 2, (y0 + y1) / 2, radius].map((value) => Number(value.toPrecision(radius === value ? 10 : 14)));
}

export const aroundCircle = ([x, y, radius]) => [x - radius, x + radius, y - radius, y + radius];

/** The numbers in the boxes of a rectangle or a circle. */
export const numbersOf = ({ shape, sides }) => (shape === "circle" ? circleIn(sides) : sides);

/** The choices that give no window, and so leave it to Python. */
export const noWindow = () => ({ window: [], outline: null, unit: "" });

export const hasWindow = ({ window, outline }) => Boolean(window.length || outline);

/** The choices for a rectangle or a circle on the picture. */
export const asNumbers = (shown) => ({ ...noWindow(), window: numbersOf(shown).map(String), unit: "km" });

/** The choices for the outline in a file. */
export const asFile = ({ id, name, bytes }) => ({ ...noWindow(), outline: { id, name, base64: base64Of(bytes) } });

/** The choices for an outline on the picture, with its holes. */
export function asRings(rings) {
  const written = rings.map((ring) => `(${[...ring, ring[0]].map((vertex) => vertex.join(" ")).join(", ")})`);
  const bytes = new TextEncoder().encode(`POLYGON (${written.join(", ")})\n`);
  return { ...asFile({ id: newId(), name: "", bytes }), unit: "km" };
}

/** The choices for a window of this `shape`, in about the place of the one that is `shown`. */
export function reshaped(shown, shape) {
  if (shape !== "outline") return asNumbers({ shape, sides: shown.sides });
  if (shown.shape !== "circle") return asRings([cornersOf(shown.sides)]);
  const [x, y, radius] = circleIn(shown.sides);
  const angles = Array.from({ length: CIRCLE_CORNERS }, (_, index) => (2 * Math.PI * index) / CIRCLE_CORNERS);
  const corners = angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)]);
  return asRings([corners.map((corner) => corner.map((value) => tidied(value, radius)))]);
}
