// Read a link where there is no Python, by the rules that page/spellings.py supplies.

const entry = (table, key) => (Object.hasOwn(table, key) ? table[key] : undefined);
const match = (pattern, text) => new RegExp(`^(?:${pattern})$`, "i").exec(text);

function canonical(name, { names }) {
  const plain = name.trim().toLowerCase();
  return entry(names, plain) ?? plain;
}

function decimal(text, rules) {
  const plain = text.replaceAll("−", "-");
  return match(rules.number, plain) ? Number(plain.replace(",", ".")) : NaN;
}

function whole(text, [low, high], rules) {
  const digits = match(rules.grouped, text) ? text.replace(/\D/g, "") : text;
  const number = match(rules.exact, digits)?.[1] ?? (/e/i.test(digits) ? decimal(digits, rules) : NaN);
  if (typeof number === "number" && !Number.isSafeInteger(number)) return undefined;
  if (BigInt(number) < BigInt(low) || BigInt(number) > BigInt(high)) return undefined;
  return Number.isSafeInteger(Number(high)) ? Number(number) : String(BigInt(number));
}

function real(text, [low, high], rules) {
  const number = decimal(text, rules);
  const ambiguous = match(rules.ambiguous, text) && 1000 * number <= high;
  return !ambiguous && low <= number && number <= high ? number : undefined;
}

function numbers(text, ranges, rules) {
  const parts = text.split(":");
  if (parts.length !== ranges.length) return undefined;
  const values = parts.map((part, index) => real(part.trim(), ranges[index], rules));
  return values.includes(undefined) ? undefined : values.join(":");
}

function choice(text, choices, { ignored, synonyms }) {
  let plain = text.toLowerCase().replace(new RegExp(ignored, "g"), "");
  for (const [synonym, word] of Object.entries(synonyms)) plain = plain.replaceAll(synonym, word);
  return entry(choices, plain);
}

/** The value of the setting `name` that `typed` spells, or undefined if Python would refuse it. A list stays text. */
export function readSetting(name, typed, rules) {
  const rule = entry(rules.settings, name);
  let text = typed.trim().replace(/\s+/g, " ");
  const [label, ...rest] = text.split("=");
  if (rest.length && canonical(label, rules) === name) text = rest.join("=").trim();
  if (rule?.optional && text.toLowerCase() === "none") return null;
  if (rule?.numbers) return numbers(text, rule.numbers, rules);
  if (rule?.choices) return choice(text, rule.choices, rules);
  if (rule?.flags) return entry(rule.flags, text.toLowerCase());
  if (rule?.whole) return whole(text, rule.whole, rules);
  if (rule?.real) return real(text, rule.real, rules);
  return rule && text;
}

/** The texts of a query, by the names of their settings. */
export function textsOf(query, rules) {
  return Object.fromEntries([...new URLSearchParams(query)].map(([name, text]) => [canonical(name, rules), text]));
}
