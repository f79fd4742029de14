/**
 * Tells from the text of one function whether it depends on when it runs: it assigns to a name outside itself,
 * changes an outer array in place, or uses a lexer's own members. This needs no JavaScript parser.
 */

const WORTH_A_LOOK =
  /[^=!<>]=[^=>]|[<>]{2}=|\+\+|--|\.(?:\w+State|index|line|col|save|push|pop|(?:un)?shift|splice|add|set|clear|assign)\b|delete|lexer/i;
/** Comments, strings, templates and regular expressions, and then the tokens that count. */
const TOKEN =
  /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|`(?:\\[^]|[^`\\])*`|(?:[(,=:&|?!]|=>|return)\s*\/(?![/*])(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\/|[\w$\x80-\uffff]+|\.{3}|\?\.|=>|\+\+|--|[=!]==?|(?:[-+*/%&|^?]{0,2}|<<?|>{1,3})=|\S/g;
const NAME = /^[a-z_$\x80-\uffff]/i;
const ASSIGNMENT = /^(?:\+\+|--|(?:[-+*/%&|^?]{0,2}|<<|>>>?)=)$/;
const KEYWORD = /^(?:var|let|const|return|else|do|typeof|case)$/;
/** Matches a name with its members, and with the bracket of a call. A minifier leaves the lexer any short name. */
const SIGN =
  /\.(?:set|push|pop)State\b|\.(?:push|pop|(?:un)?shift|splice)\($|[lL]exer$|(?:^[a-z]{1,2}|[lL]exer\w*)\.(?:index|line|col|state|stack|buffer|save|reset|next)\b/;
/** As a statement of its own, such a call can only be there to change something. */
const CHANGING_CALL = /\.(?:add|set|clear|delete)$/;

function tokensOf(text: string): string[] {
  return (text.match(TOKEN) ?? []).flatMap((token) => {
    if (/^\/[/*]/.test(token)) return [];
    if (token[0] === "`")
      return [
        "`",
        ...(token.match(/\$\{[^}]*\}/g) ?? []).flatMap((part) => ["(", ...tokensOf(part.slice(2, -1)), ")"]),
      ];
    return /^(=>|return|[(,=:&|?!])\s*\//.exec(token)?.[1] ?? token;
  });
}

export function dependsOnTiming(text: string): boolean {
  if (!WORTH_A_LOOK.test(text)) return false;
  const tokens = tokensOf(text);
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
    if (tokens.slice(Math.max(0, start - 4), start).join("") === "Object.assign(" && after !== "(") return true;
    if (after === "(" && /^[;{}]$/.test(before) && CHANGING_CALL.test(path)) return true;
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
