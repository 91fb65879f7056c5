const STALE_MS = 400; // a shorter wait is not worth a flicker

/** The details of a question about a state of the player: its step, and any point that is being dragged. */
export function stepAsked({ step, preview }) {
  return { index: step, ...(preview && { point: preview.point, dragged_to: [preview.x, preview.y] }) };
}

/** Questions on one topic, one out at a time. Of those that come meanwhile, only the last is asked. */
export class LatestQuestion {
  #wanted = null;
  #asking = null;
  #doubting = 0;

  /**
   * `onAnswer(answer, details, isLatest)` returns false if it passes the answer over. What has no answer is null, and
   * is not passed on. `part` is the element that shows the answers, and is marked while it is out of date.
   */
  constructor(session, topic, onAnswer, part = null) {
    this.session = session;
    this.topic = topic;
    this.onAnswer = onAnswer;
    this.part = part;
  }

  ask(run, details = {}) {
    const key = JSON.stringify(details);
    if (this.#wanted?.run === run && this.#wanted.key === key) return;
    this.#wanted = { run, details, key };
    this.#doubt();
    // A question about a run that has been replaced is never answered.
    if (this.#asking?.run !== run) this.#put();
  }

  cancel() {
    this.#wanted = null;
    this.#trust();
  }

  #doubt() {
    if (this.part) this.#doubting ||= setTimeout(() => this.part.classList.add("stale"), STALE_MS);
  }

  #trust() {
    clearTimeout(this.#doubting);
    this.#doubting = 0;
    this.part?.classList.remove("stale");
  }

  async #put() {
    const mine = (this.#asking = this.#wanted);
    const answer = await this.session.ask(mine.run, this.topic, mine.details);
    if (this.#asking !== mine) return;
    this.#asking = null;
    const wanted = this.#wanted;
    if (!wanted) return;
    if (wanted !== mine) this.#put();
    if (!answer || this.onAnswer(answer, mine.details, wanted === mine) === false) return;
    this.#trust();
    if (this.#wanted && this.#wanted !== mine) this.#doubt();
  }
}
