import { groupBy } from "../../collections";
import { isInside } from "../../graph/make";
import { partsOf } from "../../graph/match";
import { LOGICAL } from "../../graph/operators";
import { ownConstantOf } from "../../graph/plain";
import type { Value } from "../../graph/values";
import { BARE_VERBS, MEASURES } from "../../knowledge/hints/layouts";
import type { Node } from "../../syntax/ast";
import { givenName } from "../../syntax/names";
import { areExclusive } from "../walk/conditions";
import { framesOf, touchOf, type Use } from "../walk/events";
import { isObject } from "../walk/things";
import type { Frame, Walk } from "../walk/walk";
import type { NamedPiece, Outlet, Piece } from "./pieces";
import { sliceIn } from "./splits";

const MAX_TEXT_LENGTH = 40;
const MAX_CONSTANTS = 2;

/** What a name is worth, from a member of what the caller gets down to none. */
export const RANKS = { output: 0, shared: 1, variable: 2, member: 3, sharedVariable: 4, weak: 5, mixed: 6, none: 7 };

type Naming = Pick<NamedPiece, "name" | "constant" | "use" | "isOutput">;

/** Names fields for where their values go to or come from, as the caller of the followed function sees them. */
export class Namer {
  /** The use that puts each object into another. */
  readonly #holders = new Map<Value, Use>();
  /** The objects that the caller, or code that is not followed, gets. */
  readonly #escaping: Set<Value>;
  readonly #returned: Set<Value>;
  /** How many accesses each call makes. */
  readonly #accesses = new Map<Frame, number>();
  /** For each name of a member, the names of the objects that have it. */
  readonly #owners = new Map<string, Set<string | undefined>>();

