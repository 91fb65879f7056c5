// The table is that of tests/dashboard/page/test_spellings.py, where null stands for a refusal.
import assert from "node:assert/strict";
import { test } from "node:test";
import { readSetting, textsOf } from "../../dashboard/static/hosts/recorded/spellings.js";
import { data, spellings } from "./support.js";

for (const [query, expected] of Object.entries(spellings)) {
  test(query, () => {
    const value = readSetting(...Object.entries(textsOf(query, data.spellings))[0], data.spellings);
    assert.equal(value === null ? "none" : (value ?? null), expected);
  });
}
