/** Questions on one topic, one out at a time. Of those that come meanwhile, only the last is asked. */
export class LatestQuestion {
  #wanted = null;
  #asking = null;

  /** `onAnswer(answer, details, isLatest)`. A lecture file answers null to what it has not recorded. */
  constructor(session, topic, onAnswer) {
    this.session = session;
    this.topic = topic;
    this.onAnswer = onAnswer;
  }

  ask(run, details = {}) {
    const key = JSON.stringify(details);
    if (this.#wanted?.run === run && this.#wanted.key === key) return;
    this.#wanted = { run, details, key };
    // A question about a run that has been replaced is never answered.
    if (this.#asking?.run !== run) this.#put();
  }

  cancel() {
    this.#wanted = null;
  }

  async #put() {
    const mine = (this.#asking = this.#wanted);
    const answer = await this.session.ask(mine.run, this.topic, mine.details);
    if (this.#asking !== mine) return;
    this.#asking = null;
    const wanted = this.#wanted;
    if (!wanted) return;
    if (wanted !== mine) this.#put();
    if (answer) this.onAnswer(answer, mine.details, wanted === mine);
  }
}
