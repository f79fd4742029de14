import { fail, quote } from "./diagnostic.js";
import { didYouMean } from "./names.js";

/** What an option's value has to be, as a test and in words. */
export interface Expectation {
  readonly accepts: (value: unknown) => boolean;
  readonly description: string;
}

export const ofType = (type: "boolean" | "string" | "function"): Expectation => ({
  accepts: (value) => typeof value === type,
  description: `a ${type}`,
});

export const oneOf = (choices: readonly string[]): Expectation => ({
  accepts: (value) => choices.includes(value as string),
  description: `one of ${choices.join(", ")}`,
});

export const NAMES: Expectation = {
  accepts: (value) => Array.isArray(value) && value.every((name) => typeof name === "string"),
  description: "an array of names",
};

/** Refuses unknown options and wrong values. An option that is `undefined` counts as absent. */
export function checkOptions(options: unknown, known: Readonly<Record<string, Expectation>>): void {
  if (typeof options !== "object" || options === null) fail("invalid-option", "the options must be an object");
  for (const [name, value] of Object.entries(options)) {
    const expectation = Object.hasOwn(known, name) ? known[name] : undefined;
    if (!expectation) {
      const cure = didYouMean(name, Object.keys(known)) ?? `the options are ${Object.keys(known).join(", ")}`;
      fail("invalid-option", `unknown option ${quote(name)}`, { cure });
    }
    if (value !== undefined && !expectation.accepts(value)) {
      fail("invalid-option", `${quote(name)} must be ${expectation.description}, not ${quote(String(value))}`);
    }
  }
}
