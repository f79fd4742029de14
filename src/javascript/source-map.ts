import MagicString, { SourceMap, type SourceMapSegment } from "magic-string";
import { locate, type SourceFile } from "../grammar/span.js";
import { Draft, type Trace } from "./draft.js";

/** Generated code, and its map to the user's files. */
export interface Module {
  readonly code: string;
  readonly map: () => SourceMap;
}

/** `text` is the draft's text, or that text with its types or imports compiled away. */
export function moduleOf(draft: Draft, text = draft.text): Module {
  return { code: text, map: () => sourceMap(new MagicString(text), text, draft.tracer(text)) };
}

/** The comment that leads from code to its map. Without a file's name, the map stands in the comment. */
export function mapComment(map: SourceMap, file?: string): string {
  return `//# ${"sourceMappingURL"}=${file === undefined ? map.toUrl() : encodeURIComponent(file)}\n`;
}

/** `code` is `text` with some edits. */
export function sourceMap(code: MagicString, text: string, trace: Trace): SourceMap {
  const lineStarts = [0, ...[...text.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const sources = new Map<SourceFile, number>();
  const mappings = code.generateDecodedMap({ hires: "boundary" }).mappings.map((segments) =>
    segments.flatMap(([generated, , line = 0, column = 0]): SourceMapSegment[] => {
      const span = trace(lineStarts[line]! + column);
      if (!span) return [];
      if (!sources.has(span.source)) sources.set(span.source, sources.size);
      const place = locate(span.source, span.start);
      return [[generated, sources.get(span.source)!, place.line - 1, place.column - 1]];
    }),
  );
  const files = [...sources.keys()];
  return new SourceMap({
    sources: files.map(({ file }) => file ?? ""),
    sourcesContent: files.map(({ text }) => text),
    names: [],
    mappings,
  });
}
