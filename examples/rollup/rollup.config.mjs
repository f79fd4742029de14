import denull from "denull/rollup";
import { fileURLToPath } from "node:url";

const here = (path) => fileURLToPath(new URL(path, import.meta.url));

export default {
  input: here("src/main.js"),
  external: ["nearley"],
  plugins: [denull()],
  output: { dir: here("dist"), sourcemap: true },
};
