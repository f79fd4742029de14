/**
 * Tells from the text of one function whether it depends on when it runs: it assigns to a name outside itself,
 * changes an outer array in place, or uses a lexer's own members. This needs no JavaScript parser.
 */

const WORTH_A_LOOK = /[^=!<>]=[^=>]|[<>]{2}=|\+\+|--|\.(?:\w+State|index|push|pop|(?:un)?shift|splice)\b|lex/i;
/** Comments, strings and regular expressions, and then the tokens that count. */
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|[(,=:]\s*\/(?![/*])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/|[\w$\x80-\uffff]+|\.{3}|\?\.|=>|\+\+|--|[=!]==?|(?:[-+*/%&|^?]{0,2}|<<?|>{1,3})=|\S/g;
const NAME = /^[a-z_$\x80-\uffff]/i;
const ASSIGNMENT = /^(?:\+\+|--|(?:[-+*/%&|^?]{0,2}|<<|>>>?)=)$/;
const KEYWORD = /^(?:var|let|const|return|else|do|typeof|case)$/;
/** Matches a name with its members, and with the bracket of a call. */
const SIGN =
  /\.(?:set|push|pop)State\b|^[^.]*\.index\b|\.(?:push|pop|(?:un)?shift|splice)\($|lex\w*\.(?:index|line|col|state|stack|buffer|save|reset|next)\b/i;

export function dependsOnTiming(text: string): boolean {
  if (!WORTH_A_LOOK.test(text)) return false;
  const tokens = text
    .match(TOKEN)!
    .filter((token) => !/^\/[/*]/.test(token))
    .map((token) => (/^[(,=:]\s*\//.test(token) ? token[0]! : token));
  const closers = closersOf(tokens);
  const own = declaredNames(tokens, closers);
  return tokens.some((name, start) => {
    const before = tokens[start - 1] ?? "";
    // In `[a, b] = …`, each name in the brackets is assigned to.
    if ((name === "[" || name === "{") && tokens[closers[start]! + 1] === "=" && /^(?:[;{}(,]|=>)$/.test(before)) {
      return tokens.slice(start, closers[start]).some((inner, at, all) => {
        return NAME.test(inner) && !own.has(inner) && all[at - 1] !== "." && all[at + 1] !== ":";
      });
    }
    if (!NAME.test(name) || own.has(name) || KEYWORD.test(name) || /^\??\.$/.test(before)) return false;
    let [path, end] = [name, start + 1];
    for (; /^(?:\??\.|\[)$/.test(tokens[end] ?? ""); end++) {
      if (tokens[end] === "[") end = closers[end]!;
      else path += `.${tokens[++end]}`;
    }
    const after = tokens[end] ?? "";
    return (
      ASSIGNMENT.test(after) || /^(?:\+\+|--|delete)$/.test(before) || SIGN.test(after === "(" ? `${path}(` : path)
    );
  });
}

/** For each opening bracket, the index of its partner. */
function closersOf(tokens: readonly string[]): number[] {
  const [closers, open]: [number[], number[]] = [[], []];
  tokens.forEach((token, at) => {
    if (/^[([{]$/.test(token)) closers[open[open.push(at) - 1]!] = tokens.length;
    else if (/^[)\]}]$/.test(token) && open.length > 0) closers[open.pop()!] = at;
  });
  return closers;
}

/** The parameters and variables anywhere in the text. */
function declaredNames(tokens: readonly string[], closers: readonly number[]): Set<string> {
  const names = new Set<string>(["arguments"]);
  const declare = (at: number): void => {
    for (const name of tokens.slice(at, (closers[at] ?? at) + 1)) names.add(name);
  };
  tokens.forEach((token, at) => {
    const after = tokens[(closers[at] ?? at) + 1];
    const isHead = token === "(" && after === "{" && !/^(?:if|while|switch|for|with)$/.test(tokens[at - 1] ?? "");
    if (after === "=>" || isHead) declare(at);
    if (!/^(?:var|let|const)$/.test(token)) return;
    declare(at + 1);
    for (let next = at + 1; !/^[;)\]}]$/.test(tokens[next] ?? ";"); next = (closers[next] ?? next) + 1) {
      if (tokens[next] === ",") declare(next + 1);
    }
  });
  return names;
}
