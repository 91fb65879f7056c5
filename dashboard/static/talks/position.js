// Where a talk stands, and where a press of the clicker takes it. Nothing here touches the page.

/**
 * @typedef {object} Position
 * @property {number} scene From 1.
 * @property {string} stage The name of one of the scene's stages.
 * @property {number} at The value of the setting that the scene counts its steps in.
 * @property {number} [end] The most that the picture allows for `at`.
 * @property {number} [tried] The proposals that show past that step.
 * @property {boolean} [idle] Whether the view plays by itself, and waits to be started.
 * @property {number} [page] The page that shows, from 0, of the `pages` that the stage's words take.
 * @property {number} [pages]
 * @property {boolean} [veiled] Whether this step's colours wait for a guess.
 * @property {boolean} [tally] Where the room votes: whether its tally shows.
 * @property {boolean} [point] Where the room has guessed: whether the point shows among its guesses.
 */

/** The stage that shows for the setting `stage`. A scene that is only a question has it in place of its text. */
export function stageShown({ stages }, stage) {
  if (stages.some(({ name }) => name === stage)) return stage;
  return stages.at(stage === "text" ? 0 : -1).name;
}

/**
 * The position after a press, or null past either end of the tour. The viewer may have moved the picture meanwhile,
 * so steps are taken one at a time from where it is.
 * @param {{ stages: { name: string, at: number }[] }[]} scenes
 * @param {Position} position
 * @param {{ by: number, repeat?: boolean }} press `by` is 1 or −1.
 * @returns {Position | null}
 */
export function pressed(scenes, position, { by, repeat = false }) {
  const { scene, stage, at, end = Infinity, tried = 0, idle = false, veiled = false, page = 0, pages = 1 } = position;
  const { stages } = scenes[scene - 1];
  const ahead = by > 0 ? stages : [...stages].reverse();
  const answered = stage === "answer";
  if (by < 0 && tried && !answered) return { ...position, tried: tried - 1 };
  if (by > 0 && page + 1 < pages) return repeat ? position : { ...position, page: page + 1 };
  if (by > 0 && position.tally === false) return repeat ? position : { ...position, tally: true };
  if (by < 0 && position.point) return { ...position, point: false };
  if (by < 0 && position.point === false && !veiled) return { ...position, veiled: true };
  // A question is asked before the steps that answer it.
  const steps = stage === stages.findLast(({ name }) => name !== "answer").name;
  if (by > 0 && steps && veiled) return { ...position, veiled: false };
  if (by > 0 && steps && position.point === false) return { ...position, point: true };
  if (!answered && ahead.some((one) => one.name === stage && by * (Math.min(one.at, end) - at) > 0)) {
    if (by < 0 || steps) return { ...position, at: at + by };
  }
  if (repeat) return position; // a key held down must not race through the lecture
  if (by < 0 && position.tally) return { ...position, tally: false };
  if (by < 0 && page) return { ...position, page: page - 1 };

  const next = ahead[ahead.findLastIndex(({ name }) => name === stage) + 1];
  if (by > 0 && idle && !answered && next?.name !== "question") return { ...position, idle: false };
  if (next) return { ...position, stage: next.name };
  const other = scenes[scene - 1 + by]?.stages.at(by > 0 ? 0 : -1);
  return other ? { scene: scene + by, stage: other.name, at: other.at } : null;
}

/** The settings that show the stage `name`. A pause is a part of the text. */
export function settingsAt(name) {
  const [kind, pause = 0] = name.split(" ");
  return ["text", "pause"].includes(kind) ? { stage: "text", pause: Number(pause) } : { stage: name };
}

/** The `scene` for a reader, who sees its whole text at once. Unless it `actsOut`, an example alone takes no press. */
export function forReader(scene, actsOut) {
  const stages = scene.stages.filter(
    ({ name }) => name !== "answer" || actsOut || scene.html.question || scene.html.answer,
  );
  return { ...scene, stages: stages.map(({ name, at }) => ({ name: settingsAt(name).stage, at })) };
}

/** The stage that the settings stand at, which may be a pause. */
export function stageAt(scene, { stage, pause }) {
  const passed = scene.stages.findLast(({ name }) => name.startsWith("pause") && settingsAt(name).pause <= pause);
  return (stage === "text" && passed?.name) || stageShown(scene, stage);
}

/** The settings that take `scene` to its last step, or `withExample` to its example. */
export function lastPicture({ link, counter, stages, example, guess }, withExample) {
  if (!link) return {};
  return {
    ...(guess && { revealed: true }),
    ...(withExample ? Object.fromEntries(example) : { [counter]: stages.at(-1).at }),
  };
}
