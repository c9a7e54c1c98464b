/** These stay beside the tests that they share code with, but take too long for `npm test`. */
export const SLOW_FILES = [
  "test/eslint-plugin/respelling/respelling.test.js",
  "test/eslint-plugin/analysis/{limits,assemblies.property}.test.js",
  "test/eslint-plugin/fixes/same-result.property.test.js",
  "test/eslint-plugin/analysis/program/resolve-generated.test.js",
  "test/eslint-plugin/cli/{scaling,interrupts}.test.js",
  "test/eslint-plugin/vendoring/growth.test.js",
  "test/runner/programs.test.js",
];
