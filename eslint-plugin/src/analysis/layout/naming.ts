import type { Analysis } from "../file";
import { consumerOf, isCall, memberOf, methodOf, nameOf, type Node, unwrap, withWrappers } from "../syntax/ast";
import { functionNameAround, givenName } from "../syntax/names";
import { EQUALITIES } from "../syntax/operations";
import { constantOf } from "../values/numbers/constants";
import type { Direction, RecordField } from "./fields";

const MAX_STEPS = 8;

/** The part of a field that ties it to the code: where it is, and what the code calls it. */
export function namedAt(
  file: Analysis,
  node: Node,
  direction: Direction,
  value?: Node,
): Pick<RecordField, "node" | "direction" | "name" | "value"> {
  return {
    node,
    direction,
    value,
    name: direction === "read" ? nameOfResult(file, node) : value && nameOfValue(file, value),
  };
}

/** Where a value goes, past any scaling or conversion. One that is only compared with a constant is "= constant". */
export function nameOfResult(file: Analysis, read: Node): string | undefined {
  let expected: string | undefined;
  for (let node = read, steps = 0; steps < MAX_STEPS; node = consumerOf(node), steps++) {
    const [inner, consumer] = [withWrappers(node), consumerOf(node)];
    const name = givenName(node) ?? listFilledBy(consumer) ?? getterReturning(consumer);
    if (name !== undefined) return name;
    if (consumer.type === "BinaryExpression" && EQUALITIES.has(consumer.operator)) {
      const other = consumer.left === inner ? consumer.right : consumer.left;
      if (constantOf(file, other) ?? /^[A-Z]/.test(nameOf(other) ?? ""))
        expected = `= ${file.sourceCode.getText(other)}`;
    }
    if (!passesOn(consumer, inner)) break;
  }
  return expected;
}

function passesOn(consumer: Node, inner: Node): boolean {
  if (isCall(consumer)) return consumer.callee === inner || consumer.arguments.length === 1;
  if (consumer.type === "MemberExpression") return consumer.object === inner;
  return /^(Binary|Unary|Logical|Conditional|Await|Array)Expression$|^SpreadElement$/.test(consumer.type);
}

function listFilledBy(consumer: Node): string | undefined {
  const method = methodOf(consumer);
  const target = consumer.type === "AssignmentExpression" ? unwrap(consumer.left) : undefined;
  const list =
    method?.name === "push" ? method.object : target?.type === "MemberExpression" ? target.object : undefined;
  const name = list && nameOf(list);
  return name && `${name}[]`;
}

function getterReturning(consumer: Node): string | undefined {
  if (consumer.type === "ArrowFunctionExpression") return givenName(consumer);
  return consumer.type === "ReturnStatement" ? functionNameAround(consumer) : undefined;
}

/** `header.width` and `header.width || 0` are "width", and `list.length` is itself. */
function nameOfValue(file: Analysis, wrapped: Node): string {
  let value = unwrap(wrapped);
  while (value.type === "LogicalExpression") value = unwrap(value.left);
  if (value.type === "Literal") return `= ${value.raw}`;
  const member = memberOf(value);
  const owner = member && /^(byteLength|length)$/.test(member.name) ? nameOf(member.object) : undefined;
  return member && owner ? `${owner}.${member.name}` : (nameOf(value) ?? file.sourceCode.getText(value));
}
