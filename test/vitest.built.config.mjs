// The tests that need `npm run build`: those of the package, and those with other programs.
import { join } from "node:path";
import { defineConfig } from "vitest/config";
import { shared } from "../vitest.config.mjs";

export default defineConfig({
  root: join(import.meta.dirname, ".."),
  test: {
    ...shared,
    include: ["test/{package,interop}/**/*.test.js"],
    exclude: ["**/node_modules/**", "**/.scratch/**"],
    maxWorkers: "100%",
  },
});
