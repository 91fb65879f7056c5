// A session on a site whose Python has yet to start.
import assert from "node:assert/strict";
import { test } from "node:test";
import { Session } from "../../dashboard/static/js/session.js";
import { Opening } from "../../dashboard/static/hosts/site/opening.js";
import { blueprint, opening, partOf } from "./support.js";

const SAMPLE = "model=conditioned&n=16&radius=4&seed=0";
const settled = () => new Promise((done) => setImmediate(done));

async function opened(query, ...changes) {
  const channel = new Opening({ ...opening, blueprint }, query);
  const session = new Session(channel, blueprint);
  channel.reconnects = true;
  session.open();
  await settled();
  for (const change of changes) {
    session.change(change);
    await settled();
  }
  return { channel, session };
}

// The link, the changes, some of the settings that result, and whether the opening run shows.
for (const [query, changes, expected, shows] of [
  ["", [], { scene: 0, step: 5 }, true],
  [`${SAMPLE}&step=7&theme=dark`, [], { step: 7, theme: "dark" }, true],
  ["tour=talk", [], { tour: "talk", scene: 1, n: 3 }, false],
  ["scene=4&theme=dark", [{ scene: 1 }], { view: "sampler", panel: "proposals", theme: "dark" }, false],
  ["zoom=2:0:0", [{ scene: 1 }, { theme: "dark" }, { scene: 0 }], { n: 16, zoom: "2:0:0", theme: "dark" }, true],
  ["", [{ n: 25 }, { scene: 1 }, { scene: 0 }], { scene: 0 }, false],
  ["", [{ n: 3 }], { n: 16 }, false],
]) {
  test(`?${query} ${JSON.stringify(changes)}`, async () => {
    const { session } = await opened(query, ...changes);
    assert.deepEqual([partOf(session.settings, expected), Boolean(session.content)], [expected, shows]);
  });
}

for (const query of ["n=3", "view=poisson", `${SAMPLE}&step=17`, `${SAMPLE}&step=5&placed=1:0:0`, "scene=9", "theme=x"]) {
  test(`?${query} waits for Python`, async () => {
    const channel = new Opening({ ...opening, blueprint }, query);
    channel.on("message", assert.fail);
    channel.send(JSON.stringify({ kind: "hello" }));
    await settled();
  });
}

test("Python is told of each change that the session will not repeat", async () => {
  const { channel } = await opened("", { n: 25 }, { scene: 1 }, { radius: 3 });
  assert.deepEqual(
    channel.history.map(({ changes }) => changes),
    [{ n: 25 }, { scene: 1 }],
  );
});

test("a question with no recorded answer stays open", async () => {
  const [{ session }, answers] = [await opened(""), []];
  for (const topic of ["frame", "coins"]) session.ask(session.content, topic).then(() => answers.push(topic));
  await settled();
  assert.deepEqual(answers, ["frame"]);
});
