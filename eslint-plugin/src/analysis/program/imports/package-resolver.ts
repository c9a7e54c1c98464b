import { readlinkSync } from "node:fs";
import path from "node:path";
import type * as EnhancedResolve from "enhanced-resolve";
import { DECLARATIONS_OF, JAVASCRIPT, SOURCES_OF, TYPESCRIPT } from "../../knowledge/file-extensions";
import type { Wanted } from "./resolve";
import { Inputs } from "./stamps";

const MAX_CONFIG_BYTES = 1024 * 1024;

type Options = Omit<EnhancedResolve.ResolveOptions, "fileSystem">;

const OPTIONS: Record<Wanted, Options> = {
  code: {
    conditionNames: ["node", "import", "require"],
    mainFields: ["main", "module"],
    extensions: [...JAVASCRIPT, ...TYPESCRIPT, ".json"],
    extensionAlias: Object.fromEntries(
      Object.entries(SOURCES_OF).map(([written, sources]) => [written, [written, ...sources]]),
    ),
  },
  types: {
    conditionNames: ["types", "node", "import", "require"],
    mainFields: ["types", "typings", "main"],
    extensions: [".d.ts", ".ts"],
    extensionAlias: DECLARATIONS_OF,
  },
};

/** Where the resolution that is under way notes what it looks at. */
let inputs = new Inputs();

function notFound(file: string): Error {
  return Object.assign(new Error(`${file} cannot be read.`), { code: "ENOENT" });
}

/** A jsconfig.json is a tsconfig.json by another name, and the resolver knows only the one. */
function actualPath(file: string): string {
  const isMissingConfig = path.basename(file) === "tsconfig.json" && !inputs.kindOf(file);
  return isMissingConfig ? path.join(path.dirname(file), "jsconfig.json") : file;
}

const fileSystem = {
  statSync(file: string) {
    const kind = inputs.kindOf(actualPath(file));
    if (!kind) throw notFound(file);
    return { isFile: () => kind === "file", isDirectory: () => kind === "folder" };
  },
  readFileSync(file: string) {
    const text = inputs.read(actualPath(file), MAX_CONFIG_BYTES);
    if (text === undefined) throw notFound(file);
    return Buffer.from(text);
  },
  readlinkSync: (file: string) => readlinkSync(file),
};

const resolvers: Partial<Record<Wanted, EnhancedResolve.Resolver>> = {};

function newResolver(wanted: Wanted): EnhancedResolve.Resolver {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs never need it, and the package's index would bring in graceful-fs, which patches `fs`
  const factory = require("enhanced-resolve/lib/ResolverFactory") as typeof EnhancedResolve.ResolverFactory;
  return factory.createResolver({
    ...OPTIONS[wanted],
    tsconfig: { references: "auto" },
    useSyncFileSystemCalls: true,
    fileSystem: fileSystem as unknown as EnhancedResolve.FileSystem,
  });
}

/** Resolves through package.json, tsconfig.json and node_modules. Notes each path that it looks at in `noted`. */
export function resolveWithConfig(
  folder: string,
  specifier: string,
  wanted: Wanted,
  noted: Inputs,
): string | undefined {
  inputs = noted;
  try {
    const found = (resolvers[wanted] ??= newResolver(wanted)).resolveSync({}, folder, specifier);
    // The resolver escapes a `#` in a path, as it could start a fragment.
    return found === false ? undefined : found.replaceAll("\0#", "#");
  } catch {
    return undefined;
  }
}
