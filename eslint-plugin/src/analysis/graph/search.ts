import { isDefined } from "../collections";
import { type Analysis, perFile } from "../file";
import type { Node } from "../syntax/ast";
import { nodeIndex, placingOperations, type Role } from "../syntax/node-index";
import { callsWhere } from "./accessors";
import { bodiesAround, valueOf } from "./bodies";
import type { Body, Call, Operation } from "./values";

// Where a hazard starts. Each looks at the index of the syntax first, so that ordinary code gets no graph.

function operationsAt(file: Analysis, nodes: readonly Node[]): Operation[] {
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
