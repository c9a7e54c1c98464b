import type { SourceCode } from "@typescript-eslint/utils/ts-eslint";
import { isDefined } from "../collections";
import { type Analysis, newAnalysis, query } from "../file";
import { CURSOR } from "../knowledge/hints/numbers";
import { MAY_MOVE_NUMBER } from "../knowledge/hints/readers";
import { LEAVES_STATE_ALONE } from "../knowledge/language";
import { type Definition, further, isImported } from "../program/definitions/meaning";
import { objectOf } from "../program/definitions/objects";
import { functionBehind, likelyMethodOf } from "../program/functions";
import { resultOfImport } from "../program/imports/questions";
import type { Slot } from "../program/slots";
import { isView, type Storage } from "../program/types/storage";
import type { FunctionNode, Node } from "../syntax/ast";
import { hasMoreNodesThan } from "../syntax/size";
import { accessOf, loadOf, mayAccess } from "./accessors";
import { bodyOfFunction, emptyBody } from "./bodies";
import { type Cell, fieldCell, read, variableCell } from "./build/state";
import { Copier, originalOf, timeOf } from "./copy";
import { isSame, memoryKeyOf } from "./equality";
import { fact } from "./fact";
import { guardsSince } from "./guards";
import { storageOf } from "./kinds/storage";
import { constant, input, unknown } from "./make";
import { constantOf, isUnset, plain } from "./plain";
import type { Access, Body, Call, Guard, Input, Point, Value } from "./values";

/** What a small function does, in terms of its own inputs. */
interface Summary {
  readonly entry: Point;
  readonly parameters: readonly Value[];
  readonly defaults: readonly (Value | undefined)[];
  readonly result: Value;
  /** Where it returns, and so what its throws rule out. */
  readonly exit: Point;
  /** The elements that it accesses, and its calls. */
  readonly elements: readonly Access[];
  readonly calls: readonly Call[];
  /** Only for one from another file, which keeps nothing of that file. */
  readonly effects?: Effects;
  readonly body?: Body;
}

interface Effects {
  readonly changes: readonly { object: Value | undefined; slot: Slot | undefined; name: string; value: Value }[];
  /** Whether it may change other fields and variables too. */
  readonly isOpen: boolean;
}

/** A callee as one call sees it. */
export interface Instance {
  readonly summary: Summary;
  readonly copier: Copier;
}

/** A larger function does more than handle a number or two. */
const MAX_NODES = 400;

const summarise = query(undefined, (file, fn: FunctionNode): Summary | undefined => {
  const body = !fn.generator && !hasMoreNodesThan(file, fn, MAX_NODES) ? bodyOfFunction(file, fn) : undefined;
  const exit = body?.node === fn ? body.state.exit : undefined;
  if (!body || !exit) return undefined;
  const { parameters, defaults, elements, calls, state } = body;
  const result = read(body, exit.block, exit.result);
  return { entry: state.entry, parameters, defaults, result, exit: exit.at, elements, calls, body };
});

const OPEN: Effects = { changes: [], isOpen: true };

const effectsOf = query(OPEN, (_, body: Body): Effects => {
  const { variables, fields, exit } = body.state;
  const own = [...variables.values(), ...[...fields.values()].flatMap((cells) => [...cells.values()])];
  const cells = new Set(own.filter(({ times, object, isShared }) => times.length > 0 && (object ?? isShared)));
  let isOpen = false;
  for (const call of body.calls.filter(mayChangeState)) {
    const instance = call.receiver && isThis(call.receiver) ? instanceOf(call) : ownInstanceOf(call);
    const effects = instance ? effectsOfSummary(instance.summary) : OPEN;
    isOpen ||= effects.isOpen;
    for (const { object, slot, name } of effects.changes)
      cells.add(cellOf(body, { name, slot, object: object && instance?.copier.value(object), node: call.node }));
  }
  const changes = [...cells].map((cell) => ({
    ...cell,
    value: exit ? read(body, exit.block, cell) : unknown(cell.node, body.state.entry),
  }));
  return { changes, isOpen };
});

function effectsOfSummary({ effects, body }: Summary): Effects {
  return effects ?? (body ? effectsOf(body.file, body) : OPEN);
}

function mayChangeState(call: Call): boolean {
  const access = accessOf(call);
  return access ? access.position === call : call.global === undefined || !LEAVES_STATE_ALONE.test(call.global);
}

export function isThis(value: Value): boolean {
  return value.kind === "input" && value.name === "this" && !value.object;
}

function cellOf(body: Body, { name, slot, object, node }: Pick<Cell, "name" | "slot" | "object" | "node">): Cell {
  return object ? fieldCell(body, object, name, node) : variableCell(body, slot, name, node);
}

/** Hides a summary from the code that takes the trees out of an answer about another file. It has none. */
class Detached {
  readonly #summary: Summary;
  constructor(summary: Summary) {
    this.#summary = summary;
  }
  get summary(): Summary {
    return this.#summary;
  }
}

const NO_NODE = { type: "Program", range: [0, 0] } as unknown as Node;

