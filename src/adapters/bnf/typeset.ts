/** Turns what textbooks print into plain lines of rules. Every character keeps its offset. */
import { blank } from "../../notation/reading/mask.js";

const LATEX_ARROW = /\\(?:(?:long)?rightarrow|to|Coloneqq)(?![a-z])/gi;
const LATEX_HEAD = new RegExp(
  String.raw`^[^"\n=|>→]{1,80}(?:${LATEX_ARROW.source})|^ *\$.{1,80}(?:->|::=|→).*\$ *$`,
  "im",
);

export const isLatex = (text: string): boolean => LATEX_HEAD.test(text);

/** Replaces `\rightarrow` and `\mid`, and blanks what only sets the type: `$`, `&`, `\quad` and `\text{ }`. */
export function withoutLatex(text: string): string {
  const padded = (plain: string) => (found: string) => plain.padEnd(found.length);
  return text
    .replace(/\\\\|\\cr\b/g, (found, at: number) =>
      (/^ *\S/.test(text.slice(at + found.length, at + 40)) ? "\n" : "").padEnd(found.length),
    )
    .replace(/(?<!\\)[$&~]|\\[[\](),;:! ]|\\q?quad\b|\\(?:begin|end)\{[\w*]+\}(?:\{[lcr]+\})?|^ *%.*/gm, blank)
    .replace(
      /(\\(?:text|math)[a-z]{0,4}\{)([^{}\n]*)\}/g,
      (_, opener: string, inner: string) => `${blank(opener)}${inner} `,
    )
    .replace(/_\{(\w+)\}/g, "_$1  ")
    .replace(LATEX_ARROW, padded("→"))
    .replace(/\\(?:mid|vert)(?![a-z])|\\\|/g, padded("|"))
    .replace(/\\langle */g, (found) => "<".padStart(found.length))
    .replace(/ {0,9}\\rangle/g, padded(">"))
    .replace(/\\(?=[{}$&#%_])/g, " ");
}

const HEAD = String.raw`[A-Z][\d']* *(?:-+>|→)`;
const SET_OF_RULES = new RegExp(String.raw`^( *\w *= *\{)(\s*${HEAD}[^{}]*)\}`, "m");
const LINE_OF_RULES = new RegExp(String.raw`^[ \t]*${HEAD}[^"\n]*`, "gm");
const BEFORE_RULE = new RegExp(String.raw`[,;.](?= *${HEAD})`, "g");

/** Gives each rule of `P = { S -> aA, A -> b }` a line of its own. */
export function withOneRuleALine(text: string): string {
  return text
    .replace(SET_OF_RULES, (_, opener: string, rules: string) => `${blank(opener)}${rules.replace(/,(?= *\n)/g, " ")} `)
    .replace(LINE_OF_RULES, (line) => {
      const lines = line.replace(BEFORE_RULE, "\n");
      return lines === line ? line : lines.replace(/[,;.](?= ?$)/, " ");
    });
}
