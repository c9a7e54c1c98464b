import { only } from "../collections";
import { type Analysis, query } from "../file";
import { bodyOfFunction } from "../graph/bodies";
import { slotBehind, suppliesOf } from "../graph/definitions";
import { callOf } from "../graph/match";
import { constantOf, isUnset, plain } from "../graph/plain";
import { assignsField } from "../graph/search";
import { askCallee } from "../graph/summaries";
import type { Call, Input, Value } from "../graph/values";
import type { Order } from "../knowledge/elements";
import { mayBeWrittenElsewhere } from "../program/fields";
import { functionOf } from "../program/functions";
import { pathOf } from "../program/imports/locate";
import { importedValue } from "../program/imports/questions";
import type { FunctionNode, Node } from "../syntax/ast";
import { accessAt } from "./helper-accesses";

/** An order that a reader is given once, when it is made, and keeps in a field or a closure. */
interface KeptOrder {
  /** Of the field or variable. */
  readonly name: string;
  readonly path: string | undefined;
  /** The constructor or factory that takes it as a flag, and the index of that parameter. */
  readonly maker?: { id: string; index: number };
  /** The order where no flag is passed. */
  readonly otherwise: Order | undefined;
}

export function orderOfFlag(isLittle: Value | undefined): Order | undefined {
  const known = isLittle ? constantOf(isLittle) : { value: undefined };
  return known && (known.value ? "LE" : "BE");
}

/** The order of one reader, from the call that made it. */
export function keptOrderOf(call: Call, isLittle: Value): Order | undefined {
  const { file } = call.at.body;
  const kept = call.args.includes(isLittle) ? undefined : askCallee(call, orderKeptFor);
  if (!kept || (kept.path !== pathOf(file) && assignsField(file, kept.name))) return undefined;
  if (!kept.maker) return kept.otherwise;
  // A function may have been taken out of the object that a factory returns.
  const reader = plain(call.receiver ?? call.callee ?? call);
  const making = callOf(reader.kind === "input" ? reader.object : reader);
  if (!making || making.spreadAt < Infinity) return undefined;
  const maker = idOfCallee(file, making.calleeNode) ?? importedValue(file, making.calleeNode, idOfCallee);
  const flag = making.args[kept.maker.index];
  return maker !== kept.maker.id ? undefined : flag && !isUnset(flag) ? orderOfFlag(flag) : kept.otherwise;
}

const orderKeptFor = query(undefined, (file, fn: FunctionNode): KeptOrder | undefined => {
  const { calls, parameters, defaults } = bodyOfFunction(file, fn);
  const flag = calls.map((call) => accessAt(call)?.isLittle).find((each) => each !== undefined);
  const holder = flag && (defaults[parameters.indexOf(flag)] ?? flag);
  return holder?.kind === "input" ? orderKeptIn(file, holder) : undefined;
});

function orderKeptIn(file: Analysis, holder: Input): KeptOrder | undefined {
  const slot = slotBehind(holder);
  const write = only(slot?.writes);
  if (!slot || !write || (holder.object && mayBeWrittenElsewhere(file, slot))) return undefined;
  const kept = { name: holder.name, path: pathOf(file) };
  const given = write.parameter ? undefined : only(suppliesOf(holder).supplies)?.value;
  const parameter = write.parameter ?? (given?.kind === "input" ? given.parameter : undefined);
  if (!parameter) return given && { ...kept, otherwise: orderOfFlag(given) };
  const { fn, index } = parameter;
  const otherwise = orderOfFlag(bodyOfFunction(file, fn).defaults[index]);
  return { ...kept, maker: { id: idOf(file, fn), index }, otherwise };
}

function idOf(file: Analysis, fn: FunctionNode): string {
  return [pathOf(file), fn.range[0]].join();
}

function idOfCallee(file: Analysis, callee: Node): string | undefined {
  const fn = functionOf(file, callee);
  return fn && idOf(file, fn);
}
