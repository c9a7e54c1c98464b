import type { Analysis } from "../../file";
import { valueOf } from "../../graph/bodies";
import { isUsedAsList as isList, type Look, lookOfMembers, orAsUsed } from "../../graph/kinds/looks";
import { storageOf } from "../../graph/kinds/storage";
import { saysImage, saysMemory, saysReceivedBytes, saysRecord, saysView } from "../../knowledge/hints/memory";
import { slotOf } from "../../program/fields";
import { originOf } from "../../program/reaching";
import type { Storage } from "../../program/types/storage";
import { memberOf, nameOf, type Node } from "../../syntax/ast";

export type { Look } from "../../graph/kinds/looks";
export function lookOf(file: Analysis, holder: Node): Look {
  if (holder.type === "ObjectPattern") return "other";
  const slot = slotOf(file, holder);
  const look = lookOfMembers(valueOf(file, holder));
  const isUnwrittenField = slot?.kind === "field" && slot.writes.length === 0;
  const owner = isUnwrittenField ? memberOf(holder)?.object : undefined;
  const isInput = owner?.type !== "ThisExpression" && saysReceivedBytes(nameOf(holder));
  if (isUnwrittenField && ((look === "unknown" && !isInput) || saysImage(nameOf(owner ?? holder)))) return "other";
  if (look !== "unknown") return look;
  if (saysView(nameOf(holder))) return "view";
  return saysRecord(nameOf(holder)) || saysMemory(nameOf(holder)) || saysMemory(nameOf(originOf(file, holder)))
    ? "other"
    : "unknown";
}
export const hasOwnMembers = (file: Analysis, node: Node): boolean => lookOfMembers(valueOf(file, node)) === "other";
export const storageOrLook = (file: Analysis, node: Node): Storage =>
  orAsUsed(storageOf(file, node), valueOf(file, node));
export const isUsedAsList = (file: Analysis, node: Node): boolean => isList(valueOf(file, node));
