import { ErrorCodes, ResponseError, type TextEdit } from "vscode-languageserver";
import { counted } from "../../../eslint-plugin/src/analysis/numerals";
import type { Addition } from "../../../eslint-plugin/src/standalone/vendoring/grow";
import type { Inspection } from "../inspections";
import { filePathOf } from "../linting/defaults";
import { tellUser } from "../messages";
import { COMMANDS, withoutLinks } from "../protocol";
import { pageOf } from "../rule-pages";
import type { Session } from "../session";
import { textEdits, workspaceEdit } from "./changes";
import { fixAll } from "./fix-all";
import { addHelpers, copyFor, copyRuntime, vendorTitle } from "./vendor";

/** The one argument of each command. Nothing is edited once the document has moved past the version. */
interface Target {
  uri: string;
  version?: number;
  edits?: TextEdit[];
  devDependency?: string;
  addition?: Addition;
}

export function provideCommands(session: Session): void {
  const commands = new Commands(session);
  const handlers = new Map<string, (target: Target) => Promise<void>>([
    [COMMANDS.applyEdits, (target) => commands.applyEdits(target)],
    [COMMANDS.applyAllFixes, (target) => commands.applyAllFixes(target)],
    [COMMANDS.vendorRuntime, ({ uri }) => copyRuntime(session, uri)],
    [COMMANDS.openRulePage, ({ uri }) => commands.openRulePage(uri)],
  ]);
  session.connection.onExecuteCommand(async ({ command, arguments: [target] = [] }) => {
    const handler = handlers.get(command);
    if (!handler || !isTarget(target)) {
      throw new ResponseError(
        ErrorCodes.InvalidParams,
        `Cannot run ${command}: expected a command of this server and a { uri }.`,
      );
    }
    await handler(target);
  });
}

function isTarget(value: unknown): value is Target {
  return typeof (value as Partial<Target> | null | undefined)?.uri === "string";
}

class Commands {
  #hasWarnedOfDevDependency = false;

  constructor(private readonly session: Session) {}

  async applyEdits({ uri, edits, devDependency, addition, ...target }: Target): Promise<void> {
    const { connection, client, documents } = this.session;
    const version = documents.get(uri)?.version;
    if (version === undefined || version !== (target.version ?? version)) return;
    if (addition && !(await addHelpers(this.session, [addition]))) return;
    if (edits && !(await connection.workspace.applyEdit(workspaceEdit(client, { uri, version }, edits))).applied)
      return;
    if (!devDependency || this.#hasWarnedOfDevDependency) return;
    this.#hasWarnedOfDevDependency = true;
    const advice = 'Unless you bundle this code, move it to "dependencies".';
    tellUser(connection, "Warning", `The fix imports ${devDependency}, a dev dependency. ${advice}`);
  }

  async applyAllFixes(target: Target): Promise<void> {
    const { inspections } = this.session;
    const inspection = await inspections.of(target.uri);
    if (!inspection) return;
    const { document } = inspection;
    const { uri, version } = document;
    if (version !== (target.version ?? version)) return;

    const fixed = await fixAll(inspection, () => !inspections.isCurrent(inspection));
    if (fixed)
      await this.applyEdits({
        uri,
        version,
        edits: textEdits(document, fixed),
        devDependency: fixed.devDependency,
        addition: fixed.addition,
      });
    // The message waits for the user, and the command must not.
    else if (inspections.isCurrent(inspection)) this.#explainNoFix(inspection).catch(() => undefined);
  }

  async openRulePage(uri: string): Promise<void> {
    const page = pageOf(uri.replace(/\.md$/, ""));
    if (page) await this.session.connection.window.showDocument({ uri: page, takeFocus: true });
  }

  async #explainNoFix(inspection: Inspection): Promise<void> {
    const { uri } = inspection.document;
    const copy = filePathOf(uri) === undefined ? undefined : copyFor(inspection.problems);
    const offers = copy ? [{ title: vendorTitle(copy) }] : [];
    const message = withoutLinks(`Endian: ${whyNoFix(inspection, offers.length > 0)}`);
    const choice = await this.session.connection.window.showInformationMessage(message, ...offers);
    if (choice) await copyRuntime(this.session, uri);
  }
}

function whyNoFix({ parses, problems, skipped, linter }: Inspection, lacksRuntime: boolean): string {
  if (skipped !== undefined) return skipped;
  if (!linter.hasRules) return linter.setup.reason;
  if (!parses) return "Nothing was fixed, as the file does not parse.";
  if (problems.length === 0) return "There is nothing to fix in this file.";
  const opening = `Nothing was fixed, with ${counted(problems.length, "problem")} left.`;
  const kept = problems.find(({ fix, keptFromFixAll }) => fix && keptFromFixAll)?.keptFromFixAll;
  if (kept !== undefined) return `${opening} ${kept}`;
  if (lacksRuntime) return `${opening} A remedy needs the runtime, which this project lacks.`;
  if (problems.some(({ needs }) => needs?.inline.length))
    return `${opening} A remedy needs a helper that this file cannot import: a quick fix copies it in.`;
  return `${opening} The remedy depends on what you meant: see the quick fixes.`;
}
