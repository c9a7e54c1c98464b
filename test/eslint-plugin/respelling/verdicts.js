import { extname } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { ESLint, Linter } from "eslint";
import { bundledPlugin } from "../../support/bundled-plugin.js";
import { outcome } from "../../support/execute.js";
import { Draft } from "./draft.js";
import { accessor, helper } from "./kinds/helpers.js";
import { destructuring, field, steps, temporaries } from "./kinds/holders.js";
import { compound, swapped } from "./kinds/operators.js";
import { comments, names } from "./kinds/words.js";

export const KINDS = { temporaries, swapped, compound, steps, helper, accessor, destructuring, field, names, comments };

const linter = new Linter();
const endian = await bundledPlugin();
const configs = new Map();

/** Every rule runs, since a respelling may also bring a report from another. */
async function resolveConfig({ rule, options, runtime = "endian-runtime" }, extension) {
  const levelOf = (name) => ["error", ...((name === rule && options) || [])];
  const overrideConfig = {
    files: ["**/*.*"],
    plugins: { endian },
    rules: Object.fromEntries(Object.keys(endian.rules).map((name) => [`endian/${name}`, levelOf(name)])),
    settings: runtime === null ? {} : { endian: { runtime } },
    languageOptions: extension.endsWith("ts") ? { parser: (await import("@typescript-eslint/parser")).default } : {},
  };
  const eslint = new ESLint({ overrideConfigFile: true, overrideConfig });
  const config = await eslint.calculateConfigForFile(`file${extension}`);
  // The linter takes this for a list that is already resolved. Resolving one costs more than linting a fixture.
  return Object.assign([], { getConfig: () => config });
}

function configOf(fixture) {
  const { rule, options, runtime, filename } = fixture;
  const key = JSON.stringify([options && [rule, options], { runtime }, extname(filename)]);
  if (!configs.has(key)) configs.set(key, resolveConfig(fixture, extname(filename)));
  return configs.get(key);
}

function reportsOn(code, config, filename) {
  const messages = linter.verify(code, config, filename);
  const broken = messages.find(({ ruleId }) => !ruleId);
  if (broken) throw new Error(`${broken.message} in\n${code}`);
  return messages;
}

function rulesOnlyIn(messages, others) {
  const rules = messages.map(({ ruleId }) => ruleId).filter((id) => !others.some(({ ruleId }) => ruleId === id));
  return [...new Set(rules)].map((id) => id.replace("endian/", "")).sort();
}

function changesBetween(before, after) {
  const hasFix = ({ fix }) => fix;
  return [
    ...rulesOnlyIn(before, after).map((rule) => `loses:${rule}`),
    ...rulesOnlyIn(after, before).map((rule) => `gains:${rule}`),
    ...rulesOnlyIn(after.filter(hasFix), before.filter(hasFix)).map((rule) => `autofix:${rule}`),
  ];
}

/** Each respelling that applies to a fixture, and how it changes the verdict. Throws if one changes the result of `call`. */
export async function respellingsOf(fixture) {
  const { code: original, call, filename } = fixture;
  const config = await configOf(fixture);
  const before = reportsOn(original, config, filename);
  const draft = new Draft(linter.getSourceCode());
  const result = call && outcome(original, call, filename);
  return Object.entries(KINDS).flatMap(([kind, edit]) => {
    const code = draft.respell(() => edit(draft, fixture));
    if (code === undefined) return [];
    const changes = changesBetween(before, reportsOn(code, config, filename));
    if (call && !isDeepStrictEqual(outcome(code, call, filename), result))
      throw new Error(`"${kind}" changes the result of ${call}:\n${original}\n\n${code}`);
    return [{ fixture, kind, code, changes }];
  });
}
