import { only } from "../collections";
import type { Analysis } from "../file";
import { bufferEvidence, viewCallOf } from "../values/memory/views";
import { isByteArray } from "../values/kinds/kinds";
import { storageOf } from "../values/kinds/storage";
import { bodyOf, contains, isCall, memberOf, type Node, unwrap } from "../syntax/ast";
import { declaredField, slotOf } from "../program/fields";
import { reachingWrites } from "../program/reaching";
import type { Slot } from "../program/slots";
import type { Write } from "../program/writes";
import { fieldsOfByteCursor, holdsByteCursor } from "./byte-cursors";
import { constantIn, type RecordField } from "./fields";
import { FieldsByBody } from "./helpers";
import { listedFields } from "./numbers";
import { type Section, sectionsOf } from "./sections";
import { startOfView, UseSearch } from "./uses";

const MAX_ALIASES = 8;

/** What the code reads and writes through one buffer. */
export interface RecordLayout {
  name: string;
  sections: Section[];
  /** The calls that make the views through which it is accessed. */
  views: Node[];
}

/**
 * The record behind a variable or field, as seen from one mention of it: the fields that the surrounding function
 * accesses, or those of the whole file if that function accesses none.
 */
export function recordAt(file: Analysis, mention: Node): RecordLayout | undefined {
  const slot = slotOf(file, mention) ?? declaredField(file, mention);
  if (!slot) return undefined;
  const found = holdsByteCursor(file, slot)
    ? { fields: fieldsOfByteCursor(file, slot), views: [] }
    : usesOf(file, slot, mention);
  if (!found || found.fields.length === 0) return undefined;

  const byBody = new FieldsByBody(file, found.fields);
  const body = bodyOf(mention);
  const local = byBody.in(body);
  const elsewhere =
    slot.writes.length > 1 ? [] : byBody.atConstantOffsets().filter(({ node }) => bodyOf(node) !== body);
  const fields = local.length > 0 ? [...local, ...elsewhere] : byBody.everywhere();
  return fields.length > 0 ? { name: slot.name, sections: sectionsOf(file, fields), views: found.views } : undefined;
}

function usesOf(file: Analysis, slot: Slot, mention: Node): { fields: RecordField[]; views: Node[] } | undefined {
  const storage = storageOf(file, slot.reads[0] ?? mention);
  const isBytes = storage.kind === "buffer" || storage.kind === "dataview" || isByteArray(storage);
  if (!isBytes && (storage.element || !/^(unknown|mixed|nothing|typed|array)$/.test(storage.kind))) return undefined;

  const search = new UseSearch(file);
  const { mentions, origin, views } = aliasesOf(file, slot, mention);
  const list = origin && isCall(origin) && origin.arguments.length === 1 ? origin.arguments[0] : origin;
  const fields = [...(list ? listedFields(file, list) : []), ...search.fieldsThrough(mentions)];
  const isEvident = isBytes || fields.some(({ isAssumed }) => !isAssumed);
  return isEvident ? { fields, views: [...new Set([...views, ...search.views])] } : undefined;
}

/** Goes back from a view to the buffer or array that starts at the same byte, whose other views belong to the record. */
function aliasesOf(
  file: Analysis,
  start: Slot,
  startMention: Node,
): { mentions: Node[]; origin?: Node; views: Node[] } {
  const views: Node[] = [];
  const mentions = new Set<Node>();
  let origin: Node | undefined;
  let [slot, mention]: [Slot | undefined, Node] = [start, startMention];
  for (let hops = 0; slot && hops < MAX_ALIASES; hops++) {
    const writes = writesSeenAt(file, slot, mention);
    const seesSame = (read: Node) => reachingWrites(file, read).some((write) => writes.includes(write));
    for (const read of writes.length === slot.writes.length ? slot.reads : slot.reads.filter(seesSame))
      mentions.add(read);

    const value = only(writes)?.value;
    origin = value && unwrap(value);
    const view = origin && viewCallOf(file, origin);
    if (view) views.push(view.call);
    const startsTogether = view && bufferEvidence(file, view) && constantIn(startOfView(file, view)) === 0;
    const source = startsTogether ? view.source : origin;
    if (!source) break;
    const member = memberOf(source);
    mention = member?.name === "buffer" && member.object.type !== "ThisExpression" ? member.object : source;
    slot = slotOf(file, mention);
  }
  return { mentions: [...mentions], origin, views };
}

function writesSeenAt(file: Analysis, slot: Slot, mention: Node): readonly Write[] {
  if (slot.kind === "field" || slot.writes.length <= 1) return slot.writes;
  if (slot.reads.includes(mention)) return reachingWrites(file, mention);
  const own = slot.writes.findLast(({ site }) => contains(site, mention));
  return own ? [own] : slot.writes;
}
