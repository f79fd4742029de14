import fc from "fast-check";

const NAMES = ["s", "a", "b", "s_1"];
const TERMINALS = ['"x"', '"x"', '"y"', '"y"', "[xy]", '"xy"', '"Y"i'];

/** Postprocessors that show everything they can see. A number tells the rules apart. */
const ACTIONS = [
  () => "",
  () => "",
  (n) => `{% d => [${n}, d] %}`,
  (n) => `{% d => [${n}, d] %}`,
  () => "{% () => null %}",
  () => "{% d => d.length ? d[d.length - 1] : 0 %}",
  (n) => `{% (d, location) => [${n}, location, d] %}`,
  (n) => `{% function (d) { return [${n}, this.name, arguments[1], d]; } %}`,
  (n) => `{% tagged(${n}) %}`,
];
const REJECTING = [
  (n) => `{% (d, location, reject) => location % 2 ? reject : [${n}, d] %}`,
  (n) => `{% (d, location, reject) => JSON.stringify(d).includes("y") ? reject : [${n}, d] %}`,
];

/** Postprocessors that change their children in place, and show what earlier ones did to them. */
const MUTATING = [
  (n) => `{% d => { for (const child of d) if (Array.isArray(child)) child.push(${n}); return d; } %}`,
  () => "{% d => d.map(turn) %}",
  () => "{% d => (d.reverse(), d) %}",
];

const HEADER = `@{% const tagged = (n) => (d, location) => ({ n, location, d });
const turn = (list) => (Array.isArray(list) ? list.reverse() : list); %}
pair[X] -> $X "y":? $X {% (d, location) => [location, d] %}
`;

/** Texts of small `.ne` grammars over x and y, with all of nearley's operators. The start is `s`. */
export function nearleyGrammars({ rejects = true, mutates = false, nullables = true } = {}) {
  const action = fc
    .tuple(
      fc.constantFrom(...ACTIONS, ...(rejects ? REJECTING : []), ...(mutates ? [...MUTATING, ...MUTATING] : [])),
      fc.nat(99),
    )
    .map(([make, n]) => make(n));
  const pick = (...choices) => fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));
  return fc.integer({ min: 1, max: NAMES.length }).chain((count) => {
    const names = NAMES.slice(0, count);
    const atom = pick([3, fc.constantFrom(...TERMINALS)], [2, fc.constantFrom(...names)]);
    const repeated = (item) =>
      fc
        .tuple(item, fc.constantFrom("", "", "", "", ...(nullables ? [":?", ":?", ":*"] : []), ":+"))
        .map((parts) => parts.join(""));
    const side = (item, maxLength) =>
      pick(
        [Number(nullables), action.map((code) => `null ${code}`)],
        [1, repeated(item).map((symbol) => `${symbol} {% id %}`)],
        [
          5,
          fc
            .tuple(fc.array(repeated(item), { minLength: 1, maxLength }), action)
            .map(([row, code]) => `${row.join(" ")} ${code}`),
        ],
      );
    const sides = (item, longest, maxLength) =>
      fc.array(side(item, longest), { minLength: 1, maxLength }).map((list) => list.join(" | "));
    const item = pick(
      [12, atom],
      [3, sides(atom, 2, 2).map((text) => `(${text})`)],
      [Number(nullables), atom.map((text) => `pair[${text}]`)],
    );
    return fc
      .tuple(...names.map(() => pick([2, sides(item, 2, 3)], [1, sides(item, 6, 3)])))
      .map((bodies) => HEADER + names.map((name, index) => `${name} -> ${bodies[index]}\n`).join(""));
  });
}
