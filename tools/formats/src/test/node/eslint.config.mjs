import js from "@eslint/js";

export default [
  js.configs.recommended,
  // The reports' scripts share one scope, in which tsc finds what is undefined.
  { files: ["**/*.js"], languageOptions: { sourceType: "script" }, rules: { "no-undef": "off" } },
];
