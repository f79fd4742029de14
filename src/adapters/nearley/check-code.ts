import type { Grammar } from "../../grammar/grammar.js";
import type { Code } from "../../grammar/symbol.js";
import { Draft, type Fragment } from "../javascript/draft.js";
import { parseDraft } from "../javascript/module.js";
import { languageOf } from "./preprocessors.js";

/**
 * Throws if a grammar's code does not parse. Each postprocessor stands alone, so that the fault is found in the one
 * that has it, even if its rule is dropped or its brackets would pair up with generated ones.
 */
export function checkCode({ source: { script, origins } }: Grammar): void {
  if (!script) return;
  const language = languageOf(script);
  const texts = (codes: Iterable<Code | undefined>): Fragment[] =>
    [...codes].flatMap((code) => (code && "text" in code ? [code] : []));
  parseDraft(new Draft(texts(script.blocks).flatMap((block) => [block, "\n"])), language);
  const unsure = origins.flatMap(({ action }) => (action?.isPlain && language === "typescript" ? [] : [action?.code]));
  for (const code of texts(new Set(unsure))) parseDraft(new Draft(["({ postprocess: ", code, "\n});"]), language);
}
