import type { Analysis } from "../../file";
import { exportNamed, mayBeOverwritten, modulesExportedWhole } from "../definitions/exports";
import {
  further,
  type Imported,
  isImported,
  type Meaning,
  NO_OBJECT,
  type Request,
  type Step,
} from "../definitions/meaning";
import { follow } from "../definitions/objects";
import { Importer, type Module, withTree } from "./modules";
import { summary } from "./summaries";

/** The module in which the way to something imported starts: the one named, or one that it exports everything of. */
export function moduleOf(importer: Importer, imported: Imported): Module | undefined {
  const [first, second] = imported.steps;
  const name = first?.startsWith(".") ? first.slice(1) : undefined;
  const code = importer.import(imported);
  if (name === undefined) return code;
  const exporter = code && exporterOf(importer, code, name);
  // An interface is not in a package's code, but in the declarations beside it.
  const types = exporter || second !== "new" ? undefined : importer.import(imported, "types");
  return exporter ?? (types && exporterOf(importer, types, name));
}

function exporterOf(importer: Importer, module: Module, name: string): Module | undefined {
  if (hasExport(module, name)) return module;
  if (name === "default") return undefined;
  const way = summary(module, searchFor, name, () => searchFor(module, name));
  if (!way) return undefined;
  const exporter = endOf(importer, module, way);
  // The way is kept with the first module, which may outlive a change to the others.
  return exporter && hasExport(exporter, name) ? exporter : endOf(importer, module, searchFor(module, name));
}

/** The importer depends on each module on the way, and not on the hundreds of others that an index may export. */
function endOf(importer: Importer, start: Module, way: readonly Request[] | undefined): Module | undefined {
  return way?.reduce<Module | undefined>(
    (module, request) => module && importer.import(request, "code", module.path),
    start,
  );
}

function hasExport(module: Module, name: string): boolean {
  const compute = () =>
    withTree(module, (file) => exportNamed(file, name) !== undefined && !mayBeOverwritten(file, name));
  return summary(module, hasExport, name, compute) === true;
}

/** Text that a module must hold to export all of another. */
const SIGNS_OF_EXPORTING_ALL =
  /export\s*(?:type\s*)?\*|__(?:exportStar|reExport|export)\(|\.\.\.\s*require\(|assign\(\s*(?:module\.)?exports|module\.exports\s*=\s*require\(/;

/** The requests that lead from a module, through `export *`, to the one that exports a name. */
function searchFor(start: Module, name: string): Request[] | undefined {
  const searcher = new Importer(start.path, start.lent);
  const seen = new Set<Module>();
  const waiting: { from?: Module; way: Request[] }[] = [{ way: [] }];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const { from, way } = next;
    const request = way.at(-1);
    const module = request ? searcher.import(request, "code", from?.path) : start;
    // Of two `export *` only one may have a name. Of two copies one wins, so those that were passed over matter too.
    const isCopied = way.some(({ by }) => by === "require");
    if (isCopied && module?.text === undefined) break;
    if (!module || seen.has(module)) continue;
    seen.add(module);
    const { text = "" } = module;
    if (request && text.includes(name) && hasExport(module, name)) {
      if (isCopied) start.dependOn(searcher);
      return way;
    }
    if (request && !SIGNS_OF_EXPORTING_ALL.test(text)) continue;
    const onward = summary(module, modulesExportedWhole, "", () => withTree(module, modulesExportedWhole)) ?? [];
    waiting.push(...onward.map((last) => ({ from: module, way: [...way, last] })).reverse());
  }
  // Any of them could come to export the name.
  start.dependOn(searcher);
  return undefined;
}

/** Takes the steps as far as this file goes. What is left of them is added to the import that they run into. */
export function meaningAfter(file: Analysis, steps: readonly Step[]): Meaning | undefined {
  let meaning: Meaning | undefined = file.sourceCode.ast;
  for (const [index, step] of steps.entries()) {
    if (isImported(meaning)) return further(meaning, steps.slice(index));
    meaning = meaning && follow(file, meaning, step);
  }
  return meaning === NO_OBJECT ? undefined : meaning;
}
