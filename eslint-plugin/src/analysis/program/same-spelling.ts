import { addTo } from "../collections";
import { type Analysis, cached } from "../file";
import { bodyOf, type Node, unwrap } from "../syntax/ast";
import { operationsIn } from "../syntax/node-index";
import { operationOf } from "../syntax/operations";
import { spellingOf } from "../syntax/text";

export interface OperationOnValue {
  node: Node;
  operator: string;
  other: Node;
}

/** Only this many operations on one spelling are kept. */
const MAX_OPERATIONS = 64;

const operationsBySpelling = cached((file, body: Node): Map<string, OperationOnValue[]> => {
  const groups = new Map<string, OperationOnValue[]>();
  const add = (operand: Node, operation: OperationOnValue): void => {
    if (operand.range[1] - operand.range[0] > 80) return;
    const spelling = spellingOf(file, unwrap(operand));
    if ((groups.get(spelling)?.length ?? 0) < MAX_OPERATIONS) addTo(groups, spelling, operation);
  };
  for (const node of operationsIn(file, body)) {
    const { operator, left, right } = operationOf(node) ?? {};
    if (operator === undefined || !left || !right) continue;
    add(left, { node, operator, other: right });
    add(right, { node, operator, other: left });
  }
  return groups;
});

/** What else a function does with the values that are spelt like these. It finds tests of elements, which have no slot. */
export function operationsOn(file: Analysis, ...values: Node[]): OperationOnValue[] {
  return [...new Set(values)].flatMap(
    (value) => operationsBySpelling(file, bodyOf(value)).get(spellingOf(file, unwrap(value))) ?? [],
  );
}
