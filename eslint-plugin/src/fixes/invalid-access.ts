import type { Analysis } from "../analysis/file";
import { accessOf } from "../analysis/graph/accessors";
import { storageOfArgument } from "../analysis/graph/kinds/storage";
import { numberOf } from "../analysis/graph/plain";
import type { Call } from "../analysis/graph/values";
import type { InvalidAccess } from "../analysis/hazards/invalid-access";
import { isView } from "../analysis/program/types/storage";
import { isPure, type Node, unwrap } from "../analysis/syntax/ast";
import { hasComments, insertAt, replace, surround } from "./edits";
import { outerRange, PRIMARY, precedenceOf, textOf } from "./operands";
import type { Remedies, Suggestion } from "./proof";

export type AccessRemedy = "passWidth" | "useBigInt" | "removeFlag" | "endAt" | "viewBuffer" | "convert";

type Suggestions = Suggestion<AccessRemedy>[];

/** The code has never worked, so nothing shows what it was meant to do, and there is no autofix. */
export function invalidAccessRemedies(file: Analysis, { kind, call, length }: InvalidAccess): Remedies<AccessRemedy> {
  if (!call || hasComments(file, ...call.node.range)) return {};
  switch (kind) {
    case "noWidth":
      return { suggest: withWidth(file, call, length) };
    case "badWidth":
      return { suggest: asBigIntMethod(file, call) };
    case "booleanOffset":
      return { suggest: withoutFlag(file, call) };
    case "emptyCut":
      return { suggest: withEnd(file, call) };
    case "notABuffer":
      return { suggest: overBuffer(file, call) };
    default:
      return { suggest: converted(call, kind === "needsBigInt" ? "BigInt" : "Number") };
  }
}

function endOf(file: Analysis, node: Node): number {
  return outerRange(file, node)[1];
}

function withWidth(file: Analysis, { args, argNodes, name }: Call, length: number | undefined): Suggestions {
  const last = argNodes.at(-1);
  if (!last || args.length !== (name.startsWith("read") ? 1 : 2)) return [];
  const rest = (length ?? 0) - (numberOf(args.at(-1)) ?? Infinity);
  return (rest >= 1 && rest <= 6 ? [rest] : [4, 2]).map((width) => ({
    messageId: "passWidth",
    data: { width },
    fix: () => [insertAt(endOf(file, last), `, ${width}`)],
  }));
}

/** A read is made a number again, so that what follows it still runs. */
function asBigIntMethod(file: Analysis, { args, argNodes, name: old, calleeNode, node }: Call): Suggestions {
  const callee = unwrap(calleeNode);
  const [offset, width] = argNodes.slice(-2);
  if (callee.type !== "MemberExpression" || callee.computed || !offset || !width || numberOf(args.at(-1)) !== 8)
    return [];
  const name = old.replace(/(U?[Ii]nt)(.E)$/, "Big$164$2");
  const conversion = old.startsWith("read")
    ? surround(node, "Number(", ")")
    : surround(argNodes[0] ?? node, "BigInt(", ")");
  const edits = [replace(callee.property, name), replace({ range: [endOf(file, offset), endOf(file, width)] }, "")];
  return [{ messageId: "useBigInt", data: { name }, fix: () => [...conversion, ...edits] }];
}

function withoutFlag(file: Analysis, call: Call): Suggestions {
  const index = call.argNodes.findIndex((node) => node === accessOf(call)?.offset);
  const [before, flag, after] = [index - 1, index, index + 1].map((at) => call.argNodes[at]);
  if (!flag) return [];
  const start = before && !after ? endOf(file, before) : outerRange(file, flag)[0];
  const end = after ? outerRange(file, after)[0] : endOf(file, flag);
  return [{ messageId: "removeFlag", fix: () => [replace({ range: [start, end] }, "")] }];
}

function withEnd(file: Analysis, { args, argNodes: [start, length] }: Call): Suggestions {
  if (!start || !length || !isPure(start)) return [];
  const sum =
    start.type === "Literal" && length.type === "Literal" ? Number(start.value) + (numberOf(args[1]) ?? 0) : undefined;
  const end = String(sum ?? [start, length].map((node) => textOf(file, node, precedenceOf("+"))).join(" + "));
  return [{ messageId: "endAt", data: { end }, fix: () => [replace(length, end)] }];
}

function overBuffer(file: Analysis, call: Call): Suggestions {
  const [source, ...others] = call.argNodes;
  if (!source || others.length > 0 || !isPure(source) || !isView(storageOfArgument(call, 0))) return [];
  const view = textOf(file, source, PRIMARY);
  return [
    { messageId: "viewBuffer", fix: () => [replace(source, `${view}.buffer, ${view}.byteOffset, ${view}.byteLength`)] },
  ];
}

function converted(call: Call, name: string): Suggestions {
  const value = accessOf(call)?.value;
  return value ? [{ messageId: "convert", data: { name }, fix: () => surround(value, `${name}(`, ")") }] : [];
}
