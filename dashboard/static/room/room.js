import { Emitter } from "../js/dom.js";
import { stored } from "../page/stored.js";

const RESEND_MS = 1000;
const RESTART_MS = 60_000; // how long a follower waits for the speaker to find a restarted server
const [VOTER, CREDENTIAL] = ["ginibre-voter", "ginibre-speaker-credential"];
const CARRIED = ["ginibre-leading", "ginibre-answers", "ginibre-class"];

const randomName = () => [...crypto.getRandomValues(new Uint32Array(3))].map((part) => part.toString(36)).join("");

/**
 * What `current()` gave as this tab's last page closed. It is in the tab's storage only between two pages, because a
 * duplicate of an open tab gets a copy of that storage, and must not get the lead.
 */
function carried(current) {
  const take = () =>
    CARRIED.map((name) => {
      const text = stored("sessionStorage", name);
      stored("sessionStorage", name, "");
      return text;
    });
  addEventListener("pagehide", () => current().forEach((text, at) => stored("sessionStorage", CARRIED[at], text)));
  addEventListener("pageshow", ({ persisted }) => persisted && take());
  return take();
}

/** The browser's end of the server's room. Emits "state" when `state`, a `RoomState`, or an own answer changes. */
export class Room extends Emitter {
  state = {
    leads: false,
    position: null,
    away: false,
    viewers: 0,
    voting: null,
    guessing: null,
    unanswered: null,
    has_last: false,
    unsaved: "",
  };
  /** Those of each scene of the talk, which only a speaker gets. */
  notes = null;

  #session;
  #voter = stored("localStorage", VOTER) || stored("localStorage", VOTER, randomName());
  #credential = stored("sessionStorage", CREDENTIAL) || "";
  #wasLeading;
  #window;
  #taught; // the last class that this tab led, for a server that has restarted
  #answers; // this page's own, by round: the `answer`, and whether it has `arrived`
  #givingUp = 0;

  constructor(session) {
    super();
    this.#session = session;
    const [led, answers, taught] = carried(() => [
      this.#wasLeading ? this.#window : "",
      JSON.stringify([...this.#answers]),
      JSON.stringify(this.#taught),
    ]);
    [this.#wasLeading, this.#window] = [Boolean(led), led || randomName()];
    [this.#answers, this.#taught] = [new Map(JSON.parse(answers || "[]")), JSON.parse(taught || "null")];
    session.on("speaker", ({ notes, credential }) => {
      this.notes = notes;
      if (credential) this.#credential = stored("sessionStorage", CREDENTIAL, credential);
    });
    session.on("teaching", (message) => (this.#taught = message.taught));
    session.on("call", () => session.send({ kind: "ping" }));
    session.on("room", (state) => this.#receive(state));
  }

  get isSpeaker() {
    return Boolean(this.notes);
  }

  /** Join now, and again on each new connection. Promises the first state. */
  join() {
    const join = () => {
      const keys = { key: window.ginibreSpeakerKey, credential: this.#credential };
      const lead = { window: this.#wasLeading ? this.#window : "", taught: this.#taught };
      this.#session.send({ kind: "join", voter: this.#voter, ...keys, ...lead });
    };
    this.#session.on("online", (anew) => anew && join());
    setInterval(() => this.#resend(), RESEND_MS);
    join();
    return this.next("state");
  }

  /** Whether this page must keep back the answer of that scene. Until it has heard from the room, it keeps all. */
  withholds(tour, scene) {
    if (this.isSpeaker && this.#session.role !== "follower") return false;
    return this.state.unanswered?.some((other) => other[0] === tour && other[1] === scene) ?? true;
  }

  /** Lead the "new" class or the "last" one. */
  teach(which) {
    this.#session.send({ kind: "lead", window: this.#window, which });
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
    this.#answers.set(asked.id, { answer, arrived: false });
    this.#resend();
    this.emit("state");
  }

  /** This browser's answer in the round `asked`, and how it stands, as a key of the words. */
  standing({ id, open, mine }) {
    const own = this.#answers.get(id);
    if (own && !own.arrived) return open ? [own.answer, "sending"] : [mine, "late"];
    return [mine, open ? (mine ? "arrived" : "open") : mine ? "counted" : "closed"];
  }

  #resend() {
    for (const asked of this.#session.online ? [this.state.voting, this.state.guessing] : []) {
      const own = asked?.open && this.#answers.get(asked.id);
      if (own && !own.arrived) this.#session.send({ kind: "respond", round: asked.id, answer: own.answer });
    }
  }

  #receive(state) {
    clearTimeout(this.#givingUp);
    if (state.never_led && this.state.position && !this.state.leads) {
      this.#givingUp = setTimeout(() => this.#receive({ ...state, never_led: false }), RESTART_MS);
      Object.assign(this.state, { away: true, has_last: state.has_last });
      return this.emit("state");
    }
    this.state = state;
    this.#wasLeading = state.leads;
    if (state.taught) {
      const earlier = this.#taught.rounds.filter(({ answers }) => Object.keys(answers).length);
      const rounds = new Map([...earlier, ...state.taught.rounds].map((round) => [round.id, round]));
      this.#taught = { ...state.taught, rounds: [...rounds.values()] };
    }
    for (const asked of [state.voting, state.guessing]) {
      const own = asked && this.#answers.get(asked.id);
      // A restarted server may lack one that had arrived.
      if (own) own.arrived = String(asked.mine) === String(own.answer) || (own.arrived && asked.mine !== null);
    }
    this.emit("state");
  }
}
