import { isDefined } from "../../collections";
import { perFile } from "../../file";
import { nodeIndex, placingOperations } from "../../syntax/node-index";
import type { MisplacedByte } from "../misplaced/misplaced-byte";
import { misbracketedAt } from "./groupings";
import { maskedComparison } from "./masked-comparison";

/** Expressions that group differently from how they read. These are mistakes of spelling, and alone look at syntax. */
export const misbracketedIn = perFile((file): MisplacedByte[] => {
  const { mask, join } = nodeIndex(file).placing;
  const placing = (["shift", "join", "mask"] as const).flatMap((role) => placingOperations(file, role));
  const groupings = placing.map((node) => misbracketedAt(file, node));
  return [...groupings, ...[...mask, ...join].map((node) => maskedComparison(file, node))].filter(isDefined);
});
