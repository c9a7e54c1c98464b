export const JAVASCRIPT = [".js", ".mjs", ".cjs", ".jsx"];
export const TYPESCRIPT = [".ts", ".tsx", ".mts", ".cts"];
export const DECLARATIONS = /\.d\.[cm]?ts$/;

const PLAIN = [".ts", ".tsx", ".d.ts", ".js", ".jsx"];
const JSX = [".tsx", ".ts", ".d.ts", ".jsx", ".js"];
const MODULE = [".mts", ".d.mts", ".mjs"];
const COMMONJS = [".cts", ".d.cts", ".cjs"];

/** The extensions that TypeScript tries, in order, for the one that is written. */
export const STAND_INS: Record<string, string[]> = {
  ...Object.fromEntries([PLAIN, MODULE, COMMONJS].flatMap((family) => family.map((written) => [written, family]))),
  ".tsx": JSX,
  ".jsx": JSX,
  ".json": [".json"],
};

/** What an output may be compiled from. */
export const SOURCES_OF: Record<string, string[]> = {
  ".js": [".tsx", ".ts"],
  ".d.ts": [".tsx", ".ts"],
  ".jsx": [".tsx"],
  ".mjs": [".mts"],
  ".d.mts": [".mts"],
  ".cjs": [".cts"],
  ".d.cts": [".cts"],
};
