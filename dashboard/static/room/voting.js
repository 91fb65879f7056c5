// A led scene's question: its choices take votes and show the tallies, and a viewer gets no verdict before the answer.
import { counted, make, phrase, setText } from "../js/dom.js";

/** For each choice, a cell for each of the `tallies`. */
function cellsOf(tallies, index, labelled, words) {
  return tallies.map((tally, round) => {
    const cell = make("span", "votes", String(tally[index]));
    const total = tally.reduce((sum, votes) => sum + votes);
    cell.style.setProperty("--share", `${(100 * tally[index]) / (total || 1)}%`);
    cell.setAttribute("role", "img");
    cell.ariaLabel = `${phrase(words.round, { number: round + 1 })}: ${counted(words.voting.count, tally[index])}`;
    if (!index && labelled) cell.dataset.round = phrase(words.round, { number: round + 1 });
    return cell;
  });
}

/** `agrees` says whether the named settings are the speaker's. */
export function createVoting(app, session, room, agrees, { words: { room: words } }) {
  const card = app.querySelector(".tour");
  const [options, line] = [card.querySelector(".options"), card.querySelector(".ballot")];
  let inSight = "";
  const current = () => (agrees(["tour", "scene"]) && !session.settings.print ? room.state : {});

  const show = () => {
    const { leads, voting } = current();
    const [mine, standing] = voting ? room.standing(voting) : [null, "early"];
    const tallies = voting?.tallies ?? [];
    const withheld = card.classList.toggle("withheld", room.withholds(session.settings.tour, session.settings.scene));
    const waiting = withheld && Boolean(room.state.unanswered);
    card.classList.toggle("voting", Boolean(voting));
    const labelled = options.classList.toggle("rounds", tallies.length > (voting?.open ? 0 : 1));
    [...options.children].forEach((item, index) => {
      item.classList.toggle("mine", !leads && mine === index + 1);
      for (const old of item.querySelectorAll(".votes")) old.remove();
      item.firstChild.after(...cellsOf(tallies, index, labelled, words));
    });
    line.hidden = !(voting || waiting);
    setText(line.firstChild, leads && voting ? counted(words.voting.count, voting.count) : words.voting[standing]);
    line.lastChild.hidden = !leads || voting?.open !== false;
    // On a phone the question lies under the picture.
    if (voting?.open && !leads && inSight !== voting.id && line.offsetHeight) {
      inSight = voting.id;
      line.scrollIntoView({ block: "nearest" });
    }
  };
  room.on("state", show);
  for (const name of ["stage", "role"]) session.on(name, show);

  const vote = (event) => {
    const [{ voting }, button] = [current(), event.target.closest("button")];
    if (!button || !card.matches(".withheld")) return;
    event.stopPropagation();
    app.focus({ preventScroll: true });
    if (voting?.open) room.respond(voting, [...options.children].indexOf(button.parentElement) + 1);
  };
  options.addEventListener("click", vote, true);
}
