import path from "node:path";
import type { Extent, Member } from "../analysis/hazards/declared-layout";
import { typeName } from "../analysis/layout";
import { withCommas } from "../analysis/numerals";
import {
  DeclarationError,
  type DeclaredMember,
  type DeclaredType,
  type NumberType,
  type Place,
  type RecordType,
} from "../c-reader";

const MAX_LEAVES = 50_000;

/** A number or an array of numbers, at any depth of a struct. An array that runs to the end has a size of Infinity. */
export interface Leaf extends Member, Place {
  /** As C reaches it: "points[2].x". */
  name: string;
  type: NumberType;
  /** The size of an element of the innermost array that it is, or is in. */
  stride: number | undefined;
}

export function leavesOf(record: RecordType): Leaf[] {
  const leaves: Leaf[] = [];
  let visits = 0;
  function add(type: DeclaredType, member: DeclaredMember, name: string, offset: number, stride?: number): void {
    if (++visits > 2 * MAX_LEAVES || leaves.length >= MAX_LEAVES)
      throw new DeclarationError(
        `it has more than ${withCommas(MAX_LEAVES)} members, counting those of its arrays of structs.`,
      );
    const number = numberIn(type);
    if (number) leaves.push(leafOf(type, number, member, { name, offset, stride }));
    else if (type.form === "array") {
      const { element, count = 1 } = type;
      for (let index = 0; index < count; index++)
        add(element, member, `${name}[${index}]`, offset + index * element.size, element.size);
    } else if (type.form !== "number") {
      for (const each of type.members)
        add(each.type, each, [name, each.name].filter(Boolean).join("."), offset + each.offset, stride);
    }
  }
  for (const member of record.members) add(member.type, member, member.name ?? "", member.offset);
  return leaves;
}

export function numberIn(type: DeclaredType): NumberType | undefined {
  if (type.form === "array") return numberIn(type.element);
  return type.form === "number" ? type : undefined;
}

function leafOf(
  whole: DeclaredType,
  type: NumberType,
  { file, line, bits }: DeclaredMember,
  place: Pick<Leaf, "name" | "offset" | "stride">,
): Leaf {
  const isArray = whole.form === "array";
  return {
    ...place,
    ...{ file, line, type, bits, isArray },
    size: isArray && whole.size === 0 ? Infinity : whole.size,
    stride: isArray ? type.size : place.stride,
    order: type.order,
    scalar: { kind: type.kind, size: type.size },
    isSignless: type.hasEitherSign === true,
    isBitField: bits !== undefined,
  };
}

/** "int16 LE", "uint8[6]" or "bits 3–5". */
export function typeText({ scalar, size, order, bits, isArray }: Extent): string {
  if (!scalar) return `${size} bytes`;
  const count = isArray ? `[${size === Infinity ? "" : size / scalar.size}]` : "";
  const whole = `${typeName(scalar)}${count}${order && scalar.size > 1 ? ` ${order}` : ""}`;
  if (!bits) return whole;
  const run = bits.width === 1 ? `bit ${bits.from}` : `bits ${bits.from}–${bits.from + bits.width - 1}`;
  const container = size > 1 ? ` of ${typeName({ kind: "uint", size })} ${order ?? ""}`.trimEnd() : "";
  return `${scalar.kind === "int" ? "signed " : ""}${run}${container}`;
}

export function whereDeclared({ file, line }: Place): string {
  return `${path.basename(file)}:${line}`;
}
