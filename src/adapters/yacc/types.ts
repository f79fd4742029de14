/** What a Yacc file declares about the types of its names' values. */
import type { Source } from "../../grammar/grammar.js";

const DECLARATION = /^[ \t]*%(?:type|nterm)\b(?:\/\*[^]*?\*\/|\/\/.*|<[^>\n]*>+|[^%;])*/gm;
const WORD = /\/\*[^]*?\*\/|\/\/.*|<[^>\n]*>+|%?[\p{L}_.][\p{L}\p{N}_.-]*/gu;

const headerOf = ({ input, origins }: Source): string => input!.file.text.slice(0, origins[0]!.nameSpan!.start);

export const typeDeclarations = (source: Source): RegExpExecArray[] => [...headerOf(source).matchAll(DECLARATION)];

/** The names, tags and comments of a declaration. */
export const wordsOfDeclaration = (declaration: string): RegExpExecArray[] => [...declaration.matchAll(WORD)];

/** A variable of C that holds a name's value: the code that sets it, and the code that reads it. */
export function variableFor(
  source: Source,
  name: string,
  variable: string,
  value: string,
): [string, string] | undefined {
  const header = headerOf(source);
  let tag: string | undefined;
  for (const [declaration] of typeDeclarations(source)) {
    const words = wordsOfDeclaration(declaration).map(([word]) => word);
    if (words.includes(name))
      tag = words
        .slice(0, words.indexOf(name))
        .findLast((word) => word[0] === "<")
        ?.slice(1, -1);
  }
  // With these settings a tag is a type. Otherwise it is a member of the union, whose name only C is sure to have.
  if (/%define\s+api\.value\.type\s+"?(?:union|variant)\b/.test(header))
    return tag ? [`${tag} ${variable} = ${value};`, variable] : undefined;
  if (/%language\s+"(?!c")|%skeleton\s+"[^"]*(?<!\.c)"/i.test(header)) return undefined;
  return tag
    ? [`YYSTYPE ${variable}; ${variable}.${tag} = ${value};`, `${variable}.${tag}`]
    : [`YYSTYPE ${variable} = ${value};`, variable];
}
