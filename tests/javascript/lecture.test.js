// A session on a lecture file's channel.
import assert from "node:assert/strict";
import { test } from "node:test";
import { LectureChannel } from "../../dashboard/static/hosts/lecture/channel.js";
import { Session } from "../../dashboard/static/js/session.js";
import { blueprint, data, lines, partOf } from "./support.js";

async function opened(query, ...changes) {
  const session = new Session(new LectureChannel(data, lines, query), blueprint);
  const notices = [];
  session.on("notices", (texts) => notices.push(...texts));
  const ready = () => session.next("content", Boolean);
  await Promise.all([ready(), session.open()]);
  for (const change of changes) {
    session.change(change);
    await ready();
  }
  return { session, notices };
}

// The link, the changes, some of the settings that result, and a notice.
for (const [query, changes, expected, notice] of [
  ["", [], { scene: 1, step: 1, panel: "proposals", stage: "text" }],
  ["scene=4&stage=answer&pick=2", [], { view: "poisson", stage: "answer", pick: 2, zoom: "2:0:0" }],
  ["scene=4&zoom=none", [], { zoom: null }],
  ["n=5&radius=2&seed=7&scene=1", [], { n: 5, scene: 1, panel: "none" }],
  ["step=2&tried=1&zoom=3:0.5:0", [], { step: 2, tried: 1, zoom: "3:0.5:0" }],
  ["theme=dark&present=1&scale=fixed", [{ scene: 3 }], { theme: "dark", present: true, scale: "step" }],
  ["stage=answer&pick=1", [{ scene: 2 }], { stage: "text", pick: 0 }],
  ["stage=answer", [{ scene: 0 }], { stage: "text", scene: 0 }],
  ["", [{ scene: 1, stage: "answer", moved: "2:reverse", step: 2 }], { stage: "answer", moved: ["2:reverse"] }],
  ["tried=1&zoom=2:0:0", [{ n: 5 }], { n: 5, tried: 0, zoom: "2:0:0" }],
  ["scene=4&card=2", [{ view: "sampler" }], { card: 0, zoom: null }],
  ["", [{ n: 77 }], { n: 3 }, "holds only n = 3, 5"],
  ["zoom=big", [], { zoom: null }, "zoom cannot be “big”"],
  ["scene=5", [], { scene: 1 }, "scene cannot be “5”"],
]) {
  test(`?${query} ${JSON.stringify(changes)}`, async () => {
    const { session, notices } = await opened(query, ...changes);
    assert.deepEqual(partOf(session.settings, expected), expected);
    assert.deepEqual(
      notices.map((text) => text.includes(notice)),
      notice ? [true] : [],
    );
    const again = await opened(session.queryAt(session.step));
    assert.deepEqual(again.session.settings, session.settings);
  });
}

test("a question about a scene that has been left gets no frame of the next", async () => {
  const { session } = await opened("");
  const [left, answers] = [session.content, []];
  session.change({ n: 5 });
  session.ask(left, "frame", { index: 0 }).then((answer) => answers.push(answer));
  const frame = await session.ask(await session.next("content", Boolean), "frame", { index: 4 });
  assert.deepEqual([frame.peak > 0, answers], [true, []]);
});