function detach(file: Analysis, fn: FunctionNode): Detached | undefined {
  const summary = summarise(file, fn);
  if (!summary?.body) return undefined;
  const { body, entry } = summary;
  const to = emptyBody(newAnalysis({ text: "" } as unknown as SourceCode), NO_NODE).state.entry;
  const copier = new Copier({
    from: entry,
    to,
    node: NO_NODE,
    isLocal: false,
    see: (value) => {
      const seen = plain(value);
      return (seen.kind === "call" && !accessOf(seen) && resultOf(seen)) || seen;
    },
    replace(value, self) {
      const known = constantOf(value);
      if (known) return constant(NO_NODE, to, known.value);
      if (value.at.body !== body) return unknown(NO_NODE, to);
      if (value.kind !== "input") return undefined;
      if (value.after || (value.slot && !value.parameter)) return unknown(NO_NODE, to);
      return input(NO_NODE, to, value.name, { object: value.object && self.value(value.object) });
    },
    storageOf: (_, storage) => ({ ...storage, allocation: undefined }),
  });
  const copy = (value: Value): Value => copier.value(value);
  const { changes, isOpen } = effectsOf(file, body);
  const { elements, calls } = accessesBy(summary);
  return new Detached({
    entry: to,
    parameters: summary.parameters.map(copy),
    defaults: summary.defaults.map((value) => value && copy(value)),
    result: copy(summary.result),
    exit: copier.point(summary.exit),
    elements: elements.map((access) => copier.access(access)),
    calls: calls.map(copy).filter((call) => call.kind === "call"),
    effects: {
      changes: changes.flatMap(({ object, name, value }) =>
        object ? { object: copy(object), slot: undefined, name, value: copy(value) } : [],
      ),
      isOpen,
    },
  });
}

/** The same callee for a call that the source spells out, as `calleeAt` finds it. */
function instanceFor(call: Call, callee: Definition | undefined): Instance | undefined {
  const { file } = call.at.body;
  const fn = functionBehind(file, callee);
  const summary = isImported(callee)
    ? resultOfImport(file, further(callee, ["call"]), detach)?.summary
    : fn && summarise(file, fn);
  return summary && instantiate(call, summary);
}

const calleeAt = fact<Call, Definition | undefined>(undefined, (call) =>
  call.before && !call.isNew && call.spreadAt === Infinity && call.global === undefined
    ? objectOf(call.at.body.file, call.calleeNode)
    : undefined,
);

/** Undefined where the callee is unknown, or large. It may take reading an imported file. */
export const instanceOf = fact<Call, Instance | undefined>(undefined, (call) => instanceFor(call, calleeAt(call)));

/** A hint: the method of the class that the receiver is named after. */
export function likelyInstanceOf(call: Call): Instance | undefined {
  const isUnknown = call.before && call.receiver && call.spreadAt === Infinity && !calleeAt(call);
  return isUnknown ? instanceFor(call, likelyMethodOf(call.at.body.file, call.calleeNode)) : undefined;
}

export function ownInstanceOf(call: Call): Instance | undefined {
  return isImported(calleeAt(call)) ? undefined : instanceOf(call);
}

function instantiate(call: Call, summary: Summary): Instance {
  const { at, node, args, argNodes, receiver, before } = call;
  const { entry, parameters, defaults } = summary;
  const isLocal = summary.body !== undefined;
  const see = (value: Value): Value => (isLocal ? plain(value) : value);

  const replaceInput = (value: Input, copier: Copier): Value | undefined => {
    const index = parameters.indexOf(value);
    if (index >= 0) {
      const [given, fallback] = [args[index], defaults[index]];
      return given && !isUnset(given) ? given : fallback ? copier.value(fallback) : constant(node, at, undefined);
    }
    if (value.after || !before) return undefined;
    if (isThis(value) && receiver) return receiver;
    const object = value.object && copier.value(value.object);
    return read(at.body, before, cellOf(at.body, { ...value, object, node: isLocal ? value.node : node }));
  };
  const storageAtCall = (memory: Value | undefined, general: Storage): Storage => {
    const argument = memory && argNodes[parameters.indexOf(see(memory))];
    const passed = argument && storageOf(at.body.file, argument);
    return passed && isView(passed) ? passed : general;
  };
  const copier = new Copier({
    from: entry,
    to: at,
    node,
    time: timeOf(call),
    isLocal,
    see,
    replace: (value, self) =>
      value.at.body !== entry.body ? value : value.kind === "input" ? replaceInput(value, self) : undefined,
    storageOf: storageAtCall,
  });
  return { summary, copier };
}

/** Each level of helpers may multiply the copies, and recursion has no last level. */
const MAX_NESTED_CALLS = 5;

function nestingOf({ copied }: Value): number {
  return copied ? Number(copied.copier.rules.node !== undefined) + nestingOf(copied.original) : 0;
}

