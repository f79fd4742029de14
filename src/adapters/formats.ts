import type { FormatName } from "../grammar/format-name.js";
import { formatInComment } from "../notation/format-comment.js";
import { isClassroomText, joinsWithCommas, sampleOf, usesEquals } from "../notation/reading/guess.js";
import { editWith } from "../notation/writing/in-place/write-in-place.js";
import { looksLikeAbnf, readAbnf } from "./abnf/read.js";
import { ABNF_EDITING, writeAbnf } from "./abnf/write.js";
import { readBnf } from "./bnf/read.js";
import { BNF_EDITING, writeBnf } from "./bnf/write.js";
import { hasBracketOperators, isPlainlyEbnf, looksLikeEbnf, readEbnf } from "./ebnf/read.js";
import { checkEbnf, EBNF_EDITING, writeEbnf } from "./ebnf/write.js";
import type { Format } from "./format.js";
import { looksLikeGbnf, readGbnf } from "./gbnf/read.js";
import { checkGbnf, GBNF_EDITING, writeGbnf } from "./gbnf/write.js";
import { looksLikeIsoEbnf, readIsoEbnf } from "./iso-ebnf/read.js";
import { ISO_EBNF_EDITING, writeIsoEbnf } from "./iso-ebnf/write.js";
import { readJson, writeJson } from "./json/text.js";
import { writeLark } from "./lark/write.js";
import { looksLikeNearley, readNearley } from "./nearley/read/read.js";
import { editNearley } from "./nearley/write/edit-ne.js";
import { writeAsWritten } from "./nearley/write/write-as-written.js";
import { writeCommonJs } from "./nearley/write/write-commonjs.js";
import { writeModule } from "./nearley/write/write-module.js";
import { writeNearley } from "./nearley/write/write-ne.js";
import { lacksNltkSpelling, looksLikeNltk, readNltk } from "./nltk/read.js";
import { checkNltk, NLTK_EDITING, writeNltk } from "./nltk/write.js";
import { looksLikePeggy, readPeggy } from "./peggy/read.js";
import { writeTreeSitter } from "./tree-sitter/write.js";
import { looksLikeYacc, readYacc } from "./yacc/read.js";
import { writeYacc, YACC_EDITING } from "./yacc/write.js";

