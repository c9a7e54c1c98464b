// A cursor stays in front of a field that has been handled, although its siblings move on: the other ways through one
// pass of a loop, or the other methods of a reader. A single byte is missed in a loop, where it is often a look ahead.
import { groupBy, isDefined, only } from "../../collections";
import { accessesOf, bodiesWithFields, isWide, numberMovedBy } from "../../facts/accesses";
import { placeOf } from "../../facts/places";
import type { Analysis } from "../../file";
import { slotBehind } from "../../graph/definitions";
import { branchOf, commonGuard } from "../../graph/guards";
import { realUsesOf } from "../../graph/match";
import { lineOf } from "../../graph/names";
import { namesAround } from "../../graph/sites";
import { valueLeftIn } from "../../graph/summaries";
import type { Access, Body } from "../../graph/values";
import { isKeptAsRead } from "../../intent/whole-fields";
import { saysLookAhead } from "../../knowledge/hints/placement";
import { counted } from "../../numerals";
import type { Node } from "../../syntax/ast";
import { wordsOf } from "../../words";
import type { MisplacedByte } from "./misplaced-byte";
import { branchEndsOf, cursorOf, movedPast } from "./short-steps";

/** This many methods must move a cursor before one that does not is suspect. */
const MIN_SIBLINGS = 2;

export function unmovedCursorsIn(file: Analysis): MisplacedByte[] {
  const bodies = bodiesWithFields(file);
  const methods = bodies.map(methodOf).filter(isDefined);
  return [
    ...bodies.flatMap(accessesOf).filter(isWide).map(skippedInPass).filter(isDefined),
    ...[...groupBy(methods, ({ family }) => family).values()].flatMap((family) => oddMethod(family) ?? []),
  ];
}

/** A tag has announced the field, so the field is there whatever its value. */
function skippedInPass(access: Access): MisplacedByte | undefined {
  const { loop, guard } = access.at;
  const cursor = cursorOf(access);
  if (cursor?.kind !== "carried" || cursor.loop !== loop || !loop.repeatsAt || access.written) return undefined;
  const arms = branchEndsOf(cursor.next, loop.repeatsAt).filter(({ at }) => commonGuard(guard, at.guard) === guard);
  const stalled = only(arms.filter(({ value }) => movedPast(access, value) === 0));
  const isPassed = arms.every((arm) => arm === stalled || (movedPast(access, arm.value) ?? Infinity) >= access.size);
  const exit = stalled && branchOf(stalled.at);
  if (!exit || exit === branchOf(access.at) || arms.length < 2 || !isPassed) return undefined;
  if (placeOf(access).offset.constant <= 0 || !isKeptAsRead(access)) return undefined;
  return describe(exit.test.node, access, access, "On this path the cursor stays in front of the field");
}

/** A function that does nothing but hand one number to or from a cursor that outlives it. */
interface Method {
  readonly access: Access;
  readonly moved: number | undefined;
  /** The same for those with one cursor and one verb, as `readU16` and `readU32` have. */
  readonly family: string;
}

function methodOf(body: Body): Method | undefined {
  const access = only(accessesOf(body).filter(({ scalar }) => scalar));
  const cursor = access && cursorOf(access);
  if (!access || cursor?.kind !== "input" || placeOf(access).offset.constant !== 0) return undefined;
  const [slot, left, name] = [slotBehind(cursor), valueLeftIn(cursor), namesAround(access).at(-1)];
  if (!slot || !left || name === undefined || saysLookAhead(name)) return undefined;
  const words = wordsOf(name).split(" ");
  const family = [slot.id, access.direction, words.length > 1 ? words[0] : ""].join();
  return { access, moved: movedPast(access, left), family };
}

function oddMethod(family: readonly Method[]): MisplacedByte | undefined {
  const moving = family.filter(({ access, moved }) => moved === access.size);
  const { access } = only(family.filter(({ moved }) => moved === 0)) ?? {};
  if (!access || !moving[0] || moving.length < MIN_SIBLINGS) return undefined;
  const isHandedOver = access.written ?? realUsesOf(numberMovedBy(access)).some(({ role }) => role === "returned");
  return isHandedOver
    ? describe(access.node, access, moving[0].access, "This leaves the cursor in front of the field")
    : undefined;
}

function describe(node: Node, access: Access, model: Access, finding: string): MisplacedByte {
  const isOwn = model === access;
  return {
    kind: "unmoved",
    node,
    related: [{ node: model.node, role: isOwn ? "The field is read here." : "This one moves the cursor on." }],
    witness: `the next ${access.direction} takes the same bytes again`,
    data: {
      finding: `${finding}${isOwn ? " of" : ", unlike"} line ${lineOf(model)}`,
      size: counted(access.size, "byte"),
    },
  };
}
