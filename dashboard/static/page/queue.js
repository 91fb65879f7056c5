import { phrase } from "../js/dom.js";

/** What to say of a job that has `ahead` others before it; nothing if it has none. */
export function queueText(words, ahead) {
  return ahead ? phrase(ahead === 1 ? words.queued_one : words.queued, { ahead }) : "";
}
