import { extendsAssembly } from "../values/bits/assembly";
import { packingOf } from "../values/bits/packing";
import { wordSet } from "../collections";
import { type Analysis, query } from "../file";
import { scalarAccessOf } from "../values/memory/accesses";
import { storageOf } from "../values/kinds/storage";
import {
  type Call,
  consumerOf,
  isCall,
  isCondition,
  isElement,
  memberOn,
  methodOf,
  nameOf,
  type Node,
  statementOf,
  unwrap,
  writerOf,
} from "../syntax/ast";
import { saysSigned } from "../syntax/names";
import { BITWISE, comparisonOf, operationOf, operationOn } from "../syntax/operations";
import { spellingOf } from "../syntax/text";
import { exponentOf, numberOf, numericOf } from "../values/numbers/constants";
import { globalNameOf } from "../program/externals";
import { slotOf } from "../program/fields";
import { INT32, isWithin } from "../values/numbers/intervals";
import { isBigInt, rangeOf } from "../values/numbers/range";
import { originOf } from "../program/reaching";
import type { Slot } from "../program/slots";
import { followUses, type Holder, isNeverRead } from "./flow";

/** What becomes of the sign of a 32-bit value. */
export interface SignUse {
  /** How the sign is seen: "compared", "returned" and so on. */
  seen?: string;
  /** The code shows that it expects a negative value. */
  isExpected?: boolean;
  /** It is made signed with `| 0`. */
  isCoerced?: boolean;
  /** It is the high word of a 64-bit number, which may well be meant to be signed. */
  isHighWord?: boolean;
  /** The value goes on into 32-bit operations. */
  isBitwise?: boolean;
  /** The value goes somewhere of which nothing is known. */
  isUnknown?: boolean;
}

const BLIND: SignUse = {};
const EXPECTED: SignUse = { isExpected: true };
const UNKNOWN: SignUse = { isUnknown: true };
const SIZED_BY_ARGUMENT = wordSet("slice subarray substring substr alloc allocUnsafe repeat seek skip at");
/** Dividing by these gives 16.16 fixed point, a sample from -1 to 1, or degrees, which all need their sign. */
const SIGNED_SCALES = [2 ** 16, 2 ** 31, 2 ** 31 - 1, 1e7];
const PRINTERS = wordSet("String JSON.stringify Error RangeError TypeError");

function merge(a: SignUse, b: SignUse): SignUse {
  return {
    seen: a.seen ?? b.seen,
    isExpected: a.isExpected ?? b.isExpected,
    isHighWord: a.isHighWord ?? b.isHighWord,
    isCoerced: a.isCoerced ?? b.isCoerced,
    isBitwise: a.isBitwise ?? b.isBitwise,
    isUnknown: a.isUnknown ?? b.isUnknown,
  };
}

export const signUseOf: (file: Analysis, node: Node) => SignUse = followUses<SignUse>({
  none: BLIND,
  unknown: UNKNOWN,
  merge,
  consumed,
  stored: (file, list) => storedIn(file, list),
  held,
});

function held(file: Analysis, holder: Holder, uses: SignUse): SignUse {
  // A caller that makes a function's result signed takes it to be unsigned, as the other callers may.
  const later = holder.slot ? uses : { ...uses, isCoerced: undefined };
  if (saysSigned(holder.name) || holder.others().some((other) => isSignedOnPurpose(file, other))) return EXPECTED;
  // The halves of a 64-bit pair are kept as signed words by convention.
  if (holder.slot?.kind === "field" && /^_?(lo|hi|low|high)(bits)?_?$/i.test(holder.name ?? ""))
    return later.isBitwise ? UNKNOWN : merge(later, UNKNOWN);
  const isHandedOver = holder.escape === "exported" || (holder.escape !== undefined && isNeverRead(holder));
  return isHandedOver
    ? merge(later, { seen: holder.slot || holder.escape === "stored" ? "stored" : "returned" })
    : later;
}

