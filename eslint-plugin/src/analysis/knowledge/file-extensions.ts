export const JAVASCRIPT = [".js", ".mjs", ".cjs", ".jsx"];
export const TYPESCRIPT = [".ts", ".tsx", ".mts", ".cts"];

/** TypeScript has an import name the file that a source is compiled to. */
export const SOURCES_OF: Record<string, string[]> = {
  ".js": [".ts", ".tsx"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".cjs": [".cts"],
};

export const DECLARATIONS_OF: Record<string, string[]> = { ".js": [".d.ts"], ".mjs": [".d.mts"], ".cjs": [".d.cts"] };
