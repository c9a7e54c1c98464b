import path from "node:path";
import type { Client } from "../client";
import type { Setup } from "../protocol";
import type { Verdict } from "./loaded-config";

const REASONS = {
  covered: "applies",
  "left out": "ignores this file, or does not apply the plugin to it",
  unused: "does not load eslint-plugin-endian",
  unreadable: "needs ESLint 8.57 or 9 in the project",
};

/** Says in words which rules a file gets. With no verdict, no config was run. */
export function describeSetup(
  { preset, trusted }: Client,
  hasRules: boolean,
  configFile: string | undefined,
  verdict: Verdict | undefined,
): Setup {
  const cause = causeOf(trusted, configFile, verdict);
  const isFaulty = typeof verdict === "object";
  if (verdict === "covered") return { label: path.basename(configFile ?? ""), reason: `${cause}.`, configFile };
  if (!hasRules) return { label: "no rules", reason: `No rules run, as ${cause}.`, configFile, isFaulty };
  const reason = `The ${preset} rules run, as ${cause}${isFaulty ? "" : "."}`;
  return { label: `${preset} rules`, reason, configFile, isFaulty };
}

function causeOf(trusted: boolean, configFile: string | undefined, verdict: Verdict | undefined): string {
  if (!configFile) return "there is no ESLint config";
  if (!trusted || !verdict) return `${configFile} is not loaded until the workspace is trusted`;
  return `${configFile} ${typeof verdict === "object" ? `is broken: ${verdict.broken}` : REASONS[verdict]}`;
}