/** A negated or sign-extended value, which shows that whatever holds it is meant to be signed. */
function isSignedOnPurpose(file: Analysis, wrapped: Node): boolean {
  const node = unwrap(wrapped);
  if (numberOf(file, node) !== undefined) return false;
  if (node.type === "UnaryExpression") return node.operator === "-";
  if (scalarAccessOf(file, node)?.scalar.kind === "int") return true;
  const operation = operationOf(node);
  if (operation?.operator === ">>")
    return (
      operationOf(unwrap(operation.left)) !== undefined &&
      rangeOf(file, node).min < 0 &&
      (numberOf(file, operation.right) ?? 0) % 8 === 0
    );
  return (
    (operation?.operator === "-" || operation?.operator === "*") &&
    operation.node.type === "BinaryExpression" &&
    isSignedOnPurpose(file, operation.left)
  );
}

function storedIn(file: Analysis, list: Node, isArray = false): SignUse {
  const { kind, element } = storageOf(file, list);
  if (kind === "typed") return element?.kind === "float" ? { seen: "stored" } : BLIND;
  if (saysSigned(nameOf(list))) return EXPECTED;
  const slot = slotOf(file, list);
  const later = slot && elementUseOf(file, slot);
  return later ?? (isArray || kind === "array" ? { seen: "stored" } : UNKNOWN);
}

const elementUseOf = query(
  UNKNOWN,
  (file, list: Slot): SignUse | undefined => {
    const reads = list.reads.flatMap((read) => {
      const member = memberOn(read);
      const isRead = member && isElement(member) && (!writerOf(member) || operationOn(member));
      return isRead ? [signUseOf(file, member)] : [];
    });
    return reads.length > 0 ? reads.reduce(merge) : undefined;
  },
  BLIND,
);

function consumed(file: Analysis, node: Node): SignUse {
  const above = node.parent;
  if (!above || isCondition(node)) return BLIND;
  if (operationOf(above)) return operand(file, node);
  if (isCall(above)) return argument(file, above, node);
  switch (above.type) {
    case "UnaryExpression":
      if (above.operator === "~") return { isBitwise: true };
      return above.operator === "-" || above.operator === "+" ? sum(file, above) : BLIND;
    case "UpdateExpression":
      return { seen: "used in arithmetic" };
    case "TemplateLiteral":
    case "JSXExpressionContainer":
      return { seen: "printed" };
    case "MemberExpression":
      return { seen: above.object === node ? "printed" : "used as an index" };
    case "SwitchStatement":
      return above.cases.map(({ test }) => (test ? equality(file, test) : BLIND)).reduce(merge, BLIND);
    case "SwitchCase":
      return equality(file, above.parent.discriminant);
    case "ArrayExpression":
      return inArray(file, above);
    case "YieldExpression":
      return { seen: "returned" };
    default:
      return UNKNOWN;
  }
}

function inArray(file: Analysis, array: Node): SignUse {
  if (array.parent && isCall(array.parent)) return UNKNOWN;
  const holder = array.parent?.type === "VariableDeclarator" ? array.parent.id : undefined;
  return holder ? storedIn(file, holder) : { seen: "stored" };
}

function operand(file: Analysis, node: Node): SignUse {
  const operation = operationOn(node);
  if (!operation) return UNKNOWN;
  const { operator, other } = operation;
  if (BITWISE.has(operator) && operator !== ">>>" && isBigInt(file, node))
    return operator === "<<" ? { isHighWord: true } : operator === "&" ? BLIND : { seen: "used in arithmetic" };
  if (operator === "|" && other.type === "Literal" && other.value === 0) return { isCoerced: true, isBitwise: true };
  if (operator === "&" && numberOf(file, other) === 2 ** 31 && isCondition(operation.node)) return EXPECTED;
  if (operator === ">>>" && isOptional(file, operation.node, node)) return EXPECTED;
  if (BITWISE.has(operator)) return { isBitwise: true };
  const comparison = comparisonOf(node);
  if (comparison) {
    if (comparison.operator.endsWith("==")) return equality(file, other);
    const bound = numberOf(file, other) ?? Infinity;
    const testsSign = bound < 0 || (bound === 0 && (comparison.operator === "<" || comparison.operator === ">="));
    return testsSign ? EXPECTED : { seen: "compared" };
  }
  if (operator === "+" && storageOf(file, other).kind === "string") return { seen: "printed" };
  // Adding 2^32 repairs the sign, and taking it off turns an unsigned value into a signed one.
  if ((operator === "+" || (operator === "-" && operation.isLeft)) && numberOf(file, other) === 2 ** 32)
    return EXPECTED;
  if (operator === "+" && isStepOfAssembly(file, operation.node, node, other)) return BLIND;
  if (operator === "+" || operator === "-") return sum(file, operation.node);
  const exponent = exponentOf(numericOf(file, other)) ?? 0;
  if (operator === "*" && exponent >= 32) return { isHighWord: true };

  if (operator === "/" && operation.isLeft && SIGNED_SCALES.includes(numberOf(file, other) ?? 0)) return EXPECTED;
  return operator === "*" ? sum(file, operation.node) : { seen: "used in arithmetic" };
}

