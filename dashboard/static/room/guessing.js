// The room's guesses at the next point, on the picture.
import { counted, phrase } from "../js/dom.js";

/** `agrees` says whether this page shows the speaker's sample. */
export function createGuessing(app, session, player, room, agrees, blueprint) {
  const words = blueprint.words.room.guessing;
  let shown = "null";
  const pooled = () => {
    const { guessing, position, leads } = room.state;
    if (!guessing || !session.settings.guess || session.settings.print || session.changing || !agrees()) return null;
    const { open, count, spots, verdict, point } = guessing;
    const [mine, standing] = leads ? [] : room.standing(guessing);
    const whileOpen = leads ? phrase(words.asking, { guesses: counted(words.count, count) }) : words[standing];
    const asking = open ? whileOpen : words.closed;
    const closing = [verdict, point && words.point, standing === "late" && words.late].filter(Boolean).join(" ");
    const { step, revealed } = position;
    return {
      step,
      hidden: !revealed,
      spots,
      mine,
      point,
      caption: revealed ? closing : asking,
      takesGuesses: !revealed && !leads,
    };
  };
  const show = () => {
    const pool = pooled();
    if (shown === JSON.stringify(pool)) return;
    shown = JSON.stringify(pool);
    app.classList.toggle("guessing", Boolean(pool));
    player.configure({ pool });
  };
  room.on("state", show);
  session.on("settings", show);
  player.on("pooled", ({ x, y }) => {
    const [left, right, bottom, top] = player.run.plane.box;
    if (room.state.guessing.open && left <= x && x <= right && bottom <= y && y <= top)
      room.respond(room.state.guessing, [x, y]);
  });
}
