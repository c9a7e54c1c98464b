import * as signs from "../../eslint-plugin/src/analysis/syntax/signs-in-text.ts";
import { bundledPlugin } from "./bundled-plugin.js";

/** A build of the plugin in which every search of a file's text finds something. */
export function pluginWithoutTextFilters() {
  const contents = [...Object.keys(signs), "mayHandleBytes"]
    .map((name) => `export const ${name} = () => true;`)
    .join("\n");
  const filter = /signs-in-text|signs-of-bytes/;
  return bundledPlugin([{ name: "unfiltered", setup: ({ onLoad }) => onLoad({ filter }, () => ({ contents })) }]);
}
