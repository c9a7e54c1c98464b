import { execFileSync } from "node:child_process";
import { createRequire } from "node:module";
import { Linter } from "eslint";
import { expect, test } from "vitest";
import * as pluginModule from "../../dist/index.js";
import { formats } from "../../eslint-plugin/src/cli/formats/index.ts";
import manifest from "../../package.json";
import * as runtime from "../../runtime/dist/index.js";
import runtimeManifest from "../../runtime/package.json";
import extensionManifest from "../../vscode-extension/package.json";

const require = createRequire(import.meta.url);
const plugin = pluginModule.default;
const names = (object) => Object.keys(object).sort();
const mapValues = (object, convert) => Object.fromEntries(names(object).map((name) => [name, convert(object[name])]));

/** Settings have no schema, so this watches what the rules ask for while they build a fix. */
function settingsThatRulesRead() {
  const read = new Set();
  const endian = new Proxy({}, { get: (_, name) => void read.add(`endian.${String(name)}`) });
  const rules = mapValues(plugin.rules, (rule) => ({
    ...rule,
    create: (context) => rule.create(Object.create(context, { settings: { value: { endian } } })),
  }));
  const config = { plugins: { endian: { rules } }, rules: plugin.configs.recommended.rules };
  new Linter().verify("export const n = new DataView(new ArrayBuffer(4)).getUint32(0);", config);
  return [...read].sort();
}

function commandLineFlags() {
  const help = execFileSync(process.execPath, [require.resolve("../../dist/endian-lint.cjs"), "--help"], {
    encoding: "utf8",
  });
  return help.match(/(?<=^ {2})(?:-\w, )?--[\w-]+/gm).sort();
}

test("import and require give the same names", () => {
  expect(names(require("../../dist/index.cjs"))).toEqual(names(pluginModule).filter((name) => name !== "default"));
  expect(names(require("../../runtime/dist/index.cjs"))).toEqual(names(runtime));
});

// Removing or renaming one of these breaks users. After adding one, run this file with `vitest run --update`.
test("the public names are unchanged", async () => {
  const publicNames = {
    entryPoints: { [manifest.name]: names(manifest.exports), [runtimeManifest.name]: names(runtimeManifest.exports) },
    bins: names(manifest.bin),
    pluginExports: names(pluginModule),
    rulesAndOptions: mapValues(plugin.rules, ({ meta }) => meta.schema.flatMap(({ properties }) => names(properties))),
    presets: mapValues(plugin.configs, ({ rules }) => mapValues(rules, JSON.stringify)),
    settings: settingsThatRulesRead(),
    flags: commandLineFlags(),
    formats: names(formats),
    editorSettings: names(extensionManifest.contributes.configuration.properties),
    runtimeExports: names(runtime),
  };
  await expect(`${JSON.stringify(publicNames, undefined, 2)}\n`).toMatchFileSnapshot("public-names.snap");
});