function resulting(instanceAt: (call: Call) => Instance | undefined): (call: Call) => Value | undefined {
  const result: (call: Call) => Value | undefined = fact(undefined, (call: Call) => {
    if (accessOf(call)) return loadOf(call);
    const { original, copier } = call.copied ?? {};
    if (original?.kind !== "call" || !copier) {
      const instance = instanceAt(call);
      return instance?.copier.value(instance.summary.result);
    }
    const inner = copier.isLocal && nestingOf(call) < MAX_NESTED_CALLS ? result(original) : undefined;
    return inner && copier.value(inner);
  });
  return result;
}

/** What a call gives: the load of an accessor, or a small callee's result. It may take reading an imported file. */
export const resultOf = resulting((call) => instanceOf(call));

/** The same, where the file itself shows it. */
export const ownResultOf = resulting(ownInstanceOf);

/** What a field or a shared variable holds once a call has returned, where that is known. */
export function valueAfterCall(value: Input, call: Call): Value | undefined {
  const { at, before, receiver, args } = call;
  const { object, slot, name } = value;
  const unchanged = (): Value | undefined => before && read(at.body, before, cellOf(at.body, value));
  if (!mayChangeState(call)) return unchanged();
  const isHandedOver = object !== undefined && [receiver, ...args].some((each) => each && isSame(each, object));
  const instance = isHandedOver && CURSOR.test(name) ? instanceOf(call) : ownInstanceOf(call);
  if (!instance) return undefined;
  const { changes, isOpen } = effectsOfSummary(instance.summary);
  const isSameObject = (other: Value | undefined): boolean =>
    other && object ? memoryKeyOf(instance.copier.value(other)) === memoryKeyOf(object) : other === object;
  const change = changes.find((each) => each.name === name && each.slot === slot && isSameObject(each.object));
  return change ? instance.copier.value(change.value) : isOpen ? undefined : unchanged();
}

/** What a field or a shared variable holds once the body that reads it returns. */
export function valueLeftIn(value: Input): Value | undefined {
  const { body } = value.at;
  const isShared = value.object ?? body.state.variables.get(value.slot ?? value.name)?.isShared;
  return isShared ? body.state.exit && read(body, body.state.exit.block, cellOf(body, value)) : undefined;
}

/** What a callee has checked by the time that it returns. */
export const guardsBehind: (call: Call) => readonly Guard[] = fact<Call, readonly Guard[]>([], (call) => {
  const { original, copier } = call.copied ?? {};
  if (original?.kind === "call" && copier?.isLocal)
    return guardsBehind(original).map((guard) => ({ ...guard, test: copier.value(guard.test) }));
  const instance = instanceOf(call);
  return instance ? guardsSince(instance.copier.point(instance.summary.exit), call.at.guard) : [];
});

/** A callee with more accesses than this handles a whole record. */
const MAX_ACCESSES = 32;

interface Accesses {
  readonly elements: readonly Access[];
  /** Each is a call of an accessor, or may be one for some arguments. */
  readonly calls: readonly Call[];
}

const NO_ACCESSES: Accesses = { elements: [], calls: [] };

function accessesBy({ elements, calls, body }: Summary): Accesses {
  if (!body) return { elements, calls };
  const inner = calls.map((call) => (mayAccess(call) ? { elements: [], calls: [call] } : accessesBehind(call)));
  return {
    elements: [...elements, ...inner.flatMap((each) => each.elements)],
    calls: inner.flatMap((each) => each.calls),
  };
}

const accessesBehind: (call: Call) => Accesses = fact(NO_ACCESSES, (call: Call) =>
  accessesIn(accessingInstanceOf(call)),
);

/** An imported callee costs a parse of its file, and so needs a name that speaks for it. */
function accessingInstanceOf(call: Call): Instance | undefined {
  return MAY_MOVE_NUMBER.test(call.name) ? instanceOf(call) : ownInstanceOf(call);
}

function accessesIn(instance: Instance | undefined): Accesses {
  const { elements, calls } = instance ? accessesBy(instance.summary) : NO_ACCESSES;
  if (!instance || elements.length + calls.length > MAX_ACCESSES) return NO_ACCESSES;
  return {
    elements: elements.map((access) => instance.copier.access(access)),
    calls: calls.map((call) => instance.copier.value(call)).filter((call) => call.kind === "call"),
  };
}

/** Each element and number that a small callee accesses for one call, under the guards that this call leaves it. */
export function accessesOfInstance(instance: Instance | undefined): Access[] {
  const { elements, calls } = accessesIn(instance);
  return [...elements, ...calls.map(accessOf).filter(isDefined)];
}

/** Asks about the function that a call reaches, here or in an imported file, as it runs for any arguments. */
export function askCallee<Answer>(
  given: Call,
  question: (file: Analysis, fn: FunctionNode) => Answer,
): Answer | undefined {
  const call = originalOf(given);
  const callee = call.kind === "call" ? calleeAt(call) : undefined;
  const { file } = given.at.body;
  if (isImported(callee)) return resultOfImport(file, further(callee, ["call"]), question);
  const fn = functionBehind(file, callee);
  return fn && question(file, fn);
}
