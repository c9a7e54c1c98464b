import path from "node:path";
import type { Preset } from "../client";
import type { Setup } from "../protocol";
import type { Verdict } from "./loaded-config";

/** What a config says of a file, or why it was not run. */
export type Standing = Verdict | { distrust: string };

const REASONS = {
  covered: "applies",
  "left out": "ignores this file, or does not apply the plugin to it",
  unused: "does not load eslint-plugin-endian",
  "unused, and ignores it": "ignores this file, and does not load eslint-plugin-endian",
  unreadable: "needs ESLint 8.57 or 9 in the project",
};

/** Says in words which rules a file gets. With no preset, it gets none but its config's. */
export function describeSetup(
  preset: Preset | undefined,
  configFile: string | undefined,
  standing: Standing | undefined,
): Setup {
  const cause = causeOf(configFile, standing);
  const isFaulty = typeof standing === "object" && "broken" in standing;
  if (standing === "covered") return { label: path.basename(configFile ?? ""), reason: cause, configFile };
  if (!preset) return { label: "no rules", reason: `No rules run, as ${cause}`, configFile, isFaulty };
  return { label: `${preset} rules`, reason: `The ${preset} rules run, as ${cause}`, configFile, isFaulty };
}

/** Fix all runs unseen on save, so it needs to know that the project's config does not keep ESLint from the file. */
export function whyNoFixAll(configFile: string | undefined, standing: Standing | undefined): string | undefined {
  if (standing === undefined || standing === "covered" || standing === "unused") return undefined;
  return causeOf(configFile, standing);
}

function causeOf(configFile: string | undefined, standing: Standing | undefined): string {
  if (!configFile || !standing) return "there is no ESLint config.";
  if (typeof standing === "string") return `${configFile} ${REASONS[standing]}.`;
  if ("broken" in standing) return `${configFile} is broken: ${standing.broken}`;
  return `${configFile} is not loaded: ${standing.distrust}`;
}
