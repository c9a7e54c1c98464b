import { addTo, only, wordSet } from "../../collections";
import type { Analysis } from "../../file";
import { constantAt } from "../../graph/plain";
import { MEASURES } from "../../knowledge/hints/layouts";
import { slotOf } from "../../program/fields";
import { functionOf } from "../../program/functions";
import {
  consumerOf,
  contains,
  isCall,
  isFunction,
  memberOf,
  methodOf,
  nameOf,
  type Node,
  unwrap,
  withWrappers,
} from "../../syntax/ast";
import { parameterPattern, parametersOf } from "../../syntax/declarations";
import { functionNameAround, givenName } from "../../syntax/names";
import { EQUALITIES } from "../../syntax/operations";
import type { Frame, Site } from "../trace/values";
import type { Piece } from "./pieces";
import { chainOf } from "./sites";

const MAX_STEPS = 12;
const MAX_TEXT_LENGTH = 40;
/** A function with such a name says nothing of the field that it returns. */
const BARE_VERBS = wordSet("read get peek next parse decode load main");

export interface Naming {
  name?: string;
  /** Whether the name is that of a member, and so means something outside its function. */
  isMember?: boolean;
  /** The text of the constant that the value is compared with or set to. */
  constant?: string;
}

/** Names fields for where their values go to or come from, as seen from the function that was traced. */
export class Namer {
  /** The offsets that each call accesses. */
  readonly #offsets = new Map<Site, Set<string>>();
  readonly #accessing = new Set<Node>();
  readonly #known = new Map<Piece, Naming>();
  /** A function that only gives one field is named for it. */
  readonly #isOneField: boolean;

  constructor(pieces: Piece[]) {
    const isOnlyRead = pieces.every(({ direction }) => direction === "read");
    this.#isOneField = isOnlyRead && new Set(pieces.map(({ offset }) => offset.key)).size === 1;
    const byCall = new Map<Site, string[]>();
    for (const { site, offset, partSites } of pieces) {
      for (const each of chainOf(site)) addTo(byCall, each, offset.key);
      if (partSites.length === 1) for (const { node } of chainOf(site)) this.#accessing.add(node);
    }
    for (const [site, keys] of byCall) this.#offsets.set(site, new Set(keys));
  }

  of(piece: Piece): Naming {
    const naming = this.#known.get(piece) ?? this.#name(piece);
    this.#known.set(piece, naming);
    return naming;
  }

  #name(piece: Piece): Naming {
    const { name, constantNode, site } = piece;
    const chain = chainOf(site);
    if (name !== undefined) {
      // An array that is no member of a struct is named for where it goes.
      const list = name.startsWith("[]") ? this.#destination(chain[0] ?? site, false, piece).name : undefined;
      return { name: (list ?? "") + name, constant: constantNode && textOf(site.frame.file, constantNode) };
    }
    const isWritten = piece.direction === "write" && piece.form !== "unknown";
    if (isWritten) return piece.valueNode ? sourceOf(piece.valueNode, chain, piece.isRepeated === true) : {};

