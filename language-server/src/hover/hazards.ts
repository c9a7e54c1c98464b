import {
  addTo,
  type Analysis,
  cached,
  consumerOf,
  containerOf,
  copyForView,
  counted,
  droppedOffset,
  hostOrderHazard,
  isFunction,
  lossyNumber,
  lostBits,
  misalignment,
  misbracketing,
  misplacedLane,
  misplacedWrites,
  negativeAssembly,
  negativeMask,
  type Node,
  ORDER_NAMES,
  orderConflicts,
  overflowingShift,
  perFile,
  signSpill,
  truncatingShift,
  viewsIn,
  walk,
  wrappedShift,
  wrongRadix,
} from "./analysis";
import { code, type Inline } from "./content";
import { sourceText } from "./wording";

/** A hazard that the rules would report, put briefly. The diagnostic has the witness and the remedy. */
export interface Mark {
  /** For a row of a table. */
  label: string;
  sentence: Inline[];
}

type Finder = (file: Analysis, node: Node) => Mark | undefined;

function finder<Hazard>(
  find: (file: Analysis, node: Node) => Hazard | undefined,
  label: string,
  describe: (hazard: Hazard, quote: (node: Node) => Inline) => Inline[],
): Finder {
  return (file, node) => {
    const hazard = find(file, node);
    return hazard && { label, sentence: describe(hazard, (part) => code(sourceText(file, part))) };
  };
}

const FINDERS: Finder[] = [
  finder(wrappedShift, "shift wraps", ({ count }) => [
    `A shift by ${count} is a shift by ${count & 31}, as the count wraps at 32.`,
  ]),
  finder(truncatingShift, "bits lost", () => ["The shift drops every bit above the low 32."]),
  finder(overflowingShift, "bits lost", () => ["The shift pushes bits past the top of the 32 that it keeps."]),
  finder(lostBits, "bits lost", () => ["Bitwise operators keep only 32 bits, so the bits above them are lost."]),
  finder(negativeAssembly, "turns negative", () => [
    "Bit 31 becomes the sign, so a top byte of 80 or more gives a negative number.",
  ]),
  finder(negativeMask, "turns negative", () => ["A mask gives a signed result, so one with bit 31 set is negative."]),
  finder(signSpill, "sign smears", ({ lanes }, quote) => [
    ...lanes.slice(0, 1).map(({ leaf }) => quote(leaf)),
    " is signed, so when it is negative it smears its sign over the bits above it.",
  ]),
  finder(misplacedLane, "byte misplaced", ({ lane, fault, correction }, quote) => [
    quote(lane.leaf),
    fault === "index"
      ? ` is read from the wrong place: the pattern has it ${counted(Math.abs(correction), "byte")} ${correction > 0 ? "later" : "earlier"}.`
      : ` lands in the wrong bits: the pattern has it at bit ${lane.to + correction}.`,
  ]),
  finder(misbracketing, "wrong grouping", ({ operators: [tighter, looser], grouped }, quote) => [
    code(tighter),
    " binds tighter than ",
    code(looser),
    ", so ",
    quote(grouped),
    " is worked out first.",
  ]),
  finder(wrongRadix, "wrong radix", ({ value }) => [
    `The radix is ${value}, but a part that goes up to ${value} has ${value + 1} values.`,
  ]),
  finder(lossyNumber, "past 53 bits", ({ packing }) => [
    `A number holds 53 of these ${packing.width} bits, so larger values are rounded.`,
  ]),
  finder(droppedOffset, "offset dropped", ({ holder }, quote) => [
    "Offsets count from the start of the whole buffer, not from where ",
    quote(holder),
    " starts in it: its ",
    code("byteOffset"),
    " is dropped.",
  ]),
  finder(misalignment, "misaligned", ({ fault, bytes, view }) => {
    const subject = { offset: "The offset", length: "The byte length", stride: "The stride", foreign: "" }[fault];
    const cause = fault === "foreign" ? "A Buffer from outside may not start at" : `${subject} ${bytes} is not`;
    return [`${cause} a multiple of ${view.element.size}, which makes the constructor throw.`];
  }),
  finder(copyForView, "copy, not view", ({ fault }) => [
    {
      narrowed: "This is a copy that cuts each element to one byte, not a view of the bytes.",
      widened: "This is a copy that makes an element of each byte, not a view of the words.",
      ignoredArguments: "The source is a typed array, so all of it is copied, and the offset and length are ignored.",
    }[fault],
  ]),
  finder(hostOrderHazard, "depends on host", () => ["The values differ between little-endian and big-endian hosts."]),
];

const conflictMarks = perFile((file) => {
  const marks = new Map<Node, Mark[]>();
  for (const { access, other } of orderConflicts(file)) {
    const sentence = [
      `This is ${ORDER_NAMES[access.order]}, but line ${other.node.loc.start.line} handles the same data as ${ORDER_NAMES[other.order]}.`,
    ];
    addTo(marks, access.node, { label: "order conflict", sentence });
  }
  return marks;
});

const storeMarks = cached((file, container: Node) => {
  const marks = new Map<Node, Mark[]>();
  for (const write of misplacedWrites(file, container)) {
    const { node } = write.fault === "shift" ? write.part.store : write.store;
    const fault =
      write.fault === "shift"
        ? `takes the wrong byte: the pattern has a shift of ${write.meantShift}`
        : { overlap: "overwrites bytes that were just written", gap: "leaves a hole in the value" }[write.fault];
    const label = write.fault === "overlap" ? "overwrites" : "byte misplaced";
    addTo(marks, node, { label, sentence: [`The write on line ${node.loc.start.line} ${fault}.`] });
  }
  return marks;
});

const MAX_NODES = 400;
const MAX_OPERATORS = 12;

/** The hazards of one node, without those of its operands. */
export function marksOn(file: Analysis, node: Node): Mark[] {
  return FINDERS.flatMap((find) => find(file, node) ?? []);
}

/** The hazards in a read or write, and in the conversion that takes its result. */
export function marksIn(file: Analysis, root: Node): Mark[] {
  const marks = [...(conflictMarks(file).get(root) ?? []), ...(storeMarks(file, containerOf(root)).get(root) ?? [])];
  let budget = MAX_NODES;
  walk(file, root, (node) => {
    if (budget-- <= 0 || isFunction(node)) return false;
    if (/^(Binary|Assignment|Call|New)Expression$/.test(node.type)) marks.push(...marksOn(file, node));
    if (node !== root) marks.push(...(conflictMarks(file).get(node) ?? []));
    return true;
  });
  const consumer = consumerOf(root);
  const isConverted = consumer.type === "CallExpression" && lossyNumber(file, consumer);
  return isConverted ? [...marks, ...marksOn(file, consumer)] : marks;
}

/** The hazards in a field's access, or in an expression that fails to make a wider field of it. */
export function marksAround(file: Analysis, access: Node): Mark[] {
  const marks = marksIn(file, access);
  let outer = consumerOf(access);
  for (let depth = 0; depth < MAX_OPERATORS && outer.type === "BinaryExpression"; depth++, outer = consumerOf(outer)) {
    marks.push(...marksOn(file, outer));
  }
  return marks;
}

/** Works out the hazards that rest on facts about the whole file. */
export function prepareMarks(file: Analysis): void {
  conflictMarks(file);
  for (const { call } of viewsIn(file)) marksOn(file, call);
}

export function sentencesOf(marks: Mark[]): Inline[][] {
  return [...new Map(marks.map(({ sentence }) => [JSON.stringify(sentence), sentence])).values()];
}
