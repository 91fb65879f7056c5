// Reads a talk's position from the page, and takes the page to the next one.
import { written } from "../hosts/recorded/settings.js";
import { fitWhilePresenting } from "./fit.js";
import { forReader, lastPicture, pressed, settingsAt, stageAt } from "./position.js";

const LONGEST_WAIT_MS = 4000; // a press that acts later than this would only surprise

/** The most that the setting `counter` can be in this `content`, or undefined if the view has no such steps. */
function endOf(counter, content, { panel }) {
  if (content.type !== "run")
    return counter === "card" ? content.cards.length + Number(content.type === "matrix") : undefined;
  if (content.whole) return undefined;
  return { step: content.count, ring: (panel === "coins" ? content.coin_count : content.modes.length) - 1 }[counter];
}

/**
 * Two buttons go through a whole tour. `playback` has `isIdle` and `start`, for a view that plays by itself.
 * A page that leads its `room` also stops at each tally and each point that was guessed at.
 * Returns `press`, a function of "forward" or "back" and the key's event, which is false past either end of the tour,
 * and `ahead`, which gives the position and the one after it.
 */
export function createClicker(app, session, player, { playback, room }, { tours, recorded, lastStep }) {
  const paging = fitWhilePresenting(app, session, tours);
  const scenes = () => {
    const all = tours[session.settings.tour].scenes;
    return session.settings.present ? all : all.map((scene) => forReader(scene, recorded));
  };
  const polled = ({ options }, stage) => {
    if (!room?.state.leads) return {};
    const { position: led, voting, guessing } = room.state;
    const asks = options.length > 0 && stage === "question";
    const guessed = guessing?.count > 0 && led.step === player.step && stage !== "answer";
    return {
      tally: asks ? led?.scene === session.settings.scene && voting?.open === false : undefined,
      point: guessed ? guessing.point : undefined,
    };
  };
  const position = () => {
    const { settings, content } = session;
    const scene = scenes()[settings.scene - 1];
    const end = scene.link && content ? endOf(scene.counter, content, settings) : undefined;
    const at = scene.counter === "step" ? player.step : settings[scene.counter];
    return {
      scene: settings.scene,
      stage: stageAt(scene, settings),
      ...(end === undefined ? { at: 0, end: 0 } : { at: Math.min(at, end), end }),
      tried: content?.type === "run" ? player.tried : 0,
      proposes: content?.type === "run" && Boolean(player.proposals),
      page: Math.min(settings.page, paging.count() - 1),
      pages: paging.count(),
      idle: playback.isIdle(),
      veiled: Boolean(scene.link) && content?.type === "run" && player.hidesColours,
      ...polled(scene, stageAt(scene, settings)),
    };
  };
  const actsOut = ({ example }) => Boolean(example) && (recorded || session.settings.present);
  const showsExample = ({ example }) =>
    example?.every(([name, text]) => name === "step" || written(session.settings[name]) === text);

  let owed = null; // a stage that was reached with no connection, and so still lacks its picture
  /** Load a scene afresh at its last step, or at its example if that goes with the `stage`. */
  const loadEnd = (number, stage) => {
    const [{ tour, scene, pick }, loaded] = [session.settings, scenes()[number - 1]];
    owed = !session.online && number === scene ? { tour, scene, stage } : null;
    const picture = lastPicture(loaded, stage === "answer" && actsOut(loaded));
    session.change({ tour, scene: number, ...settingsAt(stage), ...(number === scene && { pick }), ...picture });
  };
  session.on("online", () => {
    const place = owed && { ...owed, ...settingsAt(owed.stage) };
    if (place && Object.entries(place).every(([name, value]) => session.settings[name] === value))
      loadEnd(owed.scene, owed.stage);
    owed = null;
  });

  // An answer speaks of the picture at the end of the scene's steps, where the clicker would have left it.
  session.on("answering", () => {
    const { counter, stages } = scenes()[session.settings.scene - 1];
    if (!session.content || stages.at(-1).at >= lastStep) return;
    const { at, end } = position();
    const last = Math.min(stages.at(-1).at, end);
    if (at >= last) return;
    if (counter === "step") player.command("scrub", last);
    else session.change({ [counter]: last });
  });

  // Presses that came while a scene was on its way. Any other change makes them stale.
  let [waiting, pressing] = [[], false];
  const isReady = () => Boolean(session.content) || session.early; // before Python starts, words step alone
  const press = (direction, { repeat }) => {
    if (!isReady()) return Boolean(repeat || waiting.push({ direction, at: performance.now() }));
    pressing = true;
    const moved = move(direction, repeat);
    pressing = false;
    return moved;
  };
  const catchUp = () => {
    waiting = waiting.filter(({ at }) => performance.now() - at < LONGEST_WAIT_MS);
    while (waiting.length && isReady() && session.settings.scene) press(waiting.shift().direction, { repeat: false });
  };
  session.on("content", (content) => content && queueMicrotask(catchUp));
  session.on("change", () => pressing || (waiting = []));

  const move = (direction, repeat) => {
    const from = position();
    const to = pressed(scenes(), from, { by: direction === "forward" ? 1 : -1, repeat });
    if (!to) return false;
    const scene = scenes()[from.scene - 1];
    const leaves = to.scene === from.scene ? to.stage !== from.stage : session.online;
    if (direction === "back" && leaves) paging.openAtEnd();
    if (to.scene > from.scene) {
      session.change({ tour: session.settings.tour, scene: to.scene });
    } else if (to.scene < from.scene) {
      if (session.online) loadEnd(to.scene, to.stage);
      else player.command(direction);
    } else if (to.stage !== from.stage) {
      session.change(settingsAt(to.stage));
      const leavesExample = from.stage === "answer" && (actsOut(scene) || showsExample(scene));
      if (leavesExample || (to.stage === "answer" && actsOut(scene))) loadEnd(to.scene, to.stage);
    } else if (to.page !== from.page) {
      session.change({ page: to.page });
    } else if (to.tally !== from.tally) {
      room.poll(to.tally ? "tally" : "reopen");
    } else if (to.point !== from.point) {
      room.poll(to.point ? "point" : "hide");
    } else if (to.veiled && !from.veiled) {
      session.change({ revealed: false, guessed: null });
    } else if (to.idle !== from.idle) {
      playback.start();
    } else if (to.at !== from.at && scene.counter !== "step") {
      session.change({ [scene.counter]: to.at });
    } else if (to !== from) {
      player.command(direction); // it shows a step's proposals, or its hidden colours, on the way
    }
    return true;
  };
  return { press, ahead: () => [position(), pressed(scenes(), position(), { by: 1 })] };
}
