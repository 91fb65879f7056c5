// Settings where no Python is at hand. The rules come from their declarations, as data.

/** A setting as a link writes it. */
export function written(value) {
  if (Array.isArray(value)) return value.map((entry) => [entry].flat().join(":")).join();
  return typeof value === "boolean" ? String(Number(value)) : String(value ?? "none");
}

/** The default of each setting that lapses when `before` gets these `changes`, by the table `lapses`. */
export function lapsed(before, changes, lapses, defaults) {
  const differs = (name) => name in changes && written(changes[name]) !== written(before[name]);
  const names = Object.keys(lapses).filter((name) => !(name in changes) && lapses[name].some(differs));
  return Object.fromEntries(names.map((name) => [name, defaults[name]]));
}

/** The place that a setting such as `spot` holds as x:y, or null. */
export function placeOf(text) {
  const [x, y] = text?.split(":").map(Number) ?? [];
  return text ? { x, y } : null;
}

/** The value of a setting such as `spot` for this `place`, which may be null. */
export function spotAt(place) {
  return place && `${place.x}:${place.y}`;
}

/** The pairs of a link, `query`, with other values for some `looks`. One that is at its default is left out. */
export function withLooks(query, looks, defaults) {
  const unusual = Object.entries(looks).filter(([name, value]) => value !== defaults[name]);
  return [...query.filter(([name]) => !(name in looks)), ...unusual.map(([name, value]) => [name, written(value)])];
}
