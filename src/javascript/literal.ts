/** A user's text in generated code. It cannot end a string, a `{% %}` block or a `<script>` element. */

const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;

/** Data as JSON, which is JavaScript too. */
export function literal(data: unknown): string {
  return JSON.stringify(data).replace(/[\u2028\u2029]|%(?=\})|<(?=\/|!--)/g, escape);
}

export function regexLiteral(pattern: string, flags = ""): string {
  const { source } = new RegExp(pattern, flags);
  // Escapes are matched too, so that the second half of one is not taken for a character of its own.
  const safe = source.replace(/\\?(%(?=\})|<(?=\/|!--)|[^\P{Cc}\n]|\p{Cs})|\\./gu, (whole, risky?: string) =>
    risky ? escape(risky) : whole,
  );
  return `/${safe}/${flags}`;
}
