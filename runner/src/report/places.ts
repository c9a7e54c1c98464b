import type { SourcePlace } from "../../../eslint-plugin/src/analysis/layout/index";
import { Positions } from "../instrument/positions";
import type { InstrumentedModule, Site } from "../instrument/sites";
import { type Frame, framesAround, type Slot } from "../watch/calls";
import type { Row } from "./rows";

/** Places in the files as they were written. One outside the program's own file says which it is in. */
export class Places {
  readonly #positions = new Map<InstrumentedModule, Positions>();
  readonly #places = new Map<object, SourcePlace>();

  constructor(
    private readonly programFile: string,
    private readonly parsers: Set<Frame>,
  ) {}

  /** Where the field is asked for, and then, if a helper reads it, where that does. */
  of({ slot, frame, name }: Row): SourcePlace[] {
    const calls = framesAround(slot.context === frame?.context ? frame : slot.context?.frame).map(
      ({ context }) => context.caller,
    );
    const written = [slot, ...calls].filter((each) => each.context?.unit.module.file !== undefined);
    const asker = framesAround(frame).find((each) => each === name.naming?.frame || this.parsers.has(each))?.context;
    const slots = new Set([written.find(({ context }) => context === asker), written[0]]);
    return [...slots].flatMap((each) => (each ? this.#ofSlot(each) : []));
  }

  lineOf({ context: { unit } }: Frame): number {
    return this.#at(unit.module, unit).line;
  }

  #ofSlot({ context, site }: Slot): SourcePlace[] {
    return context ? [this.#at(context.unit.module, site)] : [];
  }

  #at(module: InstrumentedModule, site: Site): SourcePlace {
    const known = this.#places.get(site);
    if (known) return known;
    const positions = this.#positions.get(module) ?? new Positions(module);
    this.#positions.set(module, positions);
    const place = {
      ...positions.placeOf(site.start, site.end),
      ...(module.file !== this.programFile && { file: module.file }),
    };
    this.#places.set(site, place);
    return place;
  }
}
