// npm run bench [-- GRAMMAR...]
import { resolve } from "node:path";
import { benchLists } from "./lists.js";
import { benchParser } from "./parser.js";
import { benchPlugin } from "./plugin.js";
import { benchRemoval } from "./removal.js";

const files = process.argv.slice(2).map((file) => resolve(process.env.INIT_CWD ?? ".", file));

await benchParser();
await benchRemoval(files);
benchLists();
await benchPlugin(files);
