import type { Order } from "../analysis/knowledge/elements";
import {
  type ArrayType,
  DeclarationError,
  type DeclaredMember,
  type DeclaredType,
  type NumberType,
  type RecordType,
} from "../c-reader";
import type { Printable } from "./inferred";
import { listText, namer, type Run, runsOf, usualOrderOf } from "./runs";

const MAX_EXACT_BITS = 53;

/** A module that exports a record of the runtime for each. A union at the top gives one for each of its structs. */
export function printAsStruct(structs: readonly Printable[], specifier: string): string {
  const [imports, nameOf] = [new Set<string>(), namer()];
  const exports = structs.flatMap(variantsOf).map(({ name, type, leftOut }) => {
    const text = new Printer(imports, usualOrderOf(type) ?? "LE").record(type, "", true);
    const note = leftOut.length > 0 ? `// Left out: ${listText(leftOut)}.\n` : "";
    const title = name.replace(/_t$/, "").replace(/(?:^|[\W_]+)(\w)/g, (_, letter: string) => letter.toUpperCase());
    return `${note}export const ${nameOf(title)} = ${text};\n`;
  });
  return [`import { ${[...imports].sort().join(", ")} } from ${JSON.stringify(specifier)};\n`, ...exports].join("\n");
}

function variantsOf(whole: Printable): Printable[] {
  const { members, form } = whole.type;
  const variants = members.flatMap(({ name, type }) =>
    type.form === "struct" ? { ...whole, name: `${whole.name} ${name ?? ""}`, type } : [],
  );
  return form === "union" && variants.length === members.length ? variants : [whole];
}

class Printer {
  constructor(
    readonly imports: Set<string>,
    readonly order: Order,
  ) {}

  record(type: RecordType, indent: string, isOutermost = false): string {
    const [inner, nameOf] = [`${indent}  `, namer()];
    const struct = flattened(type);
    const rest = isOutermost
      ? struct.members.find((member) => member.type.form === "array" && member.type.count === undefined)
      : undefined;
    const members = struct.members.filter((member) => member.type.size > 0 || member === rest);
    const lines = runsOf({ ...struct, members, size: rest ? rest.offset : struct.size }, this.order).map((run) => {
      const wish = run.kind === "member" ? (run.member.name ?? "") : `${run.kind}_${run.offset}`;
      return `${inner}${nameOf(wish)}: ${this.#run(run, inner)},`;
    });
    const others =
      type.form === "union"
        ? type.members.filter((member) => member !== largestOf(type)).flatMap(({ name }) => name ?? [])
        : [];
    const note = others.length > 0 ? [`${inner}// In a union with: ${listText(others)}.`] : [];
    return [`${this.#use("struct")}({`, ...note, ...lines, `${indent}})`].join("\n");
  }

  #use(name: string): string {
    this.imports.add(name);
    return name;
  }

  #run(run: Run, indent: string): string {
    if (run.kind === "padding") return `${this.#use("padding")}(${run.size})`;
    if (run.kind === "member") return this.#type(run.member.type, indent);
    const wide =
      run.size > 8
        ? run.slices.find(({ member }) => member)
        : run.slices.find(({ member, width }) => member && width > MAX_EXACT_BITS);
    if (wide)
      throw new DeclarationError(
        `\`${wide.member?.name}\` is among bit fields that are too wide for the runtime's \`bits\`.`,
      );
    const nameOf = namer();
    const widths = run.slices.map(({ member, width }) => {
      if (!member) return `${nameOf("unused")}: ${this.#use("padding")}(${width})`;
      return `${nameOf(member.name ?? "")}: ${(member.type as NumberType).kind === "int" ? `{ signed: ${width} }` : width}`;
    });
    const container = this.#number({ kind: "uint", size: run.size, order: run.order });
    return `${this.#use("bits")}(${container}, "${run.order === "LE" ? "lsb" : "msb"}-first", { ${widths.join(", ")} })`;
  }

  #type(type: DeclaredType, indent: string): string {
    if (type.form === "number") return this.#number(type);
    return type.form === "array" ? this.#array(type, indent) : this.record(type, indent);
  }

  #array({ element, count }: ArrayType, indent: string): string {
    const length = count ?? this.#use("toEnd");
    const isByte = element.form === "number" && element.size === 1 && element.kind === "uint";
    if (isByte) return `${this.#use(element.isCharacter ? "text" : "bytes")}(${length})`;
    return `${this.#use("array")}(${this.#type(element, indent)}, ${length})`;
  }

  /** One with no order takes it from `withOrder`. */
  #number({ kind, size, order }: Pick<NumberType, "kind" | "size" | "order">): string {
    const family = kind !== "float" && size > 6 ? (kind === "int" ? "bigInt" : "bigUint") : kind;
    return this.#use(`${family}${8 * size}${size > 1 ? (order ?? "") : ""}`);
  }
}

function largestOf({ members }: RecordType): DeclaredMember | undefined {
  return members.toSorted((a, b) => b.type.size - a.type.size)[0];
}

/** Takes in the members of anonymous structs. A union stands as its largest member. */
function flattened(type: RecordType): RecordType {
  const own = type.form === "union" ? [largestOf(type) ?? []].flat() : type.members;
  const members = own.flatMap((member) => {
    if (member.name !== undefined || member.type.form === "number" || member.type.form === "array") return member;
    return flattened(member.type).members.map((inner) => ({ ...inner, offset: member.offset + inner.offset }));
  });
  return { ...type, form: "struct", members };
}
