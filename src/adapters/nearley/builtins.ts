/** The actions whose effect is known. Each stands here once as a function, and once as the text of that function. */
import type { Builtin, Origin } from "../../grammar/origin.js";
import type { Value } from "../../recipes/plan.js";
import type { Apply } from "../../recipes/run.js";

/** A list that is being built. Lists that extend one another share `items`. `array` is what actions were given. */
interface ListBuffer {
  readonly items: unknown[];
  readonly length: number;
  array?: unknown[];
}

interface Implementation {
  readonly run: Apply;
  /** An expression over `d`, the array of children. */
  readonly text: string;
}

export const BUILTINS: Readonly<Record<Builtin, Implementation>> = {
  first: { run: (d) => d[0], text: "d[0]" },
  null: { run: () => null, text: "null" },
  join: { run: (d) => d.join(""), text: 'd.join("")' },
  append: { run: (d) => (d[0] as unknown[]).concat([d[1]]), text: "d[0].concat([d[1]])" },
  bufferStart: {
    run: (d): ListBuffer => ({ items: d[0] as unknown[], length: (d[0] as unknown[]).length }),
    text: "({ items: d[0], length: d[0].length })",
  },
  // An action may have changed the array that it was given, and nearley's next list would be a copy of that.
  bufferAppend: {
    run: (d): ListBuffer => {
      const list = d[0] as ListBuffer;
      const items =
        list.array?.slice() ?? (list.items.length === list.length ? list.items : list.items.slice(0, list.length));
      return { items, length: items.push(d[1]) };
    },
    text: `{
  const list = d[0];
  const items = list.array ? list.array.slice() : list.items.length === list.length ? list.items : list.items.slice(0, list.length);
  return { items, length: items.push(d[1]) };
}`,
  },
  bufferRead: {
    run: ([list]) => ((list as ListBuffer).array ??= (list as ListBuffer).items.slice(0, (list as ListBuffer).length)),
    text: "d[0].array || (d[0].array = d[0].items.slice(0, d[0].length))",
  },
};

/** The value of a rule that needs no step of its own. */
export function shortcut({ action }: Origin, inputs: readonly Value[]): Value | undefined {
  if (!action) return { kind: "array", items: inputs };
  if (action.builtin === "null") return { kind: "null" };
  return action.builtin === "first" ? inputs[0] : undefined;
}
