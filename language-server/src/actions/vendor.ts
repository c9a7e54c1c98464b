import path from "node:path";
import { causeOf } from "../../../eslint-plugin/src/cli/errors";
import { findAbove } from "../../../eslint-plugin/src/fixes/manifest";
import { type NewCopy, newCopyFor } from "../../../eslint-plugin/src/fixes/missing-runtime";
import { copiesFor } from "../../../eslint-plugin/src/fixes/vendored-file";
import { uninterrupted } from "../../../eslint-plugin/src/standalone/interrupts";
import { type Addition, additionsFor, addToCopy } from "../../../eslint-plugin/src/standalone/vendoring/grow";
import { vendorBeside, vendorRuntime } from "../../../eslint-plugin/src/standalone/vendoring/vendor";
import { filePathOf } from "../linting/defaults";
import type { Problem } from "../linting/problems";
import { tellUser } from "../messages";
import type { Session } from "../session";
import { additionOf } from "./changes";

/** Where a copy would give one of the problems a remedy. */
export function copyFor(problems: readonly Problem[]): NewCopy | undefined {
  return problems.find(({ needs }) => needs?.way?.copy)?.needs?.way?.copy;
}

export function vendorTitle(copy: NewCopy): string {
  return `Copy the runtime into this project as ${path.basename(copy.path)}`;
}

function writeCopy({ path: target, format }: NewCopy): string {
  if (findAbove(target, "package.json") === undefined) {
    vendorBeside(target, format);
    return `Wrote ${path.basename(target)}. Fixes in its folder now import from it, and add the helpers that they call.`;
  }
  const { manifest, notes } = vendorRuntime(target, format);
  const name = path.relative(path.dirname(manifest), target);
  const done = `Wrote ${name} and named it in package.json. Fixes now import from it, and add the helpers that they call.`;
  return [done, ...notes].join(" ");
}

function updateCopy(target: string): string {
  if (findAbove(target, "package.json") === undefined) return `Fixes already import from ${path.basename(target)}.`;
  vendorRuntime(target);
  return `Updated ${path.basename(target)}. It holds the helpers that the package imports, and those for this file.`;
}

/** Gives the package that holds a document a copy that the document can import, or updates the one that it has. */
export async function copyRuntime(session: Session, uri: string): Promise<void> {
  const { connection, inspections, documents } = session;
  const filePath = filePathOf(uri);
  try {
    if (filePath === undefined) throw new Error("Save the file in a project first.");
    const [existing] = copiesFor(filePath);
    const wanted = copyFor((await inspections.latest(uri))?.problems ?? []);
    const done = await uninterrupted(() => {
      if (wanted) return writeCopy(wanted);
      if (!existing) return writeCopy(usualCopyFor(filePath, documents.get(uri)?.getText() ?? ""));
      // An import that is not saved yet is not on the disk to be found.
      const updated = updateCopy(existing.copy.path);
      for (const document of documents.all()) importedBy(document.uri, document.getText()).forEach(addToCopy);
      return updated;
    });
    inspections.outdateAll();
    const problems = (await inspections.latest(uri))?.problems ?? [];
    const reserve = problems.flatMap(({ needs }) => additionOf(needs?.copy, needs?.inReserve) ?? []);
    if (await addHelpers(session, reserve)) tellUser(connection, "Info", done);
  } catch (error) {
    tellUser(connection, "Error", `Could not copy the runtime. ${causeOf(error)}`);
  }
}

function usualCopyFor(filename: string, text: string): NewCopy {
  const isCommonJs = /\brequire\(|\bexports\b/.test(text) && !/^(?:import|export)\b/m.test(text);
  const copy = newCopyFor({ filename, system: isCommonJs ? "require" : "import", specifiers: [] });
  if (!copy) throw new Error("This file could not import a copy. Check package.json and its `files`.");
  return copy;
}

function importedBy(uri: string, text: string): Addition[] {
  const filePath = filePathOf(uri);
  return filePath === undefined ? [] : additionsFor(filePath, text);
}

/** Gives whether the copies now have the helpers. If not, the user has been told. */
export async function addHelpers({ connection, inspections }: Session, additions: Addition[]): Promise<boolean> {
  for (const addition of additions) {
    try {
      if (!(await uninterrupted(() => addToCopy(addition)))) continue;
      inspections.announceOutdated(inspections.outdateReadersOf([addition.copy]));
    } catch (error) {
      const what = `${addition.helpers.join(", ")} to ${path.basename(addition.copy)}`;
      tellUser(connection, "Error", `Could not add ${what}: ${causeOf(error)}.`);
      return false;
    }
  }
  return true;
}

/**
 * An action's command adds its helpers to the copy, but some editors apply the edit alone, above all on save. So the
 * copy also follows the first change after such an action was offered, and every save. Gives a function to note an offer.
 */
export function followImports(session: Session): (uri: string) => void {
  const { documents } = session;
  const offered = new Set<string>();
  const follow = (uri: string): void => {
    void addHelpers(session, importedBy(uri, documents.get(uri)?.getText() ?? ""));
  };
  documents.onDidChangeContent(({ document: { uri } }) => {
    if (offered.delete(uri)) follow(uri);
  });
  documents.onDidSave(({ document: { uri } }) => {
    follow(uri);
  });
  return (uri) => offered.add(uri);
}
