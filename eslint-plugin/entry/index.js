import { createRequire } from "node:module";

// An `import` would first scan the whole bundle for export names.
const plugin = createRequire(import.meta.url)("./index.cjs");

export const { meta, rules, configs } = plugin;
export default plugin;