  constructor(
    readonly walk: Walk,
    uses: readonly Use[],
  ) {
    const byOwner = groupBy(uses, ({ member }) => member?.owner);
    const handed = walk.events.flatMap((event) => (event.kind === "hand-over" ? event.value : []));
    const outside = [...byOwner.keys()].filter(
      (owner) => !walk.things.get(owner)?.made || walk.things.get(owner)?.isEarlier,
    );
    const reachedFrom = (roots: Value[]): Set<Value> => {
      const reached = new Set(roots);
      for (const value of reached) {
        for (const part of this.#objectsIn(value)) reached.add(part);
        for (const use of byOwner.get(value) ?? []) reached.add(use.value);
      }
      return reached;
    };
    this.#returned = reachedFrom(walk.result ? [walk.result] : []);
    this.#escaping = reachedFrom([...this.#returned, ...handed, ...outside]);
    for (const event of walk.events)
      for (const frame of event.kind === "touch" && !event.made ? framesOf(event) : [])
        this.#accesses.set(frame, (this.#accesses.get(frame) ?? 0) + 1);
    for (const use of uses)
      for (const value of use.member ? [use.value, ...this.#objectsIn(use.value)] : []) this.#holders.set(value, use);
    for (const { member, value } of uses) {
      if (!member?.owner || !this.#escaping.has(member.owner) || ownConstantOf(value)) continue;
      const owners = this.#owners.get(member.name) ?? new Set();
      this.#owners.set(member.name, owners.add(this.#holders.get(member.owner)?.member?.name));
    }
  }

  #objectsIn(value: Value): readonly Value[] {
    if (value.kind === "choice") return [value.yes, value.no];
    if (value.kind === "operation") return LOGICAL.has(value.operator) ? partsOf(value) : [];
    return value.kind === "final" || value.kind === "carried" ? partsOf(value) : (this.walk.sources.get(value) ?? []);
  }

  rankOf(piece: Piece): number {
    return Math.min(RANKS.none, ...piece.outlets.map((outlet) => this.#rankOf(outlet, piece)));
  }

  #rankOf({ use, width, isMixed }: Outlet, piece: Piece): number {
    const { isRepeated, touches } = piece;
    const [isAlone, isBlurred] = [width <= (isRepeated ? touches.length : 1), isMixed && !isRepeated];
    if (this.#nameOf(use, false) === undefined) return RANKS.none;
    if (use.variable) {
      // A helper that reads just this field has no name for it but its own `value`.
      const isTelling = use.isOwn || (this.#accesses.get(use.frame) ?? 0) > touches.length;
      if (isBlurred || !isTelling) return RANKS.none;
      return !use.isOwn ? RANKS.weak : isAlone ? RANKS.variable : RANKS.sharedVariable;
    }
    if (isBlurred) return RANKS.mixed;
    if (!this.#isOutput(use, piece)) return isAlone ? RANKS.member : RANKS.weak;
    return isAlone ? RANKS.output : RANKS.shared;
  }

  /** What is returned speaks for a field. So does any other member, unless a helper sets it to what a variable names. */
  #isOutput({ member, isOwn }: Use, piece: Piece): boolean {
    if (!member?.owner || !this.#escaping.has(member.owner)) return false;
    return this.#returned.has(member.owner) || isOwn || !ownVariableOf(piece);
  }

  /** Whether the caller gets a value of its own for each pass or element, which one row for them all would hide. */
  isKeptApart(piece: Piece): boolean {
    const isAsRead = (value: Value): boolean =>
      value === (piece.raw?.value ?? piece.load) || (value.kind === "unary" && isAsRead(value.operand));
    return piece.outlets.some(({ use, width, isMixed }) => {
      const isKept = !isMixed && width === 1 && use.member?.owner !== undefined && this.#escaping.has(use.member.owner);
      const isListed = isItem(use) && (isAsRead(use.value) || this.walk.characters.has(piece.raw?.value ?? use.value));
      return isKept && !isListed && (!piece.at.loop || isInside(use, piece.at.loop));
    });
  }

  #nameOf({ member, variable }: Use, isRepeated: boolean): string | undefined {
    if (!member?.owner) return variable?.name;
    const { code, source } = this.walk.things.get(member.owner) ?? {};
    if (member.isCursor || (code ?? source)) return undefined;
    const holder = this.#holders.get(member.owner)?.member?.name;
    if (!isItem({ member })) {
      const isAmbiguous = (this.#owners.get(member.name)?.size ?? 0) > 1 && holder !== undefined && !isIndex(holder);
      return member.name === "" ? undefined : isAmbiguous ? `${holder}.${member.name}` : member.name;
    }
    const list =
      (holder === undefined || isIndex(holder) ? undefined : holder) ?? this.walk.labels.get(member.owner)?.name;
    return list === undefined || isRepeated ? list : `${list}[]`;
  }

  /** A field that the caller gets under several names has a row for each. */
  namingsOf(piece: Piece, isOnlyField: boolean): Naming[] {
    if (piece.member !== undefined) return [this.#declared(piece, piece.member)];
    if (piece.form === "unknown") return [{ name: givenName(piece.node) }];
    if (piece.written) return [this.#sourceOf(piece.written, piece.isRepeated === true)];
    const rank = this.rankOf(piece);
    const best = piece.outlets.filter((outlet) => this.#rankOf(outlet, piece) === rank);
    const uses = best.map(({ use }) => use);
    const nameOf = (use: Use) =>
      (isItem(use) ? ownVariableOf(piece) : undefined) ?? this.#nameOf(use, piece.isRepeated === true);
    if (rank === RANKS.output) {
      const outputs = this.#lastOfEach(uses, nameOf).map((use) => ({ name: nameOf(use), use, isOutput: true }));
      // A tag keeps its own name beside those of the things that it decides.
      const tag = !piece.bits && best.every(({ isTested }) => isTested) ? ownVariableOf(piece) : undefined;
      return tag === undefined || outputs.some(({ name }) => name === tag)
        ? outputs
        : [{ name: tag, isOutput: true }, ...outputs];
    }
    const constants = [...new Set(piece.compared.flatMap((each) => this.#constantText(each) ?? []))];
    if (rank > RANKS.weak && constants.length > 0) return [{ constant: constants.slice(0, MAX_CONSTANTS).join(", ") }];
    const result = piece.outlets.find(({ use, isMixed }) => use.value === this.walk.result && !isMixed)?.use;
    const own = isOnlyField && result && rank > RANKS.variable ? givenName(this.walk.subject) : undefined;
    if (own !== undefined && own.length > 1 && !BARE_VERBS.has(own)) return [{ name: own, use: result }];
    if (rank === RANKS.shared || rank === RANKS.mixed) {
      const part = rank === RANKS.shared ? this.#partName(piece) : undefined;
      // Which of several members a pass goes into may be decided after its loop.
      const all = this.#lastOfEach(uses, nameOf);
      const [first, ...others] = all.filter((use) => all.length === 1 || use.at.loop === piece.at.loop);
      if (!first) return [{}];
      // One running total that a field goes into says enough, but each alternative to it needs its row.
      const members = [first, ...others.filter((use) => rank === RANKS.shared || areExclusive(use.at, first.at))];
      return members.map((use) => ({ name: withPart(nameOf(use), part), use, isOutput: true }));
    }
    const first = rank === RANKS.none ? undefined : (uses.find(({ value }) => value === piece.raw?.value) ?? uses[0]);
    const isReturned = ({ use: { member }, width }: Outlet) =>
      width === 1 && member?.owner && this.#returned.has(member.owner) && !member.isCursor;
    if (!first) return [{ use: result ?? piece.outlets.findLast(isReturned)?.use }];
    const isSame = ({ variable, frame }: Use) =>
      variable && variable.slot === first.variable?.slot && frame === first.frame;
    const use = uses.findLast(isSame) ?? first;
    return [{ name: withPart(nameOf(use), rank === RANKS.sharedVariable ? this.#partName(piece) : undefined), use }];
  }

  /** The variable that holds one of the fields of a value alone. */
  #partName(piece: Piece): string | undefined {
    const isOwn = (outlet: Outlet) =>
      outlet.width === 1 && outlet.use.variable && this.#rankOf(outlet, piece) < RANKS.none;
    return piece.outlets.find(isOwn)?.use.variable?.name;
  }

  /** A member that is set in a loop and again after it ends with the later value. */
  #lastOfEach(uses: Use[], nameOf: (use: Use) => string | undefined): Use[] {
    const isReplacedBy = (use: Use, later: Use) =>
      later.id > use.id && (later.at.loop !== use.at.loop || later.at.guard === use.at.guard);
    return [...groupBy(uses, nameOf).values()].flatMap((alike) =>
      alike.filter((use) => !alike.some((later) => isReplacedBy(use, later))),
    );
  }

  /** A struct names its members. An array that is no member of one is named for where it goes. */
  #declared({ node, expected }: Piece, member: string): Naming {
    return { name: (member.startsWith("[]") ? (givenName(node) ?? "") : "") + member, constant: expected };
  }

  /** What a write stores: `(header.width || 0) >> 8 & 0xff` is `width`, and `text.charCodeAt(i)` is `text`. */
  #sourceOf(written: Value, isRepeated: boolean): Naming {
    const { labels, sources, characters, makers, things } = this.walk;
    const label = labels.get(written);
    if (label) return { name: MEASURES.has(label.name) ? label.text.split(".").slice(-2).join(".") : label.name };
    const [source, other] = sources.get(written) ?? partsOf(written);
    const isConverted = written.kind === "unknown" && source && !other && !things.get(source)?.cells;
    const inner = characters.has(written) || isConverted ? source : undefined;
    const core = inner ?? (written.kind === "operation" && written.operator === "||" ? source : sliceIn(written)[0]);
    if (core) return this.#sourceOf(core, isRepeated);
    if (written.kind === "constant" || (written.kind === "unary" && ownConstantOf(written)))
      return { constant: this.#constantText(written) };
    const list = written.kind === "load" ? labels.get(touchOf(written).memory)?.name : undefined;
    if (list !== undefined) return { name: isRepeated ? list : `${list}[]` };
    const frame = makers.get(written);
    const isSpelt = frame ? !frame.site : isObject(this.walk, written) || written.kind === "unknown";
    const [[start, end], { range }] = [written.node.range, this.walk.subject];
    return { name: isSpelt && start >= range[0] && end <= range[1] ? textOf(this.walk, written.node) : undefined };
  }

  #constantText(value: Value): string | undefined {
    const { labels, makers, file } = this.walk;
    const known = ownConstantOf(value)?.value;
    const isSpelt = makers.get(value)?.body.file === file && value.node.type !== "TemplateElement";
    return (
      labels.get(value)?.text ??
      (isSpelt ? textOf(this.walk, value.node) : typeof known === "string" ? JSON.stringify(known) : String(known))
    );
  }
}

function isIndex(name: string): boolean {
  return name === "[]" || /^\d+$/.test(name);
}

function isItem({ member }: Pick<Use, "member">): boolean {
  return member !== undefined && isIndex(member.name);
}

/** Some short code, without its comments. */
function textOf({ file }: Walk, node: Node): string | undefined {
  const tokens = node.range[1] - node.range[0] > 4 * MAX_TEXT_LENGTH ? [] : file.sourceCode.getTokens(node);
  const text = tokens
    .map(({ value, range }, index) => (range[0] > (tokens[index - 1]?.range[1] ?? Infinity) ? ` ${value}` : value))
    .join("");
  return text !== "" && text.length <= MAX_TEXT_LENGTH ? text : undefined;
}

/** The variable of the followed function that holds a field and nothing else. */
function ownVariableOf({ outlets }: Piece): string | undefined {
  const isOwn = ({ use, width, isMixed }: Outlet) =>
    use.isOwn && use.variable?.slot?.writes.length === 1 && width === 1 && !isMixed;
  return outlets.find(isOwn)?.use.variable?.name;
}

function withPart(name: string | undefined, part: string | undefined): string | undefined {
  return part === undefined || part === name ? name : `${name ?? ""} (${part})`;
}
