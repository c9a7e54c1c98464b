import path from "node:path";
import type { ByteSource, Given } from "../../../eslint-plugin/src/analysis/layout/index";
import { counted } from "../../../eslint-plugin/src/analysis/numerals";
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import { requireStartWithin } from "../../../language-server/src/layout-tables/readings";
import { parseOffset, sourceOf, withSampleFile } from "../../../language-server/src/layout-tables/samples";
import { tableOf } from "../../../language-server/src/layout-tables/table";
import { parseBytes } from "../../../language-server/src/pasted-bytes/parse";
import type { LayoutResult } from "../../../language-server/src/protocol";
import type { Content, Controls } from "./messages";
import { remarkOnGiven, withStartGiven } from "../../../language-server/src/layout-tables/choices";
import { parseSettings, type Setting } from "../../../language-server/src/layout-tables/settings";

const MAX_PASSES = 100;

/** Whether running the code would show more. */
export function isIncomplete({ records }: LayoutResult, { tables }: Content): boolean {
  const hasUnknown = tables.some(({ rows }) => rows.some(({ cells }) => cells.includes("unknown")));
  return (
    records.length === 0 ||
    records.some(({ isPartial }) => isPartial) ||
    hasUnknown ||
    tables.some(({ gaveUp }) => gaveUp)
  );
}

/** Commas or spaces part one `name=value` from the next. */
export function givenIn({ given }: Controls): Map<string, Setting> {
  return parseSettings(
    given
      .split(/[,;\s]+(?=[\p{ID_Continue}$.]+\s*=)/u)
      .map((each) => each.replace(/[,;\s]+$/, ""))
      .filter(Boolean),
  );
}

/** Bad input leaves the records as the code has them, beside the error. */
export function contentOf(layout: LayoutResult, sourcePath: string, controls: Controls, samplePath?: string): Content {
  const [records, { isStale }] = [withStartGiven(layout.records, controls.at.trim() !== ""), layout];
  let given: Given = new Map();
  const radix = controls.isHexadecimal ? 16 : 10;
  const hasSample = samplePath !== undefined || controls.hex.trim() !== "";
  const statusWith = (bytes: string) => {
    const subject = `${counted(records.length, "record")} in ${path.basename(sourcePath)}`;
    return printable(`${subject}${isStale ? ", as it last parsed" : ""}${bytes}`);
  };
  const remark = () => {
    const text = remarkOnGiven(records, given);
    return text && printable(text);
  };
  const declared = () => ({
    tables: records.map((record) => tableOf(record, radix, undefined, given)),
    status: statusWith(""),
    error: remark(),
    hasSample,
  });
  const applied = (source: ByteSource, name: string) => {
    const sample = { source, at: parseOffset(controls.at.trim() || "0"), maxPasses: MAX_PASSES };
    requireStartWithin(sample);
    const status = statusWith(`, applied to ${name} (${counted(source.size, "byte")})`);
    return {
      tables: records.map((record) => tableOf(record, radix, sample, given)),
      status,
      hasSample,
      error: remark(),
    };
  };

  try {
    given = givenIn(controls);
    if (samplePath) return withSampleFile(samplePath, (source) => applied(source, path.basename(samplePath)));
    return hasSample ? applied(sourceOf(parseBytes(controls.hex)), "the pasted hex") : declared();
  } catch (error) {
    if (!(error instanceof UsageError)) throw error;
    return { ...declared(), error: printable(error.message) };
  }
}
