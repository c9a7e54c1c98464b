import { formatGithub } from "./github";
import { formatJson } from "./json";
import { formatSarif } from "./sarif";
import { formatStylish } from "./stylish";

export const formats = { stylish: formatStylish, json: formatJson, sarif: formatSarif, github: formatGithub };

export type FormatName = keyof typeof formats;
