import { only } from "../collections";
import { type Analysis, cached } from "../file";
import { elementTypeNamed } from "../knowledge/elements";
import { CONSTANT_FIELD } from "../knowledge/hints/numbers";
import { CONSTANT_NAME } from "../knowledge/hints/program-names";
import { isOnlyAccessedByName } from "../program/callers";
import { isDeclaredFixed, outermostLiteral } from "../program/definitions/fixed-values";
import { globalNameOf } from "../program/externals";
import { mayBeWrittenElsewhere, slotOf } from "../program/fields";
import { argumentsFor } from "../program/functions";
import type { Slot } from "../program/slots";
import type { Write } from "../program/writes";
import type { Node } from "../syntax/ast";
import { nodeIndex } from "../syntax/node-index";
import { pointOf, valueOf } from "./bodies";
import { constant } from "./make";
import type { Input, Point, Value } from "./values";

const LIMITS = new Map([
  ["MAX_SAFE_INTEGER", Number.MAX_SAFE_INTEGER],
  ["MIN_SAFE_INTEGER", Number.MIN_SAFE_INTEGER],
]);

/** The variable or field that an input is read from, across the file. */
export function slotBehind({ slot, object, node, at }: Input): Slot | undefined {
  return object ? slotOf(at.body.file, node) : slot;
}

/** What a variable of another function, or a field that is marked as fixed, always holds. */
export function definitionOf(value: Input): Value | undefined {
  const { object, slot, parameter, at } = value;
  if (parameter) return undefined;
  if (object) return builtInConstant(value) ?? fixedField(value);
  const write = only(slot?.writes);
  return write && slot?.kind !== "import" && isSetBefore(write, value) ? valueWritten(write, at, slot) : undefined;
}

/** A closure may run before the one assignment of `let x; ... x = 1`. */
function isSetBefore({ site, time }: Write, { node }: Input): boolean {
  return site.type !== "UpdateExpression" && (site.type !== "AssignmentExpression" || time < node.range[0]);
}

function valueWritten({ value, site }: Write, at: Point, slot?: Slot): Value | undefined {
  // Most are plain numbers, which need no graph of the code around them.
  if (value?.type === "Literal" && !("regex" in value)) return constant(value, at, value.value);
  if (value?.type.endsWith("Declaration") || (site.type === "AssignmentExpression" && value === site)) return undefined;
  const node = value ?? slot?.declaration;
  return node && valueOf(at.body.file, node);
}

function builtInConstant({ object, name, node, at }: Input): Value | undefined {
  if (object?.kind !== "input" || object.slot) return undefined;
  const isLimit = object.name === "Number" && LIMITS.has(name);
  if (!isLimit && name !== "BYTES_PER_ELEMENT") return undefined;
  const size = isLimit ? LIMITS.get(name) : elementTypeNamed(globalNameOf(at.body.file, object.node))?.size;
  return size === undefined ? undefined : constant(node, at, size);
}

function fixedField(field: Input): Value | undefined {
  const { name, at } = field;
  const { file } = at.body;
  const slot = mayBeFixedField(file, name) ? slotBehind(field) : undefined;
  const write = only(slot?.writes);
  if (!slot || !write || !isMarkedAsFixed(file, write, name)) return undefined;
  return write.site.type === "TSEnumMember" || !mayBeWrittenElsewhere(file, slot) ? valueWritten(write, at) : undefined;
}

/** Whether any field of this name could be a constant. Few can, and this costs less than finding the field. */
const mayBeFixedField = cached((file, name: string): boolean => {
  const isDeclaration = ({ type, parent }: Node): boolean =>
    type !== "MemberExpression" && type !== "MethodDefinition" && parent?.type !== "ObjectPattern";
  return (
    CONSTANT_NAME.test(name) || (name !== "length" && (nodeIndex(file).properties.get(name) ?? []).some(isDeclaration))
  );
});

/** A field that the file writes once may still be state that other files change, unless it is marked as fixed. */
function isMarkedAsFixed(file: Analysis, { site }: Write, name: string): boolean {
  if (isDeclaredFixed(site) || CONSTANT_FIELD.test(name)) return true;
  if (site.type !== "Property") return site.type === "PropertyDefinition" && name.startsWith("#");
  const literal = outermostLiteral(site.parent);
  const variable = literal.parent?.type === "VariableDeclarator" ? slotOf(file, literal.parent.id) : undefined;
  return (
    variable !== undefined &&
    (CONSTANT_NAME.test(variable.name) || (literal === site.parent && isOnlyAccessedByName(file, variable)))
  );
}

/** A value, and the guards under which it is handed over. */
interface Supply {
  value: Value;
  at: Point;
  node: Node;
}

/** An input with more sources than this is not followed to them. */
const MAX_SUPPLIES = 32;

/** What the file passes for a parameter, or writes to a shared variable or a field. `isOpen` says that there may be more. */
export function suppliesOf(value: Input): { supplies: Supply[]; isOpen: boolean } {
  const { file } = value.at.body;
  const slot = slotBehind(value);
  const writes = slot?.writes ?? [];
  const nodes: Node[] = [];
  let isOpen = !value.parameter && (!slot || writes.length === 0 || writes.length > MAX_SUPPLIES);
  const followed = value.parameter ? [{ parameter: value.parameter, value: undefined }] : isOpen ? [] : writes;
  for (const { value: stored, parameter } of followed) {
    const given = parameter ? argumentsFor(file, parameter) : { values: stored ? [stored] : [], isOpen: !stored };
    nodes.push(...given.values.slice(0, MAX_SUPPLIES));
    isOpen ||= given.isOpen || given.values.length > MAX_SUPPLIES;
  }
  return {
    get supplies() {
      return nodes.map((node) => ({ node, value: valueOf(file, node), at: pointOf(file, node) }));
    },
    isOpen: isOpen || (slot?.kind === "field" && mayBeWrittenElsewhere(file, slot)),
  };
}
