// Emscripten's `HEAP16[(ptr + 2) >> 1]`. Each heap is an array of its own, and only their names show them to be one memory.
import { groupBy, isDefined } from "../analysis/collections";
import { accessesOf, numberMovedBy } from "../analysis/facts/accesses";
import { asConstant, type Linear, linearKey, linearOf, substitute, times } from "../analysis/facts/linear";
import type { Analysis } from "../analysis/file";
import { bodyOfFunction } from "../analysis/graph/bodies";
import { soleConsumerOf, stepOf } from "../analysis/graph/match";
import { namesOf, speltName } from "../analysis/graph/names";
import { plain } from "../analysis/graph/plain";
import type { Access, Value } from "../analysis/graph/values";
import { type LayoutField, typeName } from "../analysis/layout";
import { placeOf } from "../analysis/layout/records/sites";
import { contains, type FunctionNode } from "../analysis/syntax/ast";
import type { Site, SitedRecord } from "./sites";

const KINDS = { "": "int", U: "uint", F: "float" } as const;

/** One for each address that offsets count from. */
export function heapRecordsOf(file: Analysis, fn: FunctionNode): SitedRecord[] {
  if (!file.sourceCode.getText(fn).includes("HEAP")) return [];
  const found = accessesOf(bodyOfFunction(file, fn))
    .filter(({ node }) => contains(fn, node))
    .map(onHeap)
    .filter(isDefined);
  return [...groupBy(found, ({ base }) => base).values()].map((own) => {
    const fields = own.map(({ field }) => field);
    const place = placeOf(fn);
    return {
      record: { name: "HEAP", fields, groups: [{ line: place.line }], place, views: [], steps: [] },
      sites: own.map(({ site }) => [site]),
    };
  });
}

function onHeap(access: Access): { base: string; field: LayoutField; site: Site } | undefined {
  const { api, target, memory, position, node, direction } = access;
  const heap = [speltName(target), ...namesOf(plain(memory))].find((name) => name?.startsWith("HEAP"));
  const [, family, bits] = /^HEAP([UF]?)(8|16|32|64)$/.exec(heap ?? "") ?? [];
  if (api !== "element" || family === undefined || access.at.loop) return undefined;
  const scalar = { kind: KINDS[family as keyof typeof KINDS], size: Number(bits) / 8 };
  const address = addressOf(position, scalar.size);
  const [value, isWritten] = [numberMovedBy(access), direction === "write"];
  const scaling = isWritten ? undefined : soleConsumerOf(value);
  const isScaled = scaling?.operator === "*" || scaling?.operator === "/";
  const name = namesOf(isScaled ? scaling.operation : value)[0] ?? null;
  const offset = address.constant;
  const field: LayoutField = {
    ...{ offset, name, direction, scalar, size: scalar.size, type: typeName(scalar) },
    ...{ order: scalar.size > 1 ? "LE" : null, group: 0, start: offset, places: [placeOf(node)] },
  };
  // Any other operation may be what sets its sign.
  const isSignless = isWritten || (!isScaled && value.uses.some(({ role }) => role === "operand"));
  return { base: linearKey({ ...address, constant: 0 }), field, site: { nodes: [node], name, isWritten, isSignless } };
}

/** Undoes the shift or the division that makes an index of an address. */
function addressOf(index: Value, size: number): Linear {
  const scaled = substitute(linearOf(index), (term) => {
    const step = stepOf(plain(term), ">>", ">>>", "/");
    const divisor = step && (step.operator === "/" ? step.amount : 2 ** step.amount);
    return step && divisor === size && asConstant(linearOf(step.operand)) === undefined
      ? times(linearOf(step.operand), 1 / size)
      : undefined;
  });
  return times(scaled, size);
}
