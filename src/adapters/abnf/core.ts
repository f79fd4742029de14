/** The core rules of RFC 5234, appendix B.1. None uses another, so a file that redefines one changes no other. */
import type { Range } from "../../grammar/charset.js";
import type { Expression } from "../../notation/expression.js";
import type { Builder, Place } from "../../notation/reading/build.js";

type CoreRule = (build: Builder, at: Place) => Expression;

const text =
  (literal: string): CoreRule =>
  (build, at) =>
    build.literal(at, literal);

/** Each range is given as its first and its last character. */
function set(...ends: string[]): CoreRule {
  const ranges = ends.map((pair): Range => [pair.charCodeAt(0), pair.charCodeAt(1)]);
  return (build, at) => build.set(at, ranges);
}

const WSP = set("  ", "\t\t");
const CRLF = text("\r\n");

const LWSP: CoreRule = (build, at) => {
  const folded = build.sequence(at, [CRLF(build, at), WSP(build, at)]);
  return build.repeat(at, build.choice([WSP(build, at), folded]), 0, Infinity);
};

export const CORE_RULES: ReadonlyMap<string, CoreRule> = new Map(
  Object.entries({
    alpha: set("AZ", "az"),
    bit: set("01"),
    char: set("\x01\x7f"),
    cr: text("\r"),
    crlf: CRLF,
    ctl: set("\x00\x1f", "\x7f\x7f"),
    digit: set("09"),
    dquote: text('"'),
    hexdig: set("09", "AF", "af"),
    htab: text("\t"),
    lf: text("\n"),
    lwsp: LWSP,
    octet: set("\x00\xff"),
    sp: text(" "),
    vchar: set("!~"),
    wsp: WSP,
  }),
);
