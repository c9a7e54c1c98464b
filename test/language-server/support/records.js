const PLACE = { range: [0, 1], line: 1, column: 1, endLine: 1, endColumn: 2 };

/** A record of fields that lie end to end. A number's size comes from its type. */
export function recordOf(...described) {
  let next = 0;
  const fields = described.map((field) => {
    const [, kind, bits] = /^(uint|int|float)(\d+)/.exec(field.type) ?? [];
    const scalar = kind && { kind, size: bits / 8 };
    const size = field.size ?? scalar.size * (field.count ?? 1);
    const offset = next;
    next += size;
    return { name: null, order: null, offset, start: offset, size, scalar, group: 0, places: [PLACE], ...field };
  });
  const steps = fields.map(({ offset, size, order }, field) => {
    return {
      kind: "field",
      field,
      when: true,
      offset,
      size,
      isLittleEndian: order === "variable" ? null : order !== "BE",
    };
  });
  return { name: "view", fields, groups: [{ line: 1 }], place: PLACE, views: [], steps };
}
