import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  {
    // The loader or the export defines these before any module runs.
    languageOptions: { globals: { ...globals.browser, PALETTE: "readonly", PLOTLY_URL: "readonly", Plotly: "readonly" } },
    rules: {
      eqeqeq: "error",
      "max-lines-per-function": ["error", 45],
      "no-multi-assign": "error",
      "no-nested-ternary": "error",
      "no-return-assign": ["error", "always"],
      "no-var": "error",
      "prefer-const": "error",
    },
  },
];
