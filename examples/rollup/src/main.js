import nearley from "nearley";
import grammar from "./call.ne";

const input = process.argv[2] ?? "max(1, -20, now())";
const parser = new nearley.Parser(nearley.Grammar.fromCompiled(grammar));
console.log(`${input} parses as ${JSON.stringify(parser.feed(input).results)}`);
