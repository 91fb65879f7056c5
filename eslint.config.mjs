import { readFileSync } from "node:fs";
import js from "@eslint/js";
import globals from "globals";

const unchecked = readFileSync(new URL("scripts/javascript/unchecked.txt", import.meta.url), "utf8")
  .split(/\r?\n/)
  .filter((line) => line && !line.startsWith("#"));

// Browsers define globals such as `name` and `event`, so a forgotten variable of that name would pass unseen.
const CONFUSING = ["close", "event", "length", "name", "open", "origin", "screen", "status", "stop", "top"];

export default [
  { ignores: [...unchecked, ".*/", "build/", "dist/"] },
  js.configs.recommended,
  {
    languageOptions: { globals: { ...globals.browser, Bokeh: "readonly" } },
    rules: {
      eqeqeq: ["error", "always", { null: "ignore" }],
      "no-duplicate-imports": "error",
      "no-restricted-globals": ["error", ...CONFUSING],
      "no-unused-vars": ["error", { argsIgnorePattern: "^_", varsIgnorePattern: "^_", ignoreRestSiblings: true }],
      "no-var": "error",
      "prefer-const": ["error", { destructuring: "all", ignoreReadBeforeAssign: true }],
    },
  },
  { files: ["tests/**", "benchmarks/**"], languageOptions: { globals: { probes: "readonly" } } },
  { files: ["tests/javascript/**", "**/compile.mjs"], languageOptions: { globals: globals.node } },
];
