import { LRUCache } from "lru-cache";
import { type Analysis, perFile } from "../../file";
import type { Request } from "../definitions/meaning";
import { isParsable, type Lent, parse } from "./parse";
import { type Resolution, resolve, type Wanted } from "./resolve";
import { currentLook, Inputs } from "./stamps";

/** A larger file is a bundle or data, and parsing it would take longer than linting the file that imports it. */
const MAX_IMPORTED_BYTES = 1024 * 1024;
/** The text of the modules whose summaries are kept, and of the few whose trees are, in characters. */
const MAX_SUMMARISED = 4 * 1024 * 1024;
const MAX_PARSED = 2 * MAX_IMPORTED_BYTES;
/** What a module weighs apart from its text, so that tiny ones are bounded too. */
const OVERHEAD = 4096;
/** A tree that nothing has asked for this long is dropped. */
const IDLE_MILLISECONDS = 2000;

/** A file whose imports are followed, with what has been looked at for it so far. */
export class Importer {
  readonly resolutions = new Map<string, Resolution>();
  /** By path. */
  readonly modules = new Map<string, Module>();
  /** The files that it rests on and that are no modules, such as C headers. */
  readonly otherInputs = new Set<Inputs>();

  constructor(
    readonly path: string,
    readonly lent: Lent,
  ) {}

  /** The module behind a request of this file, or of the one at `from`. This file depends on it from now on. */
  import(request: Request, wanted: Wanted = "code", from = this.path): Module | undefined {
    const key = [from, wanted, request.by, request.specifier].join("\0");
    const resolution = this.resolutions.get(key) ?? resolve(from, request, wanted);
    this.resolutions.set(key, resolution);
    if (resolution.path === undefined || !isParsable(resolution.path)) return undefined;
    const known = this.modules.get(resolution.path);
    if (known) return known;
    const module = moduleAt(resolution.path, this.lent);
    this.modules.set(module.path, module);
    return module;
  }

  dependOn(other: Importer): void {
    for (const [key, resolution] of other.resolutions) this.resolutions.set(key, resolution);
    for (const [path, module] of other.modules) if (!this.modules.has(path)) this.modules.set(path, module);
  }

  /** Everything that it depends on, directly or not. */
  allInputs(): Inputs[] {
    const importers = new Set<Importer>([this]);
    const inputs: Inputs[] = [...this.otherInputs];
    for (const importer of importers) {
      if (importer instanceof Module) inputs.push(importer.inputs);
      for (const resolution of importer.resolutions.values()) inputs.push(resolution.inputs);
      for (const module of importer.modules.values()) importers.add(module);
    }
    return inputs;
  }
}

/** One version of an imported file, with the answers that it has given. */
export class Module extends Importer {
  readonly inputs = new Inputs();
  /** Undefined once it is known that the file cannot be read or parsed. */
  text = this.inputs.read(this.path, MAX_IMPORTED_BYTES);
  /** By question, and by what was asked about. They hold no part of a tree. */
  readonly summaries = new WeakMap<object, Map<string, unknown>>();
  #checkedIn = currentLook();

  get isCurrent(): boolean {
    if (this.#checkedIn === currentLook()) return true;
    if (!this.allInputs().every((inputs) => inputs.areUnchanged)) return false;
    this.#checkedIn = currentLook();
    return true;
  }
}

const modules = new LRUCache<string, Module>({ maxSize: MAX_SUMMARISED, sizeCalculation: weightOf });
const trees = new LRUCache<Module, Analysis>({
  maxSize: MAX_PARSED,
  ttl: IDLE_MILLISECONDS,
  ttlAutopurge: true,
  allowStale: true,
});

const parserNumbers = new WeakMap<object, number>();
let parserCount = 0;

function numberOf(parser: unknown): unknown {
  if (typeof parser !== "object" || parser === null) return parser;
  if (!parserNumbers.has(parser)) parserNumbers.set(parser, parserCount++);
  return parserNumbers.get(parser);
}

function moduleAt(path: string, lent: Lent): Module {
  // What one parser cannot read another can, and an answer must not depend on which of them came first.
  const key = [numberOf(lent.parser), numberOf(lent.parserOptions.parser), path].join("\0");
  const inUse = modulesInUse();
  const known = modules.get(key) ?? inUse.get(key);
  const module = known?.isCurrent ? known : new Module(path, lent);
  if (known && module !== known) trees.delete(known);
  if (module !== known) modules.set(key, module);
  inUse.set(key, module);
  return module;
}

let used = { look: currentLook(), modules: new Map<string, Module>() };

/** No module is forgotten while one file is linted. A cycle through forgotten ones would not be recognised. */
function modulesInUse(): Map<string, Module> {
  if (used.look !== currentLook()) used = { look: currentLook(), modules: new Map() };
  return used.modules;
}

function weightOf({ text = "" }: Module): number {
  return text.length + OVERHEAD;
}

export const importerOf = perFile((): { importer?: Importer; path?: string } => ({}));

/**
 * Questions about one module come in bursts, so the last few trees are kept for a moment.
 * A tree is taken out while it answers, since a question that came back to it would see unfinished answers.
 */
export function withTree<Answer>(module: Module, use: (file: Analysis) => Answer): Answer | undefined {
  const kept = trees.get(module);
  const file = kept?.work.depth === 0 ? kept : parsed(module);
  if (!file) return undefined;
  trees.delete(module);
  const answer = use(file);
  trees.set(module, file, { size: weightOf(module) });
  return answer;
}

function parsed(module: Module): Analysis | undefined {
  const file = module.text === undefined ? undefined : parse(module.lent, module.path, module.text);
  if (file) importerOf(file).importer = module;
  else module.text = undefined;
  return file;
}
