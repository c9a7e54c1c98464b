import type { TSESTree } from "@typescript-eslint/utils";
import { parse } from "espree";
import MagicString from "magic-string";
import { instrumentBlock } from "./functions";
import { offering } from "./offers";
import { type Rewrite, Scope } from "./scope";
import { ID_STEP, type InstrumentedModule, type Source, type SourceType, type Unit } from "./sites";
import { namesDeclaredIn } from "./syntax";

export interface Instrumented {
  module: InstrumentedModule;
  edits: MagicString;
}

/** Code that does not parse is left as it is, for Node to judge. The same source and id give the same edits. */
export function instrument(source: Source, firstId: number): Instrumented {
  const units: Unit[] = [];
  try {
    const program = parseEither(source);
    const rewrite: Rewrite = {
      text: source.text,
      edits: new MagicString(source.text),
      addUnit({ range: [start, end] }, name) {
        const unit = { id: firstId + units.length * ID_STEP, name, start, end, sites: [] };
        units.push(unit);
        return unit;
      },
      defined: source.target && offering(source, program),
    };
    const unit = rewrite.addUnit(program, undefined);
    instrumentBlock(new Scope(rewrite, unit, undefined, namesDeclaredIn(program, new Set())), program);
    return { module: { ...source, firstId, units }, edits: rewrite.edits };
  } catch (error) {
    if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
    return { module: { ...source, firstId, units: [], failure: error.message }, edits: new MagicString(source.text) };
  }
}

/** Node tries a file of no stated type as CommonJS, and then as a module. */
function parseEither({ text, type }: Source): TSESTree.Program {
  const parseAs = (sourceType: SourceType) =>
    parse(text, { ecmaVersion: "latest", sourceType, range: true }) as unknown as TSESTree.Program;
  try {
    return parseAs(type);
  } catch (error) {
    if (type === "module") throw error;
    return parseAs("module");
  }
}

/** Instruments the modules that one thread loads. */
export class Instrumenter {
  constructor(
    private nextId: number,
    private readonly announce: (module: InstrumentedModule) => void,
  ) {}

  codeFor(source: Source): string {
    const { module, edits } = instrument(source, this.nextId);
    this.nextId += module.units.length * ID_STEP;
    this.announce(module);
    return edits.toString();
  }
}
