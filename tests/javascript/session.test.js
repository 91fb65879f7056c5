import assert from "node:assert/strict";
import { beforeEach, mock, test } from "node:test";
import { Session } from "../../dashboard/static/js/session.js";
import { HeldChannel, blueprint, data, partOf } from "./support.js";

const REPORT_MS = 1500;
mock.timers.enable({ apis: ["setTimeout"] });

let channel, session;
const settle = (ticket, settings = {}, more = {}) =>
  channel.reply({
    ...{ kind: "settings", ticket, edition: 1, query: [["step", "5"]], disabled: {}, notices: [], jump: null },
    settings: { ...data.defaults, ...settings },
    ...more,
  });
const content = (edition) => channel.reply({ kind: "content", view: "sampler", edition });
const sent = () => channel.sent.slice(1).map(({ kind, changes }) => changes ?? kind);

beforeEach(() => {
  channel = new HeldChannel();
  session = new Session(channel, blueprint);
  session.open();
  settle(0, {}, { jump: 5 });
  content(1);
});

const ACTIONS = {
  change: (changes) => session.change(changes),
  note: (looks) => session.note(looks),
  step: (step) => session.moved(step),
  send: (kind) => session.send({ kind }),
  wait: () => mock.timers.tick(REPORT_MS),
  line: (event) => channel.emit(event),
  reply: (ticket) => settle(ticket),
};

// What is done, the link that results, and what Python is sent.
for (const [name, actions, query, messages] of [
  ["a look is in the link at once", [["change", { stage: "answer" }]], "&stage=answer", [{ stage: "answer" }]],
  ["a default is left out", [["note", { zoom: "2:0:0" }], ["note", { zoom: null }]], "", []],
  [
    "what is noted is sent once, later",
    [["note", { moment: 1 }], ["note", { moment: 2 }], ["wait"], ["wait"]],
    "&moment=2",
    [{ moment: 2 }],
  ],
  [
    "a download waits for no noted look",
    [["note", { zoom: "2:0:0" }], ["send", "ask"], ["send", "download"]],
    "&zoom=2:0:0",
    ["ask", { zoom: "2:0:0" }, "download"],
  ],
  ["a reply does not undo what is noted", [["note", { tried: 2 }], ["reply", 0]], "&tried=2", []],
  [
    "a panel takes its spot with it",
    [["note", { spot: "1:1" }], ["change", { panel: "bound" }]],
    "&panel=bound",
    [{ spot: "1:1" }, { panel: "bound" }],
  ],
  ["a step ends a guess", [["note", { guessed: "1:1", zoom: "2:0:0" }], ["step", 6]], "&zoom=2:0:0", []],
  ["the same step keeps it", [["note", { guessed: "1:1" }], ["step", 5]], "&guessed=1:1", []],
  ["with no line, a sample cannot change", [["line", "lost"], ["change", { n: 9 }], ["line", "found"]], "", []],
  [
    "looks chosen with no line follow in order",
    [["line", "lost"], ["change", { panel: "symbols" }], ["note", { spot: "1:1" }], ["line", "back"]],
    "&panel=symbols&spot=1:1",
    ["hello", { panel: "symbols" }, { spot: "1:1" }],
  ],
  [
    "a change made as the line dies is repeated to the new session",
    [["change", { n: 12 }], ["line", "lost"], ["line", "back"]],
    "",
    [{ n: 12 }, "hello", { n: 12 }],
  ],
  ["but not to the old one", [["change", { n: 12 }], ["line", "lost"], ["line", "found"]], "", [{ n: 12 }]],
]) {
  test(name, () => {
    for (const [action, value] of actions) ACTIONS[action](value);
    assert.deepEqual([session.queryAt(5), sent()], [`?step=5${query}`, messages]);
  });
}

test("the last value of a slider wins, and no earlier sample is passed on", () => {
  const shown = [];
  session.on("content", (latest) => latest && shown.push([latest.edition, session.settings.n]));
  for (const n of [30, 20, 10]) session.change({ n });
  [30, 20, 10].forEach((n, index) => {
    assert.equal(session.changing, true);
    settle(index + 1, { n }, { edition: index + 2 });
    content(index + 2);
  });
  assert.deepEqual([shown, session.changing], [[[4, 10]], false]);
});

test("a new session is told the step and the settings that were set aside", () => {
  settle(0, { scene: 3 }, { set_aside: "n=9" });
  session.moved(7);
  for (const event of ["lost", "back"]) channel.emit(event);
  const hello = { kind: "hello", step: 7, set_aside: "n=9" };
  assert.deepEqual(partOf(channel.sent.at(-1), hello), hello);
});

test("a slow start behind the run that is showing reports no progress, which nothing would end", () => {
  const heard = [];
  session.on("progress", ({ edition }) => heard.push(edition));
  const progress = (edition) => channel.reply({ kind: "progress", view: "sampler", edition, done: 0, total: 0 });
  channel.emit("back");
  settle(0);
  progress(1);
  content(1);
  session.change({ n: 400 });
  settle(1, { n: 400 }, { edition: 2 });
  progress(2);
  assert.deepEqual(heard, [2]);
});
