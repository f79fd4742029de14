/** The actions whose effect is known. Each stands here once as a function, and once as the text of that function. */
import type { Builtin, Origin } from "../../../grammar/origin.js";
import type { Value } from "../../../recipes/plan.js";
import type { Apply } from "../../../recipes/run.js";

/** Up to this length, copying a list is quicker than keeping a buffer. */
const SHORT = 32;

/** A list that is being built. Long ones that extend one another share `items`. `array` is what actions were given. */
type List = unknown[] | { readonly items: unknown[]; readonly length: number; array?: unknown[] | undefined };

interface Implementation {
  readonly run: Apply;
  /** An expression over `d`, the array of children. It names no global, since a grammar may declare its own `Array`. */
  readonly text: string;
}

export const BUILTINS: Readonly<Record<Builtin, Implementation>> = {
  first: { run: (d) => d[0], text: "d[0]" },
  null: { run: () => null, text: "null" },
  join: { run: (d) => d.join(""), text: 'd.join("")' },
  append: { run: (d) => (d[0] as unknown[]).concat([d[1]]), text: "d[0].concat([d[1]])" },
  bufferAppend: {
    run: (d): List => {
      const list = d[0] as List;
      if (Array.isArray(list)) {
        return list.length < SHORT ? [...list, d[1]] : { items: [...list, d[1]], length: list.length + 1 };
      }
      let { items } = list;
      const { array, length } = list;
      // If an action changed the array that it was given, nearley's next list would be a copy of that. If not,
      // the array is let go: the parser keeps every list alive that led to this one.
      let same = 0;
      if (array) while (same < length && array[same] === items[same]) same++;
      if (array && (same < length || array.length > length)) items = array.slice();
      else [items, list.array] = [items.length > length ? items.slice(0, length) : items, undefined];
      return { items, length: items.push(d[1]) };
    },
    text: `{
  const list = d[0];
  if (list.push) return list.length < ${SHORT} ? [...list, d[1]] : { items: [...list, d[1]], length: list.length + 1 };
  let { items, array, length } = list, same = 0;
  if (array) while (same < length && array[same] === items[same]) same++;
  if (array && (same < length || array.length > length)) items = array.slice();
  else [items, list.array] = [items.length > length ? items.slice(0, length) : items, undefined];
  return { items, length: items.push(d[1]) };
}`,
  },
  bufferRead: {
    run: (d) => {
      const list = d[0] as List;
      return Array.isArray(list) ? list : (list.array ??= list.items.slice(0, list.length));
    },
    text: "d[0].push ? d[0] : d[0].array || (d[0].array = d[0].items.slice(0, d[0].length))",
  },
};

/** The value of a rule that needs no step of its own. */
export function shortcut({ action }: Origin, inputs: readonly Value[]): Value | undefined {
  if (!action) return { kind: "array", items: inputs };
  if (action.builtin === "null") return { kind: "null" };
  const [list, item] = inputs;
  if (action.builtin === "bufferRead" && list?.kind === "array") return list;
  if (action.builtin === "bufferAppend" && list?.kind === "array")
    return { kind: "array", items: [...list.items, item!] };
  return action.builtin === "first" ? inputs[0] : undefined;
}
