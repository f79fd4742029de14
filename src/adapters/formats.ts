import { readBnf } from "./bnf/read.js";
import { writeBnf } from "./bnf/write.js";
import type { Format } from "./format.js";
import { readJson, writeJson } from "./json/text.js";
import { looksLikeNearley, readNearley } from "./nearley/read.js";
import { writeModule } from "./nearley/write-module.js";
import { writeNearley } from "./nearley/write-ne.js";

export type FormatName = "json" | "nearley" | "js" | "bnf";

/** Every format. Of those that a text could be, the first that recognises it wins, or else the last. */
export const FORMATS: Readonly<Record<FormatName, Format>> = {
  json: {
    title: "JSON",
    extensions: [".json"],
    recognises: (text) => /^\s*\{\s*["}]/.test(text),
    read: readJson,
    write: writeJson,
    holds: "weights",
  },
  nearley: {
    title: "nearley",
    extensions: [".ne"],
    recognises: looksLikeNearley,
    read: readNearley,
    write: writeNearley,
    holds: "actions",
  },
  js: {
    title: "nearley, as an ES module",
    extensions: [".js", ".mjs"],
    write: (grammar) => writeModule(grammar).code,
    holds: "actions",
  },
  bnf: { title: "BNF", extensions: [".bnf", ".txt"], read: readBnf, write: writeBnf },
};

export const FORMAT_NAMES = Object.keys(FORMATS) as FormatName[];
export const READABLE = FORMAT_NAMES.filter((name) => FORMATS[name].read);
export const WRITABLE = FORMAT_NAMES.filter((name) => FORMATS[name].write);

/** The formats that a file's extension stands for. */
export function formatsOfFile(file: string | undefined): FormatName[] {
  const name = file?.toLowerCase() ?? "";
  return FORMAT_NAMES.filter((format) => FORMATS[format].extensions.some((extension) => name.endsWith(extension)));
}
