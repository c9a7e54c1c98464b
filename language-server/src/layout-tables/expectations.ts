// Which readings of a sample would give a value that the user knows, under the code's own scale.
import {
  bitsOf,
  decodeNumber,
  type LayoutField,
  type LayoutRecord,
  type Order,
  type PlacedField,
  typeName,
  withWordsSwapped,
} from "../../../eslint-plugin/src/analysis/layout/index";
import { counted, withCommas } from "../../../eslint-plugin/src/analysis/numerals";
import { UsageError } from "../../../eslint-plugin/src/cli/errors";
import { printable } from "../../../eslint-plugin/src/cli/terminal";
import { decodedText, offsetText, typeOf } from "./cells";
import { COLUMNS, type Radix, type Table } from "./model";
import { type Decoded, forJson, readingsOf, type Sample } from "./readings";
import type { Setting } from "./settings";

/** So many bytes on either side of the field are searched. */
const REACH = 2048;
const MAX_MATCHES = 50;
const SCALARS = [
  ...[1, 2, 3, 4, 8].flatMap((size) => (["uint", "int"] as const).map((kind) => ({ kind, size }))),
  ...[4, 8].map((size) => ({ kind: "float" as const, size })),
];

interface Candidate extends Pick<LayoutField, "type" | "bits" | "isWordSwapped"> {
  scalar: NonNullable<LayoutField["scalar"]>;
  order: Order | null;
}

interface Match extends Candidate {
  at: number;
  length: number;
  value: Decoded | undefined;
  decoded: Decoded;
  /** Set where it is what the code reads already. */
  isAsCoded?: true;
}

interface Expectation {
  name: string;
  value: Setting;
  /** Nearest to the field first. */
  matches: Match[];
  isCutShort?: true;
}

export function expectationOf(records: LayoutRecord[], sample: Sample, name: string, value: Setting): Expectation {
  const found = records.flatMap((record) => {
    const { placed } = readingsOf(record, sample);
    return record.fields.map((field, index) => ({ field, placed: placed[index]?.find(({ isNamed }) => isNamed) }));
  });
  const numbers = found.filter(({ field }) => field.name !== null && field.scalar && field.count === undefined);
  const named = numbers.filter(({ field }) => [field.name, field.name?.replace(/(\[\]| \(.*\))$/, "")].includes(name));
  const { field, placed } = named.find((each) => each.placed) ?? named[0] ?? {};
  if (!field)
    throw new UsageError(
      `No number is called "${name}". There are: ${[...new Set(numbers.map((each) => each.field.name))].join(", ") || "none"}.`,
    );
  if (!placed) throw new UsageError(`With these bytes the walk does not get to "${name}", so its scale is not known.`);
  const matches = matchesFor(field, placed, sample, value);
  return {
    name,
    value,
    matches: matches.slice(0, MAX_MATCHES),
    ...(matches.length > MAX_MATCHES && { isCutShort: true }),
  };
}

function candidatesFor({ bits, scalar: own, type }: LayoutField): Candidate[] {
  const runs =
    bits && own
      ? (["uint", "int"] as const).map((kind) => ({
          scalar: { kind, size: own.size },
          bits,
          type: type.replace(/(, signed)?$/, kind === "int" ? ", signed" : ""),
        }))
      : [];
  return [...runs, ...SCALARS.map((scalar) => ({ scalar, type: typeName(scalar) }))].flatMap(
    (candidate): Candidate[] => {
      const { size } = candidate.scalar;
      const ordered =
        size === 1
          ? [{ ...candidate, order: null }]
          : (["BE", "LE"] as const).map((order) => ({ ...candidate, order }));
      return size === 4 && !("bits" in candidate)
        ? [...ordered, ...ordered.map((each) => ({ ...each, isWordSwapped: true as const }))]
        : ordered;
    },
  );
}

function matchesFor(field: LayoutField, placed: PlacedField, { source, at: start }: Sample, wanted: Setting): Match[] {
  const centre = Math.min(placed.offset ?? start, source.size);
  const from = Math.max(0, centre - REACH);
  const bytes = source.read(from, Math.min(source.size - from, centre + REACH - from));
  const matches: Match[] = [];
  for (const candidate of candidatesFor(field)) {
    const { scalar, bits, order, isWordSwapped } = candidate;
    for (let index = 0; index + scalar.size <= bytes.length; index++) {
      const own = bytes.subarray(index, index + scalar.size);
      const whole = decodeNumber(
        isWordSwapped ? withWordsSwapped(own) : own,
        bits ? "uint" : scalar.kind,
        order === "LE",
      );
      const raw = bits ? bitsOf(whole, bits, scalar.kind === "int") : whole;
      const decoded = forJson(placed.decode ? placed.decode(raw) : raw);
      if (decoded === undefined || !isSame(decoded, wanted)) continue;
      const isAlike =
        candidate.type === field.type &&
        isWordSwapped === field.isWordSwapped &&
        (order === null || order === placed.order);
      matches.push({
        ...candidate,
        at: from + index,
        length: scalar.size,
        value: forJson(raw),
        decoded,
        ...(isAlike && from + index === placed.offset && { isAsCoded: true }),
      });
    }
  }
  const unlikenessOf = ({ length }: Match) => Math.abs(length - (placed.size ?? 0));
  return matches.sort((a, b) => Math.abs(a.at - centre) - Math.abs(b.at - centre) || unlikenessOf(a) - unlikenessOf(b));
}

/** A number with a fraction stands for all that round to it. */
function isSame(decoded: Decoded, wanted: Setting): boolean {
  if (typeof wanted !== "number" || decoded === null || typeof decoded === "boolean") return decoded === wanted;
  const digits = /\.(\d+)$/.exec(String(wanted))?.[1]?.length;
  return Math.abs(Number(decoded) - wanted) <= (digits === undefined ? Math.abs(wanted) * 1e-9 : 0.5 * 10 ** -digits);
}

export function expectationTable({ name, value, matches, isCutShort }: Expectation, radix: Radix): Table {
  const rows = matches.map((match) => ({
    kind: "field" as const,
    cells: [
      offsetText(match.at, radix),
      String(match.length),
      typeOf(match, match.order),
      match.isAsCoded ? "as in the code" : "",
      String(match.value),
      decodedText(match.decoded),
    ].map(printable),
  }));
  const columns = [
    ...COLUMNS.slice(0, 3),
    { title: "note" },
    ...["value", "decoded"].map((title) => ({ title, isNumeric: true as const })),
  ];
  const notes = [
    matches.length === 0 && `No reading within ${withCommas(REACH)} bytes of the field gives it.`,
    isCutShort === true && "These are the nearest of many.",
  ].filter((note) => note !== false);
  return {
    title: printable(`${name} = ${String(value)}`),
    subtitle: `would come from ${counted(matches.length, "reading")}`,
    columns,
    rows,
    notes,
    dump: [],
  };
}
