// A `Plane` from run.py: its box, [left, right, bottom, top], and its support, which is a circle or has an `edge`.

/** Half the side of a square `box`. */
export const halfOf = ([left, right]) => (right - left) / 2;

/** The place that lies these shares of half the side from the centre of `box`. */
export function placeIn(box, across = 0, up = 0) {
  return { x: (box[0] + box[1]) / 2 + across * halfOf(box), y: (box[2] + box[3]) / 2 + up * halfOf(box) };
}

/** The place in `box` that is nearest to (x, y). */
export function clamped([left, right, bottom, top], { x, y }) {
  return { x: Math.max(left, Math.min(x, right)), y: Math.max(bottom, Math.min(y, top)) };
}

/** The corners of a box, anticlockwise. */
export const cornersOf = ([x0, x1, y0, y1]) => [[x0, y0], [x1, y0], [x1, y1], [x0, y1]];

/** A circle as one ring of vertices, or none if it has no `radius`. */
export function circleOf(radius, x = 0, y = 0) {
  const angles = Array.from({ length: 360 }, (_, degree) => (degree * Math.PI) / 180);
  return radius ? [angles.map((angle) => [x + radius * Math.cos(angle), y + radius * Math.sin(angle)])] : [];
}

/** The rings round the support of a plane and round its holes. There are none if its edge is out of view. */
export const ringsOf = ({ edge, outline }) => (outline?.radius ? circleOf(outline.radius, outline.x, outline.y) : edge);

/** One line through closed `rings`. To fill it, it goes out to each hole and back; to draw it, it breaks. */
export function lineThrough(rings, filled = false) {
  const between = filled ? rings[0]?.[0] : [NaN, NaN];
  const path = rings.flatMap((ring, index) => (index ? [between, ...ring, ring[0], between] : [...ring, ring[0]]));
  return { x: path.map(([x]) => x), y: path.map(([, y]) => y) };
}

/** The stretches [from, to] of the level line at `y` that lie in the support of a plane. With no edge, all of it does. */
export function stretchesAt({ edge, outline }, y) {
  if (outline?.radius) {
    const half = Math.sqrt(outline.radius ** 2 - (y - outline.y) ** 2);
    return half >= 0 ? [[outline.x - half, outline.x + half]] : [];
  }
  if (!edge.length) return [[-Infinity, Infinity]];
  const crossings = [];
  for (const ring of edge) {
    ring.forEach(([x1, y1], index) => {
      const [x0, y0] = ring.at(index - 1);
      if (y0 <= y !== y1 <= y) crossings.push(x0 + ((y - y0) * (x1 - x0)) / (y1 - y0));
    });
  }
  crossings.sort((a, b) => a - b);
  return crossings.flatMap((x, index) => (index % 2 ? [[crossings[index - 1], x]] : []));
}

/** Whether (x, y) lies in the support of `plane`. */
export const holds = (plane, { x, y }) => stretchesAt(plane, y).some(([from, to]) => from <= x && x <= to);

/** `place`, moved to at least `margin` inside a circle or a rectangle; or else only into the picture. */
export function keptInside({ box, outline }, place, margin) {
  const { x, y, radius, x0, x1, y0, y1 } = outline ?? {};
  if (!radius) return clamped(x0 === undefined ? box : [x0 + margin, x1 - margin, y0 + margin, y1 - margin], place);
  const reach = Math.max(Math.hypot(place.x - x, place.y - y) / (radius - margin), 1);
  return { x: x + (place.x - x) / reach, y: y + (place.y - y) / reach };
}
