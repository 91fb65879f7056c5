import { fillSlots, phrase } from "../dom.js";

const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

/** Show in `notice` how far Python has come, or why it cannot start. */
export function followStatus(notice, channel, words) {
  const bar = notice.querySelector("progress");
  channel.on("status", ({ name, done, total, detail }) => {
    const doing = total ? phrase(words.fetching, { done: megabytes(done), total: megabytes(total) }) : words.starting;
    notice.hidden = !name;
    fillSlots(notice, { doing, detail }, name);
    if (total) Object.assign(bar, { max: total, value: done });
    else bar.removeAttribute("value");
  });
  notice.querySelector("[data-action=retry]").onclick = () => channel.start();
  notice.querySelector("[data-action=hide]").onclick = () => (notice.hidden = true);
}
