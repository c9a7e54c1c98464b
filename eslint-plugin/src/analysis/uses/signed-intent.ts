import type { Analysis } from "../file";
import { closest, isFunction, nameOf, type Node } from "../syntax/ast";
import {
  functionNameAround,
  givenName,
  namedFunctionAround,
  saysSigned,
  saysSignedAtAnyWidth,
  saysWide,
} from "../syntax/names";
import { commentsAbout, spellingOf } from "../syntax/text";
import { callersOf } from "../program/functions";
import { signUseOf } from "./sign";

/** Whether the uses of a value, or the names, branches and comments around it, show that it may be negative by design. */
export function isMeantSigned(file: Analysis, node: Node, isWide = false): boolean {
  const { isExpected, isCoerced } = signUseOf(file, node);
  if (
    isExpected ||
    isCoerced ||
    namesAround(file, node).some(isWide ? saysSignedAtAnyWidth : saysSigned) ||
    isInSignedBranch(file, node)
  )
    return true;
  if (!isWide && saysWide(functionNameAround(node))) return false;
  const comments = [node, closest(node, isFunction)]
    .map((about) => (about ? commentsAbout(file, about) : ""))
    .join("\n");
  return /\bsigned\b|two'?s.complement/i.test(comments) && !/\bunsigned\b/i.test(comments);
}

/** The names of the function, of its return type, of its other names, and of the object or class that has it. */
function namesAround(file: Analysis, node: Node): (string | undefined)[] {
  const fn = namedFunctionAround(node);
  if (!fn) return [];
  const name = givenName(fn);
  const returned = fn.returnType?.typeAnnotation;
  const holder =
    fn.parent.type === "Property"
      ? fn.parent.parent
      : fn.parent.type === "MethodDefinition"
        ? fn.parent.parent.parent
        : undefined;
  // Only a method such as `read` or `decode` leaves it to its owner's name to say what it reads.
  const owner = holder && /^(read|decode|get|parse|unpack)$/.test(name ?? "") ? holder : undefined;
  return [
    name,
    returned?.type === "TSTypeReference" ? nameOf(returned.typeName) : undefined,
    owner?.type === "ClassDeclaration" ? owner.id?.name : owner && givenName(owner),
    ...callersOf(file, fn).references.slice(0, 16).map(givenName),
  ];
}

/** As in `if (signed) return ...`, `case "int32":`, or what follows `if (unsigned) return ...`. */
function isInSignedBranch(file: Analysis, node: Node): boolean {
  const asksFor = (test: Node): "signed" | "unsigned" | undefined => {
    const text = spellingOf(file, test).slice(0, 200);
    const kind = /unsigned/i.test(text) ? "unsigned" : saysSigned(text) ? "signed" : undefined;
    return kind && /^!|!==?/.test(text) ? (kind === "signed" ? "unsigned" : "signed") : kind;
  };
  for (let inner = node; inner.parent && !isFunction(inner.parent); inner = inner.parent) {
    const above = inner.parent;
    if (above.type === "SwitchCase" && above.test && asksFor(above.test) === "signed") return true;
    const isBranch = (above.type === "IfStatement" || above.type === "ConditionalExpression") && above.test !== inner;
    if (isBranch && asksFor(above.test) === (above.consequent === inner ? "signed" : "unsigned")) return true;
    const previous =
      above.type === "BlockStatement" && above.body.length < 32
        ? above.body[(above.body as Node[]).indexOf(inner) - 1]
        : undefined;
    if (previous?.type === "IfStatement" && asksFor(previous.test) === "unsigned") return true;
  }
  return false;
}

/** How the sign of a value is seen, where nothing shows that it is meant to have one. */
export function seenSign(file: Analysis, node: Node): string | undefined {
  const { seen } = signUseOf(file, node);
  return seen === undefined || isMeantSigned(file, node) ? undefined : seen;
}