/** Every format. Of those that a text could be, the first that recognises it wins. */
export const FORMATS: Readonly<Record<FormatName, Format>> = {
  json: {
    title: "JSON",
    extensions: [".json"],
    recognises: (text) => /^\s*\{\s*["}]/.test(text),
    read: readJson,
    write: writeJson,
    holds: "weights",
  },
  yacc: {
    title: "Yacc or Bison",
    extensions: [".y", ".yy"],
    recognises: looksLikeYacc,
    read: readYacc,
    write: writeYacc,
    edit: editWith(YACC_EDITING),
  },
  nearley: {
    title: "nearley",
    extensions: [".ne"],
    recognises: looksLikeNearley,
    read: readNearley,
    write: writeNearley,
    edit: editNearley,
    comment: (line) => `# ${line}`,
    holds: "actions",
  },
  js: {
    title: "nearley, as an ES module",
    extensions: [".js", ".mjs"],
    write: (grammar, _, options) => writeModule(grammar, options).code,
    holds: "actions",
  },
  cjs: {
    title: "nearley, as CommonJS",
    extensions: [".cjs"],
    write: (grammar, _, options) => writeCommonJs(grammar, options).code,
    holds: "actions",
  },
  ts: {
    title: "nearley, as TypeScript",
    extensions: [".ts", ".mts"],
    write: (grammar, _, options) => writeAsWritten(grammar, { ...options, language: "typescript" }).text,
    holds: "actions",
  },
  peggy: {
    title: "Peggy",
    extensions: [".peggy", ".pegjs"],
    recognises: looksLikePeggy,
    read: readPeggy,
    refusesLeftRecursion: true,
  },
  gbnf: {
    title: "GBNF, for llama.cpp",
    extensions: [".gbnf"],
    recognises: looksLikeGbnf,
    read: readGbnf,
    write: writeGbnf,
    edit: editWith(GBNF_EDITING),
    check: checkGbnf,
    defaultForm: "top-down",
    refusesLeftRecursion: true,
    comment: (line) => `# ${line}`,
  },
  abnf: {
    title: "ABNF",
    extensions: [".abnf"],
    recognises: looksLikeAbnf,
    read: readAbnf,
    write: writeAbnf,
    edit: editWith(ABNF_EDITING),
    comment: (line) => `; ${line}`,
  },
  "iso-ebnf": {
    title: "EBNF (ISO 14977)",
    extensions: [".ebnf"],
    recognises: looksLikeIsoEbnf,
    read: readIsoEbnf,
    write: writeIsoEbnf,
    edit: editWith(ISO_EBNF_EDITING),
    comment: (line) => `(* ${line} *)`,
  },
  ebnf: {
    title: "EBNF (W3C)",
    extensions: [".ebnf"],
    recognises: looksLikeEbnf,
    read: readEbnf,
    write: writeEbnf,
    edit: editWith(EBNF_EDITING),
    check: checkEbnf,
    refusesLeftRecursion: true,
    comment: (line) => `/* ${line} */`,
  },
  nltk: {
    title: "NLTK",
    extensions: [".cfg", ".pcfg"],
    recognises: looksLikeNltk,
    read: readNltk,
    write: writeNltk,
    edit: editWith(NLTK_EDITING),
    check: checkNltk,
    comment: (line) => `# ${line}`,
    holds: "weights",
  },
  lark: { title: "Lark", extensions: [".lark"], write: writeLark },
  "tree-sitter": {
    title: "tree-sitter's grammar.js",
    extensions: [],
    write: writeTreeSitter,
    defaultForm: "non-nullable",
  },
  bnf: {
    title: "BNF",
    extensions: [".bnf", ".txt"],
    read: readBnf,
    write: writeBnf,
    edit: editWith(BNF_EDITING),
    comment: (line) => `# ${line}`,
  },
};

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];
export const READABLE = FORMAT_NAMES.filter((name) => FORMATS[name].read);
export const WRITABLE = FORMAT_NAMES.filter((name) => FORMATS[name].write);

/** The formats that a file's extension stands for. */
export function formatsOfFile(file: string | undefined): FormatName[] {
  const name = file?.toLowerCase() ?? "";
  return FORMAT_NAMES.filter((format) => FORMATS[format].extensions.some((extension) => name.endsWith(extension)));
}

/** The format to read a file as, and which of the two decided. */
export function guessFormat(file: string | undefined, text: string): { format: FormatName; basis: "name" | "text" } {
  // Any text can be saved as .txt, so that extension decides nothing.
  const named = /\.txt$/i.test(file ?? "") ? [] : formatsOfFile(file).filter((name) => FORMATS[name].read);
  const sample = sampleOf(text);
  // The W3C's own grammars are published as .bnf files.
  if (named[0] === "bnf" && isPlainlyEbnf(sample)) return { format: "ebnf", basis: "text" };
  if (named[0] === "nltk" && lacksNltkSpelling(sample)) return { format: "bnf", basis: "text" };
  if (named.length === 1 && !(named[0] === "bnf" && joinsWithCommas(sample)))
    return { format: named[0]!, basis: "name" };
  const label = formatInComment(sample);
  const labelled = READABLE.find((name) => name === label);
  if (labelled) return { format: labelled, basis: "text" };
  if (isClassroomText(sample)) return { format: "bnf", basis: "text" };
  if (joinsWithCommas(sample)) return { format: "iso-ebnf", basis: "text" };
  const candidates = named.length > 0 ? named : READABLE;
  const format = candidates.find((name) => FORMATS[name].recognises?.(sample)) ?? named.at(-1) ?? "bnf";
  // Many a file that is called EBNF follows neither standard, and is BNF with brackets for options and repeats.
  return { format: format === "ebnf" && hasBracketOperators(sample) ? "bnf" : format, basis: "text" };
}

/** The formats that a text could be in, whatever its file is called. The likeliest is first. */
export function formatsOfText(text: string): FormatName[] {
  const sample = sampleOf(text);
  const { format } = guessFormat(undefined, text);
  const isFamily = /^(?:[ae]?bnf|iso-ebnf)$/.test(format);
  return isFamily ? [format, ...(usesEquals(sample) ? (["iso-ebnf"] as const) : (["bnf", "ebnf"] as const))] : [format];
}
