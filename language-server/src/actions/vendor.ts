import path from "node:path";
import { causeOf } from "../../../eslint-plugin/src/cli/errors";
import { suggestedVendorPath, vendorRuntime } from "../../../eslint-plugin/src/standalone/vendor";
import { filePathOf } from "../linting/defaults";
import { tellUser } from "../messages";
import type { Session } from "../session";

const TEMPLATES = path.join(path.dirname(import.meta.filename), "vendored");

export function vendorTitle(filePath: string): string {
  return `Copy the runtime into this project as ${path.basename(suggestedVendorPath(filePath))}`;
}

/** Does what `endian-lint --vendor` does, for the package that holds a document. */
export function copyRuntime({ connection, inspections }: Session, uri: string): void {
  const filePath = filePathOf(uri);
  try {
    if (filePath === undefined) throw new Error("Save the file in a project first.");
    const target = suggestedVendorPath(filePath);
    const { manifest, notes } = vendorRuntime(target, TEMPLATES);
    inspections.outdateAll();
    const copy = path.relative(path.dirname(manifest), target);
    tellUser(
      connection,
      "Info",
      [`Wrote ${copy} and named it in package.json. Fixes now import from it.`, ...notes].join(" "),
    );
  } catch (error) {
    tellUser(connection, "Error", `Could not copy the runtime. ${causeOf(error)}`);
  }
}
