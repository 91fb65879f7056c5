import assert from "node:assert/strict";
import { test } from "node:test";
import { KEY_TABLE, listedKeys, rowFor } from "../../dashboard/static/page/key-table.js";

for (const [key, action] of [["PageDown", "forward"], ["u", "undo"], ["U", "undo"], ["7", "card"], ["x", undefined]]) {
  test(`${key} does ${action}`, () => assert.equal(rowFor(key)?.action, action));
}

test("no key has two actions", () => {
  const keys = KEY_TABLE.flatMap((row) => row.keys);
  assert.equal(new Set(keys).size, keys.length);
});

for (const [recorded, printed] of [[false, "→ PageDown, 0–9, Q"], [true, "→ PageDown, 0–9"]]) {
  test(`a page lists the keys that work on it: ${printed}`, () => {
    const rows = listedKeys({ forward: null, card: null, share: null }, recorded);
    assert.equal(rows.map((row) => row.printed.join(" ")).join(", "), printed);
  });
}
