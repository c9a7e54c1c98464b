import type { Scope } from "@typescript-eslint/utils/ts-eslint";
import { type Analysis, cached } from "../../file";
import { bodyOf, memberOf, type Node, unwrap, writerOf } from "../../syntax/ast";
import { givenName } from "../../syntax/names";
import { nodeIndex } from "../../syntax/node-index";
import type { Run } from "./run";
import type { Cell, Value } from "./values";

/** Methods that call methods are followed this far to see whether a file can reach one. */
const MAX_CALL_CHAIN = 3;

/** Whether a cell of an earlier run may no longer hold what that run left in it. */
export function isChangedLater(run: Run, cell: Cell, left: Value): boolean {
  const { variable, owner, run: maker } = cell;
  if (variable) return writesTo(variable).length + Number(isParameter(variable)) > 1 || isWrittenByClosure(variable);
  if (owner?.kind === "instance" && owner.isList) return true;
  const isMethod = left.kind === "instance" && left.code && owner?.kind === "instance" && owner.owner;
  if (isMethod) return false;
  const isFlag = left.kind === "constant" && typeof left.value === "boolean";
  if ((maker.isForeign && isFlag) || (cell.isReassigned && left.kind !== "instance")) return true;
  return [...new Set([run.file, ...maker.files])].some((file) =>
    bodiesAssigning(file, cell.name).some(
      (body) =>
        !maker.setUpBy.has(body) && (maker.isForeign || file === run.file || isReached(run.file, file, body, 0)),
    ),
  );
}

function isParameter(variable: Scope.Variable): boolean {
  return variable.defs[0]?.type === "Parameter";
}

function writesTo(variable: Scope.Variable): Scope.Reference[] {
  const isDefault = ({ identifier }: Scope.Reference) =>
    isParameter(variable) && identifier === variable.identifiers[0];
  const writes = variable.references.filter((reference) => reference.isWrite() && !isDefault(reference));
  return writes.filter(({ identifier }, index) => identifier !== writes[index - 1]?.identifier);
}

export function isWrittenByClosure(variable: Scope.Variable): boolean {
  return writesTo(variable).some(({ from }) => from.variableScope !== variable.scope.variableScope);
}

/** The functions that assign to a member of this name, but for constructors that give their own object one. */
export const bodiesAssigning = cached((file, name: string): Node[] => {
  const targets = (nodeIndex(file).properties.get(name) ?? []).filter((node) => writerOf(node));
  const isInitial = (target: Node) => isOnThis(target) && isClassConstructor(bodyOf(target));
  return [...new Set(targets.filter((target) => !isInitial(target)).map(bodyOf))];
});

function isOnThis(node: Node): boolean {
  const object = memberOf(node)?.object;
  return object !== undefined && unwrap(object).type === "ThisExpression";
}

export function isClassConstructor({ parent }: Node): boolean {
  return parent?.type === "MethodDefinition" && parent.kind === "constructor";
}

/** Whether one file, once its objects are made, can come to call a function of another. */
function isReached(from: Analysis, file: Analysis, body: Node, depth: number): boolean {
  const name = givenName(body);
  if (name === undefined || depth > MAX_CALL_CHAIN) return true;
  const bodiesUsing = (user: Analysis) =>
    (nodeIndex(user).properties.get(name) ?? [])
      .filter((node) => node.type === "MemberExpression" && !writerOf(node))
      .map(bodyOf)
      .filter((other) => other !== body && !isClassConstructor(other));
  const isMember = body.parent?.type === "MethodDefinition" || body.parent?.type === "AssignmentExpression";
  if (!isMember || bodiesUsing(from).length > 0) return true;
  return bodiesUsing(file).some((other) => isReached(from, file, other, depth + 1));
}
