import { groupBy } from "../../collections";
import type { Value } from "../../graph/values";
import type { Node } from "../../syntax/ast";
import { type View, withParents } from "../walk/things";
import { knownViewOf, viewsHeldBy } from "../walk/views";
import type { Walk } from "../walk/walk";
import { baseViewOf, isWithin } from "./gather";
import type { Piece } from "./pieces";
import { piecesOf } from "./records";

/** The bytes behind a buffer, a view, or an object that reads or writes them. */
export function viewBehind(walk: Walk, subject: Value): View | undefined {
  const { stream, code } = walk.things.get(subject) ?? {};
  const own = stream?.view ?? knownViewOf(walk, subject);
  const { pieces } = piecesOf(walk.file, walk);
  if (code ?? (own && pieces.some(({ memory }) => memory === own.memory))) return own;
  const held = viewsHeldBy(walk, subject);
  const isHeld = (piece: Piece | undefined) => held.some(({ memory }) => memory === piece?.memory);
  // An object that only holds a buffer is no reader: it has to be given to the code that accesses it.
  const isThrough = (piece: Piece, site = piece.frame.site) =>
    site?.receiver === subject || (site?.args.includes(subject) === true && isHeld(piece));
  const through = pieces.filter((piece) => !piece.made && !piece.peer && isThrough(piece));
  const scoreOf = (group: Piece[]) => new Set(group.map(({ node }) => node)).size + (isHeld(group[0]) ? 0.5 : 0);
  const [busiest = []] = [...groupBy(through, ({ memory }) => memory).values()].sort((a, b) => scoreOf(b) - scoreOf(a));
  const [first] = busiest;
  const covers = (view: View) => busiest.every((piece) => isWithin(piece.view, baseViewOf(view)));
  return first && (held.find(covers) ?? [...withParents(first.view)].at(-1));
}

export interface Subject {
  view: View;
  node: Node;
}

/** For each memory, the name through which the code first gets at all of it, and then each part of it that has a name. */
export function subjectsOf(walk: Walk): Subject[] {
  const mentions = new Map<Value, Node>();
  for (const [node, value] of walk.seen)
    if (!mentions.has(value) && value.kind !== "constant") mentions.set(value, node);
  const named = [...mentions].flatMap(([value, node]) => {
    const view = walk.things.has(value) || value.kind === "choice" ? viewBehind(walk, value) : undefined;
    return view ? { value, node, view } : [];
  });
  const byMemory = groupBy(named, ({ view }) => view.memory);
  return [...piecesOf(walk.file, walk).byMemory].flatMap(([memory, own]): Subject[] => {
    const [[first], names] = [own as [Piece], byMemory.get(memory) ?? []];
    const countIn = ({ view }: Subject) => own.filter((piece) => isWithin(piece.view, baseViewOf(view))).length;
    const wholes = names.filter((subject) => countIn(subject) === own.length);
    const { receiver, args = [] } = first.frame.site ?? {};
    const isUsedFirst = ({ value, view }: (typeof names)[number]) =>
      value === receiver || args.includes(value) || (!first.frame.site && view === first.view);
    const whole = wholes.find(isUsedFirst) ?? wholes[0];
    const partial = names.filter((subject) => countIn(subject) > 1 && countIn(subject) < own.length);
    const parts = groupBy(partial, ({ view }) => baseViewOf(view));
    // What only a helper has a name for is its scratch or its table.
    const isOwn = !first.frame.site || !walk.things.get(memory)?.made;
    const root = [...withParents(first.view)].at(-1);
    const unnamed =
      root && isOwn && (walk.labels.has(memory) || !first.frame.site) ? [{ view: root, node: first.node }] : [];
    return [...(whole ? [whole] : unnamed), ...[...parts.values()].flatMap((alike) => alike.at(-1) ?? [])];
  });
}
