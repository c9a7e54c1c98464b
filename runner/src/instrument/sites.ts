// What the instrumented code and the watcher agree on. It is plain data, since it may cross from the loader's thread.

/** The watcher's name. Each variable that is added to a program starts with it. */
export const WATCHER = "$$e";

/** How many flags say whether a property's name has ever held something of the sample. */
export const NAME_SLOTS = 4096;

/** An expression that reports to the watcher. */
export interface Site {
  start: number;
  end: number;
  /** The variable that it stores to, or the function that it calls. */
  name?: string;
  /** The name of the list that it stores an element in. */
  list?: string;
  /** Set where it calls a method by its name. */
  isMethod?: boolean;
  operator?: string;
  /** Set where an operand is written as a constant. */
  hasConstant?: boolean;
  /** The positions of its arguments or elements that are spread. */
  spreads?: number[];
}

/** A function, a class or the top level of a module. */
export interface Unit {
  id: number;
  name: string | undefined;
  start: number;
  end: number;
  sites: Site[];
}

export type SourceType = "module" | "commonjs";

export interface Source {
  /** Absent for code that the program generates. */
  file: string | undefined;
  /** JavaScript. Offsets count in it. */
  text: string;
  type: SourceType;
  /** Where `text` was compiled from TypeScript, the source map as JSON. */
  map?: string;
  /** And the TypeScript. */
  written?: string;
  /** Set for the file whose function is to be called. Without a line, any function of it may be meant. */
  target?: { line?: number };
}

export interface InstrumentedModule extends Source {
  firstId: number;
  units: Unit[];
  /** Set where it runs as it was written. */
  failure?: string;
}

/** Two threads number units at once, one with the odd numbers and one with the even. */
export const ID_STEP = 2;

export function slotOfName(name: string): number {
  let hash = 0;
  for (let index = 0; index < name.length; index++) hash = (hash * 31 + name.charCodeAt(index)) % NAME_SLOTS;
  return hash;
}

/** It stands before a unit's closing brace, so that `toString` can give the text that was written. */
export function markOf(id: number): string {
  return `/*${WATCHER}:${id}*/`;
}

export function markedUnit(text: string): number | undefined {
  const [, id] = /\/\*\$\$e:(\d+)\*\/\}$/.exec(text.slice(-32)) ?? [];
  return id === undefined ? undefined : Number(id);
}
