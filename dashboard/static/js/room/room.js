import { Emitter } from "../dom.js";
import { stored } from "../stored.js";

const RESEND_MS = 1000;
const RESTART_MS = 60_000; // how long a follower waits for the speaker to find a restarted server
const [VOTER, LEADING, ROUNDS] = ["ginibre-voter", "ginibre-leading", "ginibre-rounds"];

const randomName = () => [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");

/** The browser's end of the server's room. Emits "state" when `state`, a `RoomState`, or an own answer changes. */
export class Room extends Emitter {
  state = { leads: false, position: null, away: false, viewers: 0, unanswered: [], voting: null, guessing: null };
  isSpeaker = false;

  #session;
  #voter = stored("localStorage", VOTER) || stored("localStorage", VOTER, randomName());
  #wasLeading = Boolean(stored("sessionStorage", LEADING));
  #window = stored("sessionStorage", LEADING) || randomName();
  #rounds = new Map();
  #unconfirmed = new Map(); // by round
  #givingUp = 0;

  constructor(session) {
    super();
    this.#session = session;
    session.on("speaker", ({ notes }) => (this.isSpeaker = Boolean(notes)));
    const keep = ({ rounds }) => (this.#rounds = new Map(rounds.map((round) => [round.id, round])));
    session.on("rounds", keep);
    // A server that restarts with an edited talk reloads the page, and then this is the only copy.
    keep({ rounds: JSON.parse(stored("sessionStorage", ROUNDS) || "[]") });
    stored("sessionStorage", ROUNDS, "");
    addEventListener(
      "pagehide",
      () => session.online || stored("sessionStorage", ROUNDS, JSON.stringify([...this.#rounds.values()])),
    );
    session.on("call", () => session.send({ kind: "ping" }));
    session.on("room", (state) => this.#receive(state));
  }

  /** Join now, and again on each new connection. */
  join() {
    const join = () => {
      const rounds = [...this.#rounds.values()].filter(
        ({ answers }, index, all) => index >= all.length - 2 || Object.keys(answers).length,
      );
      const lead = this.#wasLeading && { window: this.#window, rounds };
      this.#session.send({ kind: "join", voter: this.#voter, key: window.ginibreSpeakerKey, ...lead });
    };
    this.#session.on("online", (anew) => anew && join());
    setInterval(() => this.#resend(), RESEND_MS);
    join();
  }

  toggleLead() {
    this.#session.send({ kind: "lead", window: this.state.leads ? "" : this.#window });
  }

  /** The next press may come before the reply, so what it depends on changes at once. */
  poll(action) {
    const { voting, guessing } = this.#session.online ? this.state : { voting: null, guessing: null };
    if (voting && ["tally", "reopen"].includes(action)) voting.open = action === "reopen";
    if (guessing && ["point", "hide"].includes(action)) guessing.point = action === "point";
    this.#session.send({ kind: "poll", action });
  }

  /** Vote or guess in the round `asked`. It is sent again until the server has it. */
  respond(asked, answer) {
    this.#unconfirmed.set(asked.id, answer);
    this.#resend();
    this.emit("state");
  }

  /** This browser's answer in the round `asked`, and how it stands, as a key of the words. */
  standing({ id, open, mine }) {
    if (this.#unconfirmed.has(id)) return open ? [this.#unconfirmed.get(id), "sending"] : [mine, "late"];
    return [mine, open ? (mine ? "arrived" : "open") : mine ? "counted" : "closed"];
  }

  #resend() {
    for (const asked of this.#session.online ? [this.state.voting, this.state.guessing] : []) {
      if (asked?.open && this.#unconfirmed.has(asked.id))
        this.#session.send({ kind: "respond", round: asked.id, answer: this.#unconfirmed.get(asked.id) });
    }
  }

  #receive(state) {
    clearTimeout(this.#givingUp);
    if (state.never_led && this.state.position && !this.state.leads) {
      this.#givingUp = setTimeout(() => this.#receive({ ...state, never_led: false }), RESTART_MS);
      this.state.away = true;
      return this.emit("state");
    }
    this.state = state;
    if (state.leads !== this.#wasLeading) stored("sessionStorage", LEADING, state.leads ? this.#window : "");
    this.#wasLeading = state.leads;
    for (const round of state.rounds) this.#rounds.set(round.id, round);
    for (const asked of [state.voting, state.guessing])
      if (asked && String(asked.mine) === String(this.#unconfirmed.get(asked.id))) this.#unconfirmed.delete(asked.id);
    this.emit("state");
  }
}
