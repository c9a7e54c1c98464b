import { existsSync } from "node:fs";
import path from "node:path";
import { URI } from "vscode-uri";
import plugin from "../../eslint-plugin/src/index";

// Both in the npm package and in the extension, the server's folder lies beside docs/.
const FOLDER = path.join(path.dirname(import.meta.filename), "../docs/rules");

const pages = new Map(
  Object.keys(plugin.rules).flatMap((name) => {
    const file = path.join(FOLDER, `${name}.md`);
    return existsSync(file) ? [[name, URI.file(file).toString()]] : [];
  }),
);

/** The URI of the bundled page, whatever name the config gives the plugin. */
export function pageOf(ruleId: string): string | undefined {
  return pages.get(path.posix.basename(ruleId));
}
