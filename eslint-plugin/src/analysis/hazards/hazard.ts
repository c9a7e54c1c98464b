import type { Basis } from "../knowledge/basis";
import type { Node } from "../syntax/ast";

/** A second place that explains a hazard, such as the line where a negative value is stored. */
export interface RelatedPlace {
  node: Node;
  /** What happens there, as a short sentence: "It is stored here." */
  role: string;
}

/** One mistake. Rules, hovers and the command line render it, and none of them decides again whether it is one. */
export interface Hazard<Kind extends string = string> {
  /** Also the id of the rule's message. */
  kind: Kind;
  node: Node;
  /** The last node of a mistake that takes several statements. */
  until?: Node;
  /** Expressions that it follows from, besides its own. The table of precedence looks at them. */
  restsOn?: readonly Node[];
  /** Two or three words for a row of a table: "offset dropped". */
  label: string;
  related?: readonly RelatedPlace[];
  /** An input, what the code gives for it and what was meant, found by evaluation. The message has it as `witness`. */
  witness?: string;
  /** The other values that the message names. */
  data?: Readonly<Record<string, string | number>>;
}

/** A hazard that may get an autofix. */
export interface Fixable<Kind extends string> extends Hazard<Kind> {
  /** The weakest of the facts that it rests on. */
  basis: Basis;
}

/** Where several hazards are on one node, keeps the last. */
export function onePerNode<Found extends Hazard>(hazards: readonly Found[]): Found[] {
  return [...new Map(hazards.map((hazard) => [hazard.node, hazard])).values()];
}

export function locationOf({ node, until = node }: Hazard): Node["loc"] {
  return { start: node.loc.start, end: until.loc.end };
}
