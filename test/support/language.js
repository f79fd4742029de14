// Judges of a grammar in the JSON form. They are plain and slow, and share no code with the package.

const isName = (symbol) => typeof symbol === "string";

/** Every string of at most `most` terminals that `start` derives, sorted, each as the JSON of its terminals' labels. */
export function stringsOf(json, most, { start = json.start, label = (terminal) => JSON.stringify(terminal) } = {}) {
  const found = new Map(json.rules.map(({ name }) => [name, new Map()]));
  for (let changed = true; changed;) {
    changed = false;
    for (const { name, symbols } of json.rules) {
      let strings = [[]];
      for (const symbol of symbols) {
        const tails = isName(symbol) ? [...(found.get(symbol)?.values() ?? [])] : [[label(symbol)]];
        const longer = strings.flatMap((head) =>
          tails.filter((tail) => head.length + tail.length <= most).map((tail) => [...head, ...tail]),
        );
        strings = [...new Map(longer.map((string) => [JSON.stringify(string), string])).values()];
      }
      for (const string of strings) {
        const key = JSON.stringify(string);
        if (!found.get(name).has(key)) changed = Boolean(found.get(name).set(key, string));
      }
    }
  }
  return [...(found.get(start)?.keys() ?? [])].sort();
}

/** Where a terminal that starts at `at` ends, or -1. An array holds whole tokens, and a string holds characters. */
function endOf(terminal, input, at) {
  if (at >= input.length) return -1;
  const isText = typeof input === "string";
  if ("pattern" in terminal) {
    const wide = isText && terminal.flags?.includes("u");
    const item = wide ? String.fromCodePoint(input.codePointAt(at)) : input[at];
    return new RegExp(`^(?:${terminal.pattern})$`, terminal.flags).test(item) ? at + (isText ? item.length : 1) : -1;
  }
  const fold = (text) => (terminal.ignoreCase ? text.toLowerCase() : text);
  const text = terminal.literal ?? terminal.token;
  const length = isText && "literal" in terminal ? text.length : 1;
  return fold(isText ? input.slice(at, at + length) : input[at]) === fold(text) ? at + length : -1;
}

/** Whether the grammar derives the input: the ends of each symbol from each position, grown until nothing changes. */
export function accepts(json, input, start = json.start) {
  const rules = new Map();
  for (const { name, symbols } of json.rules) rules.set(name, [...(rules.get(name) ?? []), symbols]);
  const table = new Map();
  let changed = true;
  const ends = (name, at) => {
    const key = `${at} ${name}`;
    if (!table.has(key)) changed = Boolean(table.set(key, { name, at, ends: new Set() }));
    return table.get(key).ends;
  };
  ends(start, 0);
  while (changed) {
    changed = false;
    for (const entry of table.values()) {
      for (const symbols of rules.get(entry.name) ?? []) {
        let positions = [entry.at];
        for (const symbol of symbols) {
          const next = positions.flatMap((at) => (isName(symbol) ? [...ends(symbol, at)] : [endOf(symbol, input, at)]));
          positions = [...new Set(next)].filter((at) => at >= 0);
        }
        for (const end of positions) if (!entry.ends.has(end)) changed = Boolean(entry.ends.add(end));
      }
    }
  }
  return ends(start, 0).has(input.length);
}

export const sizeOf = (json) => json.rules.reduce((size, rule) => size + 1 + rule.symbols.length, 0);

/** Rules as "name: symbol symbol", sorted. */
export function ruleTexts(json) {
  const text = (symbol) => (isName(symbol) ? symbol : (symbol.literal ?? symbol.token ?? symbol.pattern));
  return json.rules.map(({ name, symbols }) => `${name}: ${symbols.map(text).join(" ")}`.trim()).sort();
}

/** The names from which a path leads back to themselves, where `next` gives the names that a rule leads to. */
export function namesOnCycles(json, next) {
  return [...new Set(json.rules.map(({ name }) => name))].filter((name) => {
    const step = (from) => json.rules.filter((rule) => rule.name === from).flatMap(next);
    const seen = new Set(step(name));
    for (const other of seen) for (const target of step(other)) seen.add(target);
    return seen.has(name);
  });
}

/** What keeps a grammar from being epsilon-free, in words. */
export function epsilonFaults(json, starts = [json.start]) {
  const defined = new Set(json.rules.map(({ name }) => name));
  const used = json.rules.flatMap(({ symbols }) => symbols.filter(isName));
  const empty = json.rules.filter(({ symbols }) => symbols.length === 0).map(({ name }) => name);
  return [
    ...empty.filter((name) => !starts.includes(name)).map((name) => `${name} is empty`),
    ...empty.filter((name) => used.includes(name)).map((name) => `${name} is empty and used`),
    ...used.filter((name) => !defined.has(name)).map((name) => `${name} has no rule`),
    ...namesOnCycles(json, ({ symbols }) => (symbols.length === 1 ? symbols.filter(isName) : [])).map(
      (name) => `${name} derives itself`,
    ),
  ];
}
