import js from "@eslint/js";
import globals from "globals";
import typescript from "typescript-eslint";

export default [
  { ignores: ["**/dist", ".scratch"] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ["examples/playground/**", "test/interop/**"], languageOptions: { globals: globals.browser } },
  ...typescript.configs.recommended.map((config) => ({ ...config, files: ["**/*.ts"] })),
  {
    files: ["**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  // Imports point one way, and the library stays free of Node.
  ...Object.entries({
    "src/grammar": ["recipes", "analysis", "check", "passes", "adapters"],
    "src/recipes": ["analysis", "check", "passes", "adapters"],
    "src/analysis": ["check", "passes", "adapters"],
    "src/check": ["passes", "adapters"],
    "src/passes": ["check", "adapters"],
    "src/adapters": ["check"],
  }).map(([folder, above]) => ({
    files: [`${folder}/**`],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: ["node:*", ...[...above, "cli", "node", "plugins"].map((name) => `**/${name}/**`)] },
      ],
    },
  })),
];