/** As in `isSigned ? v : v >>> 0`, where the signed value is one of two that are on offer. */
function isOptional(file: Analysis, conversion: Node, value: Node): boolean {
  const statement = statementOf(conversion);
  const block = statement.parent?.type === "BlockStatement" ? statement.parent : statement;
  const branch = [consumerOf(conversion), block.parent].find(
    (node) => node?.type === "ConditionalExpression" || node?.type === "IfStatement",
  );
  if (!branch) return false;
  const isOtherArm = [branch.consequent, branch.alternate].some(
    (arm) => arm && spellingOf(file, arm) === spellingOf(file, value),
  );
  return isOtherArm || /sign/i.test(spellingOf(file, branch.test));
}

function isStepOfAssembly(file: Analysis, join: Node, part: Node, other: Node): boolean {
  return packingOf(file, join).width <= 32 && extendsAssembly(file, part, other);
}

/** Adding and multiplying keep the low 32 bits right, so the sign is harmless if only those are used. */
function sum(file: Analysis, result: Node): SignUse {
  const later = signUseOf(file, result);
  return later.seen !== undefined || later.isUnknown ? { ...later, seen: "used in arithmetic" } : later;
}

function equality(file: Analysis, other: Node): SignUse {
  const constant = numberOf(file, other);
  if (constant !== undefined) return constant < 0 ? EXPECTED : constant > INT32.max ? { seen: "compared" } : BLIND;
  const { kind } = storageOf(file, other);
  const isSignedToo = isWithin(rangeOf(file, other), INT32) || saysSigned(nameOf(originOf(file, other)));
  return isSignedToo || kind === "nothing" || kind === "string" ? BLIND : { seen: "compared" };
}

function argument(file: Analysis, call: Call, node: Node): SignUse {
  const access = scalarAccessOf(file, call);
  if (access?.offset === node) return { seen: "used as an index" };
  if (access?.value === node) {
    const { api, scalar } = access;
    if (scalar.kind === "int") return api === "Buffer" ? EXPECTED : BLIND;
    // Node's unsigned writers throw on a negative value, where DataView wraps it.
    if (api === "Buffer") return { seen: "written as unsigned, which throws" };
    return scalar.kind === "float" || scalar.size > 4 ? { seen: "stored" } : BLIND;
  }
  const global = globalNameOf(file, call.callee) ?? "";
  if (global === "Math.abs") return EXPECTED;
  if (global === "Math.imul" || global === "Math.clz32") return { isBitwise: true };
  if (global === "Number" || /^Math\.(floor|ceil|round|trunc)$/.test(global)) return signUseOf(file, call);
  if (global === "BigInt") return sum(file, call);
  if (global.startsWith("BigInt.as")) return BLIND;
  if (global.startsWith("Math.") || global === "Date") return { seen: "used in arithmetic" };
  if (global.startsWith("console.") || PRINTERS.has(global)) return { seen: "printed" };
  if (call.type === "NewExpression" && /Array(Buffer)?$|^DataView$/.test(global)) return { seen: "used as a size" };
  const method = methodOf(call);
  if (method && SIZED_BY_ARGUMENT.has(method.name)) return { seen: "used as a size" };
  if (method?.name === "push" || method?.name === "unshift") return storedIn(file, method.object, true);
  return saysSigned(nameOf(call.callee)) ? EXPECTED : UNKNOWN;
}
