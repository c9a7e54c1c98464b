import { isDefined } from "../collections";
import { type Analysis, perFile } from "../file";
import { MAY_MOVE_NUMBER } from "../knowledge/hints/readers";
import { callersOf } from "../program/functions";
import { namesImport } from "../program/imports/questions";
import { isFunction, type Node } from "../syntax/ast";
import { nodeIndex, placingOperations, type Role } from "../syntax/node-index";
import { callsWhere } from "./accessors";
import { bodiesAround, valueOf } from "./bodies";
import type { Body, Call, Operation } from "./values";

// Where a hazard starts. Each looks at the index of the syntax first, so that ordinary code gets no graph.

export function operationsAt(file: Analysis, nodes: readonly Node[]): Operation[] {
  return nodes.flatMap((node) => {
    const value = valueOf(file, node);
    return value.kind === "operation" && value.node === node ? value : [];
  });
}

function operationsThat(role: Role): (file: Analysis) => Operation[] {
  return perFile((file) => operationsAt(file, placingOperations(file, role)));
}

/** Each `<<`, `>>` and `>>>`, in source order. */
export const shiftsIn = operationsThat("shift");

/** Each `&`, in source order. */
export const masksIn = perFile((file) => operationsAt(file, nodeIndex(file).placing.mask));

/** The graphs that have one of JavaScript's bit operators in them. */
export const bodiesWithBitOperators = perFile((file): Body[] => {
  const { placing, complements } = nodeIndex(file);
  const joins = placing.join.filter(({ operator }) => !operator.startsWith("+"));
  return bodiesAround(file, [...placing.shift, ...placing.mask, ...joins, ...complements]);
});

/** The calls whose callee has a last name that passes a test, in source order. Those that are operators are left out. */
export function callsIn(file: Analysis, isWanted: (name: string) => boolean): Call[] {
  return callsWhere(file, isWanted)
    .map((node) => {
      const value = valueOf(file, node);
      return value.kind === "call" && value.node === node ? value : undefined;
    })
    .filter(isDefined);
}

/** The graphs in which something with such a name is called. */
export function bodiesCalling(file: Analysis, isWanted: (name: string) => boolean): Body[] {
  return bodiesAround(file, callsWhere(file, isWanted));
}

/** The graphs that call the function of another. */
export function bodiesCallingBody({ file, node }: Body): Body[] {
  return isFunction(node) ? bodiesAround(file, callersOf(file, node).calls) : [];
}

/** The graphs that call, more than once, an imported function which is named for a number and is told where it lies. */
export function bodiesWithImportedReaders(file: Analysis): Body[] {
  const repeated = [...nodeIndex(file).callsByName].flatMap(([name, calls]) =>
    calls.length > 1 && MAY_MOVE_NUMBER.test(name) ? calls : [],
  );
  return bodiesAround(
    file,
    repeated.filter((call) => call.arguments.length > 1 && namesImport(file, call.callee)),
  );
}
