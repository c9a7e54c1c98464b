import { sep } from "node:path";
import { pathToFileURL } from "node:url";
import type { Rule } from "eslint";
import type * as Sarif from "sarif";
import plugin from "../../index";
import { isWithin, relativePath } from "../files/paths";
import { type FileReport, hasPosition, isHazard, type RelatedPlace } from "../report";
import { pageOf } from "../rule-pages";
import { printable } from "../terminal";
import { sourceRoot } from "./source-root";

const ROOT_ID = "%SRCROOT%";

/** Even in plain text, SARIF reads `{0}` as a placeholder and `[text](target)` as a link. */
function plainText(text: string): { text: string } {
  const withoutLinks = text.includes("](") ? text.replace(/[\\[\]]/g, "\\$&") : text;
  return { text: printable(withoutLinks).replace(/[{}]/g, "$&$&") };
}

function describeRule(name: string, rule: Rule.RuleModule, page: string): Sarif.ReportingDescriptor {
  const description = plainText(rule.meta?.docs?.description ?? name);
  return {
    id: `endian/${name}`,
    shortDescription: description,
    fullDescription: description,
    help: { text: page, markdown: page },
  };
}

function artifactLocation(file: string, root: string): Sarif.ArtifactLocation {
  if (!isWithin(root, file)) return { uri: pathToFileURL(file).href };
  return { uri: relativePath(root, file).split("/").map(encodeURIComponent).join("/"), uriBaseId: ROOT_ID };
}

function regionOf(message: RelatedPlace): Sarif.Region | undefined {
  if (!hasPosition(message)) return undefined;
  const { line, column, endLine, endColumn } = message;
  return { startLine: line, startColumn: Math.max(column, 1), endLine, endColumn };
}

export function formatSarif(reports: FileReport[], readPage = pageOf): string {
  const root = sourceRoot();
  const rules = Object.entries<Rule.RuleModule>(plugin.rules).map(([name, rule]) =>
    describeRule(name, rule, readPage(name)),
  );
  const results: Sarif.Result[] = [];
  const notifications: Sarif.Notification[] = [];
  for (const { path, messages } of reports) {
    for (const message of messages) {
      const placeOf = (place: RelatedPlace): Sarif.Location => ({
        physicalLocation: { artifactLocation: artifactLocation(path, root), region: regionOf(place) },
      });
      const entry = {
        level: message.severity === 2 ? ("error" as const) : ("warning" as const),
        message: plainText(message.message),
        locations: [placeOf(message)],
      };
      if (isHazard(message)) {
        results.push({
          ruleId: message.ruleId,
          ruleIndex: rules.findIndex(({ id }) => id === message.ruleId),
          ...entry,
          relatedLocations: message.related?.map((place, id) => ({
            id,
            ...placeOf(place),
            message: plainText(place.message),
          })),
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
            // Code scanning may refuse every result of a failed run, so a file that does not parse is only a notification.
            executionSuccessful: !reports.some(({ isRunFailure }) => isRunFailure),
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
