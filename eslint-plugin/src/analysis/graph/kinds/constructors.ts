import { isDefined } from "../../collections";
import type { Analysis } from "../../file";
import { TYPED_ARRAYS } from "../../knowledge/elements";
import { globalNameOf } from "../../program/externals";
import { slotOf } from "../../program/fields";
import { isClass, isFunction, nameOf, type Node, unwrap } from "../../syntax/ast";
import { input } from "../make";
import { callOf } from "../match";
import { originOf, possibleValuesOf, sourcesOf } from "../origins";
import type { Call, Value } from "../values";

interface Constructors {
  /** The typed arrays that it may be, each once. */
  names: readonly string[];
  /** Whether it may also be something that the file does not show. */
  isOpen: boolean;
}

/** Which typed arrays a `new` may make, where its constructor comes through variables, conditions, tables and calls. */
export function constructorsOf(call: Call): Constructors {
  const { global, calleeNode, at } = call;
  const { file } = at.body;
  if (global !== undefined) return { names: TYPED_ARRAYS.has(global) ? [global] : [], isOpen: false };
  const chosen = mayBeChosen(file, calleeNode) ? calleeValueOf(call) : undefined;
  const callees = chosen ? possibleValuesOf(chosen, entriesOrSources) : [];
  const all = callees.map((callee) => (callee.kind === "input" ? globalNameOf(file, callee.node) : undefined));
  const names = all.filter(isDefined).filter((name) => TYPED_ARRAYS.has(name));
  return { names: [...new Set(names)], isOpen: names.length < all.length };
}

/** A member that is called is no value of the graph. For an entry of a table, the table stands in. */
function calleeValueOf({ name, callee, receiver, calleeNode, at }: Call): Value | undefined {
  if (!receiver) return callee;
  return name === "" ? receiver : input(unwrap(calleeNode), at, name, { object: receiver });
}

/** Rules out a class, an import and a member that the file never writes, without building a graph. */
export function mayBeChosen(file: Analysis, callee: Node): boolean {
  if (nameOf(callee) === undefined) return true;
  const writes = slotOf(file, callee)?.writes ?? [];
  return writes.some(({ value, parameter }) => parameter ?? (value && !isClass(value) && !isFunction(value)));
}

/** A table stands for each of its entries. */
function entriesOrSources(value: Value): readonly Value[] {
  if (value.kind === "load") return [value.access.memory];
  if (value.kind === "list") return value.items;
  if (value.kind === "fields") return [...value.fields.values()];
  const map = value.kind === "call" && value.name === "get" ? value.receiver : undefined;
  const pairs = map && itemsOfList(callOf(originOf(map), "Map")?.args[0]);
  return pairs ? pairs.flatMap((pair) => itemsOfList(pair)?.[1] ?? []) : sourcesOf(value);
}

function itemsOfList(list: Value | undefined): readonly Value[] | undefined {
  return list?.kind === "list" ? list.items : undefined;
}
