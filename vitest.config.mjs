import { resolve } from "node:path";
import { defineConfig } from "vitest/config";
import { ENTRIES, sources } from "./build/sources.mjs";

export const shared = {
  testTimeout: process.env.DENULL_RUNS ? 0 : 300_000,
  hookTimeout: 300_000,
  // Node itself loads the built package and what the tests generate, as it would for a user.
  server: { deps: { external: [/\/dist\//, /\.scratch\//] } },
};

// In the unit tests, the package's name stands for its source.
const alias = Object.entries(ENTRIES).map(([name, file]) => ({
  find: new RegExp(name === "index" ? "^denull$" : `^denull/${name}$`),
  replacement: resolve(import.meta.dirname, file),
}));

export default defineConfig({
  plugins: [sources],
  resolve: { alias },
  test: {
    ...shared,
    include: ["test/**/*.test.js"],
    exclude: ["test/package/**", "test/interop/**"],
    isolate: false,
    maxWorkers: "100%",
  },
});
