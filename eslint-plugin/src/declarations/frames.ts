import { groupBy } from "../analysis/collections";
import type { FieldGroup, LayoutField, LayoutRecord } from "../analysis/layout";

/** A field, at its offset from the place where the struct is taken to start. */
export interface Framed {
  field: LayoutField;
  offset: number;
  /** Set where a loop moves it. `offset` is then that of the first pass. */
  repeats?: FieldGroup["repeats"];
}

/** One way to lay a struct over a record. */
export interface Frame {
  fields: Framed[];
  /** Set where each pass of a loop takes one struct. */
  pass?: FieldGroup["repeats"];
}

/** A struct may start with the bytes, at an offset that the caller gives, or anew on each pass of a loop. Likeliest first. */
export function framesOf({ fields, groups }: LayoutRecord): Frame[] {
  const known = fields.filter(({ type }) => type !== "unknown");
  const byGroup = groupBy(known, ({ group }) => group);
  const anchored = known.flatMap((field) => {
    const { base = "", repeats } = groups[field.group] ?? {};
    if (!repeats) return { base, field, offset: field.start };
    const [from, lowest] = [splitOffset(repeats.from), byGroup.get(field.group)?.[0]?.start ?? 0];
    return from.base === "?" ? [] : { base: from.base, field, offset: from.constant + field.start - lowest, repeats };
  });
  const passes = [...groupBy(known, ({ group }) => (groups[group]?.repeats ? groups[group].base : undefined)).values()];
  return [
    // A lone field at a computed offset shows nothing of where its struct starts.
    ...[...groupBy(anchored, ({ base }) => base)].flatMap(([base, own]) =>
      own.length > 1 || /^[\w$.#]*$/.test(base) ? { fields: own } : [],
    ),
    ...passes.map((own) => ({
      fields: own.map((field) => ({ field, offset: field.start })),
      pass: groups[own[0]?.group ?? -1]?.repeats,
    })),
  ];
}

function splitOffset(offset: number | string): { base: string; constant: number } {
  if (typeof offset === "number") return { base: "", constant: offset };
  const [, base = offset, sign = "+", digits = "0"] = /^(.*) ([+-]) (\d+)$/.exec(offset) ?? [];
  return { base, constant: Number(sign + digits) };
}
