import { defineConfig } from "vitest/config";

// The tests import the built package by its name, and Node loads it as it would for a user.
const shared = {
  testTimeout: process.env.DENULL_RUNS ? 0 : 300_000,
  hookTimeout: 300_000,
  server: { deps: { external: [/\/dist\//, /\.scratch\//] } },
};

export default defineConfig({
  test: {
    projects: [
      { test: { ...shared, name: "unit", include: ["test/*.test.js"] } },
      { test: { ...shared, name: "interop", include: ["test/interop/*.test.js"] } },
    ],
  },
});
