// The controls that only the holder of the speaker's key has.
import { counted, phrase, setText } from "../js/dom.js";
import { saveFile } from "../page/transfer.js";

/** Returns the keys' actions, and `summary` and `offers` for the speaker's window. A room is `expected` if likely. */
export function createLeader(app, session, room, { room: words }, { notify, expected }) {
  const buttons = [...app.querySelectorAll("[data-action=lead]")];
  const download = app.querySelector("[data-action=tallies]");
  const classes = [...app.querySelectorAll("[data-class]")];
  let [led, taught, announced, unsaved] = [false, null, "", ""];
  const summary = () => {
    const asked = ["voting", "guessing"].filter((kind) => room.state[kind]);
    const numbers = [
      counted(words.viewer, room.state.viewers),
      ...asked.map((kind) => counted(words[kind].count, room.state[kind].count)),
    ];
    return led && session.online ? phrase(words.leading, { numbers: numbers.join(", ") }) : "";
  };
  /** The buttons that apply now. Choosing a class takes the lead, so a window that follows another has neither. */
  const offers = () => {
    const { leads, position, away, voting, has_last } = room.state;
    if (!room.isSpeaker || !session.online) return [];
    const choice = leads || !position || away ? ["new", has_last && "last"] : [];
    return [leads ? "stop" : "lead", leads && voting?.open === false && "again", ...choice];
  };
  session.on("teaching", (message) => (taught = message.taught));
  const announce = () => {
    const { leads, position, has_last } = room.state;
    if (leads && taught && (!led || taught.id !== announced)) {
      const goesOn = taught.rounds.some(({ answers }) => Object.keys(answers).length);
      const kind = goesOn ? "continued" : has_last ? "began_anew" : "began";
      notify([words[kind]], { brief: kind !== "began_anew", topic: "lead" });
      announced = taught.id;
    }
    if (led && !leads) notify([position ? words.taken : words.stopped], { brief: !position, topic: "lead" });
    if (room.state.unsaved && !unsaved) notify([phrase(words.unsaved, { problem: room.state.unsaved })]);
    [led, unsaved] = [leads, room.state.unsaved];
  };
  session.on("speaker", ({ notes }) => notes || notify([words.wrong_key]));
  session.on("tallies", ({ csv }) => {
    if (csv.trim().includes("\n"))
      saveFile("ginibre-votes.csv", [`\ufeff${csv}`]); // the mark tells Excel that it is UTF-8
    else setText(app.querySelector(".downloads .outcome"), words.no_votes);
  });
  room.on("state", () => {
    const { leads } = room.state;
    announce();
    for (const button of classes) button.hidden = !offers().includes(button.dataset.class);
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
  for (const button of classes) button.onclick = () => room.teach(button.dataset.class);
  app.querySelector("[data-action=ask-again]").onclick = askAgain;
  download.onclick = () => room.poll("download");
  return { keys: { lead, askAgain }, summary, offers };
}
