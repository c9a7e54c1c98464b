import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Rule } from "eslint";
import type * as Sarif from "sarif";
import plugin from "../../index";
import { isWithin, relativePath } from "../files/paths";
import { type FileReport, hasPosition, isFailure, isHazard, type Message } from "../report";
import { printable } from "../terminal";
import { sourceRoot } from "./source-root";

const ROOT_ID = "%SRCROOT%";

/** Even in plain text, SARIF reads `{0}` as a placeholder and `[text](target)` as a link. */
function plainText(text: string): { text: string } {
  const withoutLinks = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: printable(withoutLinks).replace(/[{}]/g, "$&$&") };
}

function describeRule([name, rule]: [string, Rule.RuleModule]): Sarif.ReportingDescriptor {
  const description = plainText(rule.meta?.docs?.description ?? name);
  return {
    id: `endian/${name}`,
    shortDescription: description,
    fullDescription: description,
    help: { text: `See docs/rules/${name}.md in the ${plugin.meta.name} package.` },
  };
}

function artifactLocation(file: string, root: string): Sarif.ArtifactLocation {
  if (!isWithin(root, file)) return { uri: pathToFileURL(file).href };
  return { uri: relativePath(root, file).split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT_ID };
}

function regionOf(message: Message): Sarif.Region | undefined {
  if (!hasPosition(message)) return undefined;
  const { line, column, endLine, endColumn } = message;
  return { startLine: line, startColumn: Math.max(column, 1), endLine, endColumn };
}

export function formatSarif(reports: FileReport[]): string {
  const root = sourceRoot();
  const rules = Object.entries<Rule.RuleModule>(plugin.rules).map(describeRule);
  const results: Sarif.Result[] = [];
  const notifications: Sarif.Notification[] = [];
  for (const { path, messages } of reports) {
    for (const message of messages) {
      const entry = {
        level: message.severity === 2 ? ("error" as const) : ("warning" as const),
        message: plainText(message.message),
        locations: [
          { physicalLocation: { artifactLocation: artifactLocation(path, root), region: regionOf(message) } },
        ],
      };
      if (isHazard(message)) {
        results.push({
          ruleId: message.ruleId,
          ruleIndex: rules.findIndex(({ id }) => id === message.ruleId),
          ...entry,
        });
      } else {
        notifications.push(entry);
      }
    }
  }
  const log: Sarif.Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: { driver: { name: "endian-lint", version: plugin.meta.version, rules } },
        invocations: [
          {
            executionSuccessful: !reports.some(({ messages }) => messages.some(isFailure)),
            toolExecutionNotifications: notifications,
          },
        ],
        originalUriBaseIds: { [ROOT_ID]: { uri: pathToFileURL(root + sep).href } },
        columnKind: "utf16CodeUnits",
        results,
      },
    ],
  };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}
