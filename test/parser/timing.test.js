import { expect, test } from "vitest";
import { dependsOnTiming } from "../../src/parser/timing.ts";

test.each([
  "() => depth++",
  "() => --depth",
  "d => { state.mode = d[0]; }",
  "d => { if (d) { seen[d[0]] ||= 1; } }",
  "d => { [a, b] = d; }",
  "function () { this.count += 1; }",
  "() => `it's ${depth++} isn't`",
  "() => stack.push(1)",
  "d => { names.add(d[0]); }",
  "d => Object.assign(state, d[0])",
  '() => lexer_1.lexer.setState("raw")',
  "() => { const { line } = lexer; return line; }",
  "()=>e.col",
])("%s depends on when it runs", (text) => {
  expect(dependsOnTiming(text)).toBe(true);
});

test.each([
  "d => { d[0].push(d[1]); return d[0]; }",
  "function(e){var t=e[0],n=e[1];t.a=n;for(let r=0;r<2;r++)n+=r;return t}",
  "([a, , { b = 1 }]) => { let [c] = a, d; d = c >= b; return d; }",
  'x => lexer_2.box(x[0], "a = 1") // b = 2',
  "() => `x=1`",
  "function () { return /a=b/.source; }",
  "d => ({ type: Kind.index, at: d[0].index, line: flexbox.line })",
  "d => Object.assign({}, d[0], math.add(1, 2))",
])("%s does not", (text) => {
  expect(dependsOnTiming(text)).toBe(false);
});
