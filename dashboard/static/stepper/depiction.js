// How a state of the player looks: its colours, its marks and its caption.
import { percent, phrase } from "../js/dom.js";
import { placeIn } from "./support.js";

const LABELLED_PROPOSALS = 5;
const MOST_NUMBERED = 9;

/** The words for `run`. Only Ginibre's modes are rings. */
export const wordsFor = (run, words) => (run?.other_modes ? { ...words, ...words.other_modes } : words);

/** The colour scale of a state, and the words on its bar. */
export function colouringOf({ run, step, layer, frame, i, mode, hidden, preview, ring }, scale, words) {
  const fixed = scale === "fixed" && layer !== "mode";
  const [name, symbol] = {
    density: fixed ? [words.bar_mass, [`${i}·p`, i, "(z)"]] : [words.bar_density, ["p", i, "(z)"]],
    wrong: i ? [words.bar_wrong, [fixed ? `${i}·p` : "p", i, "(z)"]] : [words.bar_wrong_end, [words.bar_mass, "", ""]],
    removed: [words.bar_removed, ["|e", step, "* v(z)|²"]],
    mode: ring ? [words.bar_ring, [words.bar_uncut, "", ""]] : [words.bar_mode, ["|ψ", mode, "(z)|²"]],
  }[layer];
  const whyNoFrame = () => {
    if ("total" in run) return "";
    if (hidden) return words.bar_hidden;
    if (preview && !preview.frame) return words.bar_impossible;
    return layer === "removed" ? words.bar_none : words.bar_done;
  };
  return {
    factor: fixed && layer !== "removed" ? i || 1 : 1,
    top: frame && (fixed ? run.ceiling : frame.peak),
    ticks: fixed ? run.ticks : frame?.ticks,
    symbol,
    label: frame
      ? [`${name}  ${symbol[0]}`, symbol[1], symbol[2]]
      : [whyNoFrame()],
  };
}

/** The points of a state, and the labels beside them. */
export function marksOf(state, { aim, numbered }, words) {
  const { run, step, tried, layer, record, preview, revealed, pool, geometry } = state;
  const marks = { x: run.x.slice(0, step), y: run.y.slice(0, step), names: run.marks.slice(0, step) };
  if (preview)
    [marks.x[preview.point], marks.y[preview.point], marks.names[preview.point]] = [preview.x, preview.y, "hand"];
  if (step && !run.whole && !pool?.point) {
    marks.names[step - 1] = marks.names[step - 1] === "hand" ? "newest_hand" : "newest";
  }
  const add = (x, y, name) => [marks.x.push(x), marks.y.push(y), marks.names.push(name)];
  const labels = { x: [], y: [], text: [] };
  if (numbered && step <= MOST_NUMBERED) {
    Object.assign(labels, { x: [...marks.x], y: [...marks.y], text: marks.x.map((_, index) => String(index + 1)) });
  }
  for (let index = 0; index < tried; index++) {
    const [x, y] = [record.x[index], record.y[index]];
    add(x, y, index === record.x.length - 1 ? "accepted" : index === tried - 1 ? "tried" : "rejected");
    if (index < tried - LABELLED_PROPOSALS) continue;
    labels.x.push(x);
    labels.y.push(y);
    labels.text.push(percent(record.chances[index]));
  }
  if (geometry.former) {
    labels.x.push(0);
    labels.y.push(geometry.former);
    labels.text.push(phrase(words.former_radius, { radius: geometry.former }));
  }
  const middle = placeIn(run.plane.box);
  if (!run.count && layer !== "mode") Object.assign(labels, { x: [middle.x], y: [middle.y], text: [words.empty] });
  for (const [x, y] of pool?.spots ?? []) add(x, y, "guess");
  if (pool?.mine) add(...pool.mine, "aim");
  if (pool?.point) add(run.x[step], run.y[step], "newest");
  if (revealed?.best) {
    add(revealed.best.x, revealed.best.y, "accepted");
    add(revealed.spot.x, revealed.spot.y, "aim");
  }
  if (aim) add(aim.x, aim.y, "aim");
  return { marks, labels };
}

export function captionOf({ run, step, layer, tried, mode, record, preview, hidden, revealed, ring, pool }, words) {
  if (pool?.caption && pool.hidden === hidden) return pool.caption;
  if (hidden) return words.guess;
  if (revealed?.text && !preview) return revealed.text;
  if (layer === "wrong" && preview?.frame !== null)
    return step < 2 ? words.wrong_too_few : step < run.count ? words.wrong_negative : words.wrong_end;
  if (preview) {
    const values = { number: preview.point + 1, determinant: preview.determinant.determinant };
    return phrase(preview.frame ? words.dragging : words.dragging_zero, values);
  }
  if (ring) {
    const values = { mode, share: percent(ring.shares[mode]), chance: percent(ring.chances[mode]), beta: ring.beta };
    return phrase(ring.beta === 1 ? words.ring_share : words.ring_share_thinned, values);
  }
  if (layer === "mode") return phrase(words.ring, { mode });
  if (layer === "removed") return step ? phrase(words.removed, { step }) : words.removed_none;
  if (!tried) return run.captions[step];
  const { chances, modes } = record;
  const verdict = tried === chances.length ? words.is_accepted : words.is_rejected;
  const values = { tried, number: step + 1, chance: percent(chances[tried - 1]), mode: modes?.[tried - 1], verdict };
  return phrase(modes ? words.proposal_from_ring : words.proposal, values);
}
