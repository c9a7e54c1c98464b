import { addTo, groupBy } from "../../collections";
import { cached } from "../../file";
import type { Value } from "../../graph/values";
import type { Node } from "../../syntax/ast";
import { type View, withParents } from "../walk/things";
import { knownViewOf } from "../walk/views";
import type { Walk } from "../walk/walk";
import { baseViewOf, isWithin } from "./gather";
import type { Piece } from "./pieces";
import { piecesOf } from "./records";

/** The accesses that are made by each call of a method of an object, or with it as an argument. */
const piecesByOperand = cached((file, walk: Walk): Map<Value, Piece[]> => {
  const byOperand = new Map<Value, Piece[]>();
  for (const [site, pieces] of groupBy(piecesOf(file, walk).pieces, ({ frame }) => frame.site)) {
    for (const operand of [site.receiver, ...site.args])
      for (const piece of operand ? pieces : []) addTo(byOperand, operand as Value, piece);
  }
  return byOperand;
});

/** The bytes behind a buffer, a view, or an object that reads or writes them. */
export function viewBehind(walk: Walk, subject: Value): View | undefined {
  const { stream, cells, code } = walk.things.get(subject) ?? {};
  const own = stream?.view ?? knownViewOf(walk, subject);
  const isUsed = own && piecesOf(walk.file, walk).pieces.some(({ memory }) => memory === own.memory);
  if (isUsed === true || code) return own;
  // An object that only holds a buffer is no reader: it has to be given to the code that accesses it.
  const pieces = (piecesByOperand(walk.file, walk).get(subject) ?? []).filter(({ made, peer }) => !made && !peer);
  const values = [...(cells?.values() ?? [])].flatMap((cell) => [
    cell.first,
    walk.heap.get(cell),
    walk.earlier.get(cell),
  ]);
  const held = values.flatMap((value) => (value && knownViewOf(walk, value)) ?? []);
  const isThrough = (piece: Piece) =>
    piece.frame.site?.receiver === subject || held.some(({ memory }) => memory === piece.memory);
  const scoreOf = (group: Piece[]) =>
    new Set(group.map(({ node }) => node)).size + (held.some(({ memory }) => memory === group[0]?.memory) ? 0.5 : 0);
  const [busiest = []] = [...groupBy(pieces.filter(isThrough), ({ memory }) => memory).values()].sort(
    (a, b) => scoreOf(b) - scoreOf(a),
  );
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
  const pieces = piecesOf(walk.file, walk).pieces.filter(({ made }) => !made);
  return [...groupBy(pieces, ({ memory }) => memory)].flatMap(([memory, own]): Subject[] => {
    const [[first], names] = [own as [Piece], byMemory.get(memory) ?? []];
    const countIn = ({ view }: Subject) => own.filter((piece) => isWithin(piece.view, baseViewOf(view))).length;
    const wholes = names.filter((subject) => countIn(subject) === own.length);
    const { receiver, args = [] } = first.frame.site ?? {};
    const whole =
      wholes.find(
        ({ value, view }) => value === receiver || args.includes(value) || (!first.frame.site && view === first.view),
      ) ?? wholes[0];
    const parts = groupBy(
      names.filter((subject) => countIn(subject) > 1 && countIn(subject) < own.length),
      ({ view }) => baseViewOf(view),
    );
    // What only a helper has a name for is its scratch or its table.
    const isOwn = !first.frame.site || !walk.things.get(memory)?.made;
    const root = [...withParents(first.view)].at(-1);
    const unnamed =
      root && isOwn && (walk.labels.has(memory) || !first.frame.site) ? [{ view: root, node: first.node }] : [];
    return [...(whole ? [whole] : unnamed), ...[...parts.values()].flatMap((alike) => alike.at(-1) ?? [])];
  });
}
