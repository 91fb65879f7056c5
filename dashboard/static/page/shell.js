// The whole dashboard, put together from its parts.
import { createAddress } from "../js/address.js";
import { createBlank } from "../talks/blank.js";
import { createCardAlone } from "../views/alone.js";
import { createTopics } from "../views/topics.js";
import { createCloser } from "../js/closer.js";
import { createControls } from "../js/controls.js";
import { createData } from "../your_points/view.js";
import { createDownloads } from "../js/downloads.js";
import { createDragging } from "../stepper/dragging.js";
import { createFollowingPlayer } from "../stepper/following.js";
import { createGallery } from "../js/gallery.js";
import { createGlossary } from "./glossary.js";
import { createGuess } from "../stepper/guess.js";
import { createHeader } from "./header.js";
import { transportActions } from "./key-table.js";
import { listenForKeys } from "../js/keys.js";
import { createMatrix } from "../views/matrix.js";
import { createNavigation } from "./navigation.js";
import { createPlacing } from "../js/placing.js";
import { createRoom } from "../room/parts.js";
import { createSceneList } from "../talks/scene-list.js";
import { createSpeakerWindow } from "../talks/speaker/opener.js";
import { layOutHandout } from "../talks/handout.js";
import { createShare } from "./share.js";
import { createTour } from "../js/tour.js";

/** Promises the session once Python has answered. With `ownsWindow` it takes the address and all the keys. */
export async function startExplorer(app, channel, blueprint, { ownsWindow }) {
  const { session, player, appearance, notify } = await createFollowingPlayer(app, channel, blueprint);
  const gallery = createGallery(app, session, blueprint);
  const alone = createCardAlone(app, session, blueprint);
  const controls = createControls(app, session, blueprint);
  const closeMenu = createHeader(app, session, blueprint);
  createTopics(app, session, blueprint);
  createCloser(app, player, session, blueprint);
  createData(app, session, gallery, { ...blueprint, recorded: blueprint.recorded || blueprint.recordedFits });
  const nameOfTour = createTour(app, session, blueprint);
  const scenes = createSceneList(app, session, blueprint, nameOfTour);
  createDownloads(app, player, session, blueprint, ownsWindow);
  const query = createAddress(app, player, session, { served: ownsWindow, words: blueprint.words, notify });
  const matrix = createMatrix(app, session, blueprint);
  const openGlossary = createGlossary(app, blueprint);
  createGuess(app, player, session, blueprint);
  createDragging(app, player, session, blueprint);
  const undo = createPlacing(app, player, session, blueprint);
  const audience = blueprint.served ? createRoom(app, session, player, blueprint, notify) : null;
  const parts = { player, matrix, gallery, alone, ownsWindow, room: audience?.room };
  const { command, deck, ahead } = createNavigation(app, session, blueprint, parts);
  const blank = createBlank(app, session, player, deck);
  const share = createShare(app, session, blueprint, { notify, query, ownsWindow });
  app.querySelector("[data-action=share]").onclick = share;
  const toggleFormula = () => session.change({ formula: !session.settings.formula });
  const formulaButton = Object.assign(app.querySelector("[data-action=formula]"), { onclick: toggleFormula });
  session.on("settings", ({ formula }) => {
    formulaButton.setAttribute("aria-pressed", String(app.classList.toggle("with-formula", formula)));
  });
  await Promise.all([session.open(), audience?.room.join()]);
  if (ownsWindow && session.settings.print) {
    layOutHandout(app, session, blueprint, nameOfTour());
    return session;
  }
  app.inert = false;
  const actions = {
    ...transportActions(command),
    ...appearance.keys,
    card({ key }) {
      scenes.type(key);
      return alone.open(Number(key));
    },
    scenes: scenes.open,
    jump: scenes.jump,
    reset: () => session.settings.scene > 0 && session.change({ tour: nameOfTour(), scene: session.settings.scene }),
    blank: blank.show,
    ...(ownsWindow && { speaker: createSpeakerWindow(app, session, blueprint, { ahead, ...appearance, ...audience }) }),
    ...(window.ginibreSpeakerKey && audience?.keys),
    newSample: controls.newSample,
    escape: () => closeMenu() || alone.open(0) || deck?.release() || appearance.keys.escape(),
    share,
    formula: () => session.settings.present && toggleFormula(),
    undo,
    glossary: () => openGlossary(),
  };
  const press = listenForKeys(app, ownsWindow ? window : app, actions, { ...blueprint, swallows: blank.swallows });
  if (ownsWindow) {
    addEventListener("keydown", () => player.configure({ engaged: true }));
    window.ginibreEarlyKeys?.forEach(press);
    window.ginibreEarlyKeys = null;
  }
  return session;
}
