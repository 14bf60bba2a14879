import js from "@eslint/js";

export default [js.configs.recommended, {
  languageOptions: {sourceType: "script"},
  rules: {
    // The page joins its scripts into one, so they share their top-level names. The type checker sees them together.
    "no-undef": "off",
    "no-unused-vars": ["error", {vars: "local"}],
    // A model's names must reach the page only as text.
    "no-restricted-properties": ["error", {property: "innerHTML"}, {property: "outerHTML"},
                                 {property: "insertAdjacentHTML"}],
    "no-eval": "error",
    "no-var": "error",
    "eqeqeq": "error",
    "prefer-const": ["error", {destructuring: "all"}],
  },
}];
