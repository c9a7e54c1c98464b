// The tree of calls. It has a node for each path by which a function was reached, however often that was.
import type { InstrumentedModule, Site, Unit } from "../instrument/sites";
import { Reader } from "./readers";
import type { Shadow } from "./shadows";

/** Past these, a function's calls share one context, so that recursion cannot fill the memory. */
const MAX_DEPTH = 48;
const MAX_CONTEXTS = 200_000;
/** How many callers tell one use of a helper from another. */
const CALLERS_OF_A_READER = 4;

interface LoadedUnit extends Unit {
  module: InstrumentedModule;
}

/** One call of a function. It is made only once a field needs it. */
export interface Frame {
  readonly context: Context;
  readonly serial: number;
  readonly parent: Frame | undefined;
}

/** A site as one path of calls reaches it. */
export class Slot {
  /** What was last called from here. */
  callee: Context | undefined = undefined;
  knownReader: Reader | undefined = undefined;
  /** The list that it last read the sample from. */
  holder: unknown = undefined;
  shadow: Shadow | undefined = undefined;
  #callees: Map<number, Context> | undefined;

  constructor(
    readonly context: Context | undefined,
    readonly site: Site,
  ) {}

  get reader(): Reader {
    return (this.knownReader ??= readerFor(this));
  }

  enter(id: number): Context {
    const isTooDeep = (this.context?.depth ?? 0) >= MAX_DEPTH || contextCount >= MAX_CONTEXTS;
    this.#callees ??= new Map();
    this.callee = this.#callees.get(id) ?? (isTooDeep && this !== OUTSIDE ? OUTSIDE.enter(id) : new Context(id, this));
    this.#callees.set(id, this.callee);
    return this.callee;
  }
}

/** A function as one path of calls reaches it. */
export class Context {
  readonly unit: LoadedUnit;
  readonly depth: number;
  readonly slots: (Slot | undefined)[];
  /** For each site, the list that it last read from, if that holds nothing of the sample. */
  readonly plain: unknown[];
  /** How often it has been entered. */
  serial = 0;
  #frame: Frame | undefined;

  constructor(
    readonly id: number,
    readonly caller: Slot,
  ) {
    this.unit = unitWith(id) as LoadedUnit;
    this.depth = (caller.context?.depth ?? 0) + 1;
    this.slots = new Array<undefined>(this.unit.sites.length).fill(undefined);
    this.plain = [...this.slots];
    contextCount++;
  }

  slot(index: number): Slot {
    return this.slots[index] ?? this.#open(index);
  }

  #open(index: number): Slot {
    return (this.slots[index] = new Slot(this, this.unit.sites[index] as Site));
  }

  get frame(): Frame {
    if (this.#frame?.serial !== this.serial)
      this.#frame = { context: this, serial: this.serial, parent: this.caller.context?.frame };
    return this.#frame;
  }
}

/** Where the event loop calls from. */
export const OUTSIDE = new Slot(undefined, { start: 0, end: 0 });

let contextCount = 0;
const units = new Map<number, LoadedUnit>();
export const readers = new Map<string, Reader>();
export const modules: InstrumentedModule[] = [];
let fetchModules = (): void => undefined;

export function addModule(module: InstrumentedModule): void {
  modules.push(module);
  for (const unit of module.units) units.set(unit.id, { ...unit, module });
}

/** `fetch` adds the modules that another thread has instrumented so far. */
export function expectModules(fetch: () => void): void {
  fetchModules = fetch;
}

export function allModules(): InstrumentedModule[] {
  fetchModules();
  return modules;
}

export function unitWith(id: number): LoadedUnit | undefined {
  if (!units.has(id)) fetchModules();
  return units.get(id);
}

function readerFor(slot: Slot): Reader {
  let key = "";
  let at = slot;
  for (let level = 0; at.context && level <= CALLERS_OF_A_READER; level++, at = at.context.caller)
    key += `${at.context.id}:${at.site.start}-${at.site.end} `;
  const reader = readers.get(key) ?? new Reader();
  readers.set(key, reader);
  return reader;
}

export function framesAround(frame: Frame | undefined): Frame[] {
  const frames: Frame[] = [];
  for (let each = frame; each; each = each.parent) frames.push(each);
  return frames;
}
