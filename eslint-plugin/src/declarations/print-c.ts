import { wordSet } from "../analysis/collections";
import { type Order, ORDER_NAMES } from "../analysis/knowledge/elements";
import type { DeclaredMember, DeclaredType, NumberType, RecordType } from "../c-reader";
import type { Printable } from "./inferred";
import { numberIn } from "./leaves";
import { listText, namer, type Run, runsOf, usualOrderOf } from "./runs";

const RESERVED = wordSet(`
  auto break case char const continue default do double else enum extern float for goto if inline int long register restrict
  return short signed sizeof static struct switch typedef union unsigned void volatile while bool true false asm typeof alignas
  linux unix
`);

/** A header with a typedef for each. All padding is spelt out, so that no ABI moves a member. */
export function printAsC(structs: readonly Printable[]): string {
  const nameOf = namer(RESERVED);
  const typedefs = structs.map(({ name, type, leftOut }) => {
    const order = usualOrderOf(type) ?? (hasBits(type) ? "LE" : undefined);
    const facts = [`${type.size} bytes`, order && ORDER_NAMES[order]].filter(Boolean).join(", ");
    const rest = leftOut.length > 0 ? ` Left out: ${listText(leftOut)}.` : "";
    return `/* ${facts}.${rest} */\ntypedef ${linesOfRecord(type, order ?? "LE").join("\n")} ${nameOf(name.replace(/(?:_t)?$/, "_t"))};\n`;
  });
  return ["#include <stdint.h>\n", ...typedefs].join("\n");
}

/** The lines of a tag that declares it, from the word `@layout` on. */
export function printAsTag({ type }: Printable): string[] {
  const order = usualOrderOf(type) ?? (hasBits(type) ? "LE" : undefined);
  const [first, ...rest] = linesOfRecord(type, order ?? "LE");
  return [["@layout", order, first].filter(Boolean).join(" "), ...rest];
}

function hasBits(type: DeclaredType): boolean {
  if (type.form === "array") return hasBits(type.element);
  return type.form !== "number" && type.members.some((member) => member.bits !== undefined || hasBits(member.type));
}

function linesOfRecord(type: RecordType, order: Order, nameOf = namer(RESERVED)): string[] {
  const runs =
    type.form === "struct"
      ? runsOf(type, order).map((run) => linesOfRun(run, order, nameOf))
      : linesOfUnion(type, order, nameOf);
  return block(`${type.form} __attribute__((packed))`, runs.flat());
}

function block(head: string, lines: string[]): string[] {
  return [`${head} {`, ...lines.map((line) => `  ${line}`), "}"];
}

function ending(lines: string[], tail: string): string[] {
  return [...lines.slice(0, -1), `${lines.at(-1)}${tail};`];
}

function linesOfUnion({ members, size }: RecordType, order: Order, nameOf: (wish: string) => string): string[][] {
  const alone = (member: DeclaredMember): RecordType => ({
    form: "struct",
    spelling: "",
    members: [member],
    size: 0,
    alignment: 1,
  });
  const lines = members.map((member) =>
    member.bits ? ending(linesOfRecord(alone(member), order, nameOf), "") : linesOfMember(member, order, nameOf),
  );
  return members.some(({ type }) => type.size === size)
    ? lines
    : [...lines, [`uint8_t ${nameOf("padding")}[${size}];`]];
}

function linesOfRun(run: Run, order: Order, nameOf: (wish: string) => string): string[] {
  if (run.kind === "padding") return [`uint8_t ${nameOf(`padding_${run.offset}`)}[${run.size}];`];
  if (run.kind === "member") return linesOfMember(run.member, order, nameOf);
  const lines = run.slices.map(({ member, width }) => {
    const type = integerFor(member?.type.form === "number" && member.type.kind === "int", width);
    return `${type} ${member ? `${nameOf(member.name ?? "")} ` : ""}: ${width};`;
  });
  return inOrder(lines, run.order, order);
}

function linesOfMember({ name, type }: DeclaredMember, order: Order, nameOf: (wish: string) => string): string[] {
  let [inner, lengths]: [DeclaredType, string] = [type, ""];
  for (; inner.form === "array"; inner = inner.element) lengths += `[${inner.count ?? ""}]`;
  if (inner.form !== "number") {
    if (name === undefined) return ending(linesOfRecord(inner, order, nameOf), "");
    return ending(linesOfRecord(inner, order), ` ${nameOf(name)}${lengths}`);
  }
  return inOrder([declarationOf(inner, nameOf(name ?? ""), lengths)], numberIn(type)?.order, order);
}

/** C has no type for an integer of three bytes, but a packed bit field is one. */
function declarationOf({ kind, size, isCharacter, hasEitherSign }: NumberType, name: string, lengths: string): string {
  if (kind === "float") return `${{ 2: "_Float16", 4: "float" }[size] ?? "double"} ${name}${lengths};`;
  if (isCharacter && (hasEitherSign ?? lengths !== "")) return `char ${name}${lengths};`;
  const type = integerFor(kind === "int", 8 * size);
  if (Number.isInteger(Math.log2(size))) return `${type} ${name}${lengths};`;
  return lengths === "" ? `${type} ${name} : ${8 * size};` : `uint8_t ${name}${lengths}[${size}];`;
}

function integerFor(isSigned: boolean, width: number): string {
  return `${isSigned ? "" : "u"}int${[8, 16, 32].find((bits) => bits >= width) ?? 64}_t`;
}

/** gcc's attribute gives the members of an anonymous struct an order of their own. */
function inOrder(lines: string[], own: Order | undefined, usual: Order): string[] {
  if (own === undefined || own === usual) return lines;
  return ending(block(`struct __attribute__((packed, scalar_storage_order("${ORDER_NAMES[own]}")))`, lines), "");
}
