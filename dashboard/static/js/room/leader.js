// The controls that only the holder of the speaker's key has.
import { counted, phrase, setText } from "../dom.js";
import { saveFile } from "../transfer.js";

/** Returns the keys' actions, and `summary()` for the speaker's window. `expected` says that a room is likely. */
export function createLeader(app, session, room, { room: words }, { notify, expected }) {
  const buttons = [...app.querySelectorAll("[data-action=lead]")];
  const download = app.querySelector("[data-action=tallies]");
  let led = false;
  const summary = () => {
    const asked = ["voting", "guessing"].filter((kind) => room.state[kind]);
    const numbers = [
      counted(words.viewer, room.state.viewers),
      ...asked.map((kind) => counted(words[kind].count, room.state[kind].count)),
    ];
    return led ? phrase(words.leading, { numbers: numbers.join(", ") }) : "";
  };
  session.on("speaker", ({ notes }) => notes || notify([words.wrong_key]));
  session.on("tallies", ({ csv }) => {
    if (csv.trim().includes("\n"))
      saveFile("ginibre-votes.csv", [`\ufeff${csv}`]); // the mark tells Excel that it is UTF-8
    else setText(app.querySelector(".downloads .outcome"), words.no_votes);
  });
  room.on("state", () => {
    const { leads, position } = room.state;
    if (leads !== led)
      notify([leads ? words.began : position ? words.taken : words.stopped], { brief: leads || !position });
    led = leads;
    download.parentElement.hidden = !room.isSpeaker;
    for (const button of buttons) {
      // On a laptop by itself, the first screen stays as it is.
      button.hidden = !room.isSpeaker || !(expected || leads || button.closest(".menu"));
      button.title = summary();
      setText(button.firstChild, (button.ariaLabel = leads ? words.stop : words.lead));
    }
  });
  const lead = () => room.isSpeaker && room.toggleLead();
  const askAgain = () => {
    const { voting, guessing, position } = room.state;
    if (led && voting?.open === false) session.change({ stage: "question", pick: 0 });
    else if (!led || guessing?.open !== false || position.revealed) return false;
    return room.poll("again");
  };
  for (const button of buttons) button.onclick = lead;
  app.querySelector("[data-action=ask-again]").onclick = askAgain;
  download.onclick = () => room.poll("download");
  return { keys: { lead, askAgain }, summary };
}