    // A call that gives just this field speaks for it, whatever its own variables are called.
    const sole = chain.findIndex((each) => (this.#offsets.get(each)?.size ?? 1) === 1);
    const level = sole === -1 ? chain.length - 1 : sole;
    const namings = chain.map((each, depth) => this.#destination(each, depth === 0, piece));
    const deeper = namings.slice(level + 1).find(({ isMember, constant }) => isMember ?? constant);
    const own = namings[level]?.name === undefined ? { ...deeper, ...namings[level] } : namings[level];
    const whole = namings.slice(0, level).find((each) => each.name !== undefined)?.name;
    if (whole === undefined || own.constant !== undefined) return own;
    if (own.name === undefined) return { name: whole };
    return { name: own.isMember ? `${whole}.${own.name}` : `${whole} (${own.name})` };
  }

  /** Where a value goes, past any scaling or conversion. */
  #destination({ node: start, frame: { file } }: Site, isOutermost: boolean, piece: Piece): Naming {
    const found: Naming = {};
    if (start.type === "AssignmentExpression")
      return { name: nameOf(start.left), isMember: !!memberOf(start.left) || undefined };
    if (start.type === "Identifier" && start.parent.type === "ArrayPattern") return { name: start.name };
    for (let node: Node = start, steps = 0; steps < MAX_STEPS; node = consumerOf(node), steps++) {
      const [inner, consumer] = [withWrappers(node), consumerOf(node)];
      const given = givenName(node) ?? listFilledBy(consumer, piece) ?? parameterTaking(file, consumer, inner);
      if (given !== undefined) return { name: given, isMember: isStoredInMember(consumer) || undefined };
      const returner = isOutermost && this.#isOneField ? functionReturning(consumer) : undefined;
      if (returner !== undefined && found.constant === undefined) return { name: returner };
      if (consumer.type === "BinaryExpression" && EQUALITIES.has(consumer.operator) && inner === withWrappers(start)) {
        const other = consumer.left === inner ? consumer.right : consumer.left;
        if (constantAt(file, other)) found.constant = textOf(file, other);
      }
      if (this.#accessing.has(consumer) || !passesOn(consumer, inner)) break;
    }
    return found;
  }
}

/** Some short code, without its comments. */
function textOf(file: Analysis, node: Node): string | undefined {
  const tokens = node.range[1] - node.range[0] > 4 * MAX_TEXT_LENGTH ? [] : file.sourceCode.getTokens(node);
  const text = tokens
    .map(({ value, range }, index) => (range[0] > (tokens[index - 1]?.range[1] ?? Infinity) ? ` ${value}` : value))
    .join("");
  return text !== "" && text.length <= MAX_TEXT_LENGTH ? text : undefined;
}

function isStoredInMember(consumer: Node): boolean {
  return (
    consumer.type === "Property" || (consumer.type === "AssignmentExpression" && memberOf(consumer.left) !== undefined)
  );
}

function passesOn(consumer: Node, inner: Node): boolean {
  switch (consumer.type) {
    case "CallExpression":
    case "NewExpression":
      return (
        consumer.callee === inner ||
        consumer.arguments[0] === inner ||
        consumer.arguments.every((each) => each === inner || each.type === "Literal")
      );
    case "MemberExpression":
    case "BinaryExpression":
    case "UnaryExpression":
    case "LogicalExpression":
    case "ConditionalExpression":
    case "AwaitExpression":
    case "ArrayExpression":
    case "SpreadElement":
    case "TemplateLiteral":
      return true;
    default:
      return false;
  }
}

function listFilledBy(consumer: Node, { isRepeated }: Piece): string | undefined {
  const method = methodOf(consumer);
  const target = consumer.type === "AssignmentExpression" ? unwrap(consumer.left) : undefined;
  const list =
    method?.name === "push" ? method.object : target?.type === "MemberExpression" ? target.object : undefined;
  const name = list && nameOf(list);
  return name === undefined || isRepeated ? name : `${name}[]`;
}

/** `new Point(reader.u16(), reader.u16())` names its fields by the constructor's parameters. */
function parameterTaking(file: Analysis, consumer: Node, argument: Node): string | undefined {
  const fn =
    consumer.type === "NewExpression" && consumer.arguments.length > 1 ? functionOf(file, consumer.callee) : undefined;
  const parameter =
    fn && isCall(consumer) ? parametersOf(fn)[(consumer.arguments as Node[]).indexOf(argument)] : undefined;
  return parameter && nameOf(parameterPattern(parameter));
}

function functionReturning(consumer: Node): string | undefined {
  const returner = consumer.type === "ReturnStatement" ? functionNameAround(consumer) : undefined;
  const name = consumer.type === "ArrowFunctionExpression" ? givenName(consumer) : returner;
  return name === undefined || name.length === 1 || BARE_VERBS.has(name) ? undefined : name;
}

/** What a write stores, followed from a helper's parameter out to the argument. */
function sourceOf(valueNode: Node, chain: Site[], isRepeated: boolean): Naming {
  let node = coreOf(valueNode);
  let level = chain.length - 1;
  for (; level > 0; level--) {
    const argument = argumentBehind(node, (chain[level] as Site).frame, (chain[level - 1] as Site).node);
    if (!argument) break;
    node = coreOf(argument);
  }
  const { file } = (chain[level] as Site).frame;
  if (node.type === "Literal" || node.type === "UnaryExpression") return { constant: textOf(file, node) };
  const member = memberOf(node);
  if (!member && node.type === "MemberExpression") {
    const list = nameOf(node.object);
    return { name: list === undefined || isRepeated ? list : `${list}[]` };
  }
  const owner = member && MEASURES.has(member.name) ? nameOf(member.object) : undefined;
  if (member) return { name: owner === undefined ? member.name : `${owner}.${member.name}` };
  return { name: nameOf(node) ?? (level === 0 ? textOf(file, node) : undefined) };
}

/** The argument of a call from which the helper takes a value, directly or through its own variables. */
function argumentBehind(value: Node, { file, body }: Frame, call: Node): Node | undefined {
  if (!isFunction(body) || !isCall(call)) return undefined;
  const parameters = parametersOf(body).map((each) => nameOf(parameterPattern(each)));
  for (let node: Node | undefined = value, steps = 0; node && steps < MAX_STEPS; steps++) {
    const holder: Node = node.type === "MemberExpression" && node.computed ? coreOf(node.object) : node;
    if (holder.type !== "Identifier") break;
    if (parameters.includes(holder.name)) return call.arguments[parameters.indexOf(holder.name)];
    const definition: Node | undefined = only(slotOf(file, holder)?.writes)?.value;
    node = definition && contains(body, definition) ? coreOf(definition) : undefined;
  }
  return undefined;
}

/** `(header.width || 0) >> 8 & 0xff` is `header.width`, and `text.charCodeAt(i)` is `text`. */
function coreOf(wrapped: Node): Node {
  const node = unwrap(wrapped);
  if (node.type === "LogicalExpression") return coreOf(node.left);
  if (node.type === "AssignmentExpression") return coreOf(node.left);
  if (node.type === "BinaryExpression") return takesBits(node.operator, node.right) ? coreOf(node.left) : node;
  const method = methodOf(node);
  if (method?.name === "charCodeAt") return coreOf(method.object);
  const [argument, second] = isCall(node) ? node.arguments : [];
  return argument && !second && argument.type !== "Literal" ? coreOf(argument) : node;
}

function takesBits(operator: string, right: Node): boolean {
  if (operator === "|") return right.type === "Literal" && right.value === 0;
  return [">>", ">>>", "&", "%"].includes(operator) || (operator === "/" && right.type !== "Identifier");
}
