import path from "node:path";

const root = path.resolve(import.meta.dirname, "..");

/** A layer imports from itself and from those below it. A file belongs to the deepest folder that holds it. */
const LAYERS = [
  "vscode-extension/src/",
  "language-server/src/",
  "runner/src/",
  "eslint-plugin/src/cli/",
  "eslint-plugin/src/standalone/",
  "eslint-plugin/src/",
  "eslint-plugin/src/rules/",
  "eslint-plugin/src/fixes/",
  "eslint-plugin/src/declarations/",
  "eslint-plugin/src/c-reader/",
  "eslint-plugin/src/analysis/hazards/",
  "eslint-plugin/src/analysis/layout/",
  "eslint-plugin/src/analysis/intent/",
  "eslint-plugin/src/analysis/facts/",
  "eslint-plugin/src/analysis/graph/",
  "eslint-plugin/src/analysis/program/",
  "eslint-plugin/src/analysis/knowledge/",
  "eslint-plugin/src/analysis/integers/",
  "eslint-plugin/src/analysis/syntax/",
  "eslint-plugin/src/analysis/",
  "runtime/src/",
];
const PLUGIN = LAYERS.indexOf("eslint-plugin/src/");
const INTEGERS = LAYERS.indexOf("eslint-plugin/src/analysis/integers/");
const RUNTIME = LAYERS.indexOf("runtime/src/");

/** Each of these loads TypeScript or ESLint, which a host such as oxlint may not have. */
const HEAVY_PACKAGE =
  /^(?:typescript|typescript-eslint|ts-api-utils|eslint|@typescript-eslint\/(?:parser|typescript-estree|type-utils))(?:\/|$)|^@typescript-eslint\/utils(?:\/ts-eslint)?$/;

function layerOf(file) {
  const relative = `${path.relative(root, file).replaceAll(path.sep, "/")}/`;
  const [deepest] = LAYERS.filter((folder) => relative.startsWith(folder)).sort((a, b) => b.length - a.length);
  return LAYERS.indexOf(deepest);
}

const rule = {
  meta: {
    type: "problem",
    schema: [],
    messages: {
      upwards: "{{from}} must not import from {{to}}, which is above it.",
      runtime: "The runtime imports nothing from outside itself.",
      treeless: "The arithmetic on integers knows nothing of the program around it.",
      heavy: "The plugin may import only types from {{specifier}}: use `import type`.",
    },
  },
  create(context) {
    const from = layerOf(context.filename);

    function check(source, isTypeOnly) {
      const specifier = source?.value;
      if (typeof specifier !== "string") return;
      const isRelative = specifier.startsWith(".");
      const to = isRelative ? layerOf(path.resolve(path.dirname(context.filename), specifier)) : -1;
      if (from === RUNTIME && to !== RUNTIME) {
        context.report({ node: source, messageId: "runtime" });
      } else if (from === INTEGERS && to !== INTEGERS) {
        context.report({ node: source, messageId: "treeless" });
      } else if (to !== -1 && to < from) {
        context.report({ node: source, messageId: "upwards", data: { from: LAYERS[from], to: LAYERS[to] } });
      } else if (from >= PLUGIN && !isTypeOnly && HEAVY_PACKAGE.test(specifier)) {
        context.report({ node: source, messageId: "heavy", data: { specifier } });
      }
    }

    return {
      "ImportDeclaration, ExportNamedDeclaration, ExportAllDeclaration, ImportExpression"(node) {
        check(node.source, (node.importKind ?? node.exportKind) === "type");
      },
      "CallExpression[callee.name='require']"(node) {
        check(node.arguments[0], false);
      },
    };
  },
};

export const importDirection = {
  files: LAYERS.map((folder) => `${folder}**/*.ts`),
  plugins: { layers: { rules: { "import-direction": rule } } },
  rules: { "layers/import-direction": "error" },
};
