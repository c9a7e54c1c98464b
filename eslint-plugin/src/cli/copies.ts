import { vendoredFileAt } from "../fixes/vendored-file";
import { type Addition, addToCopy, grownText } from "../standalone/vendoring/grow";
import { diffOf } from "./diff";
import { causeOf } from "./errors";
import { displayPath } from "./files/paths";
import { count } from "./terminal";

/** What one run adds to vendored copies. Only the main thread has one, so that no two writes to a copy can cross. */
export class Copies {
  readonly #added = new Map<string, Set<string>>();

  constructor(private readonly isDryRun: boolean) {}

  /** Must come before the file that imports them is saved. */
  add({ copy, helpers }: Addition): void {
    try {
      if (!this.isDryRun && !addToCopy({ copy, helpers })) return;
    } catch (error) {
      throw new Error(`could not add ${helpers.join(", ")} to ${displayPath(copy)}: ${causeOf(error)}`, {
        cause: error,
      });
    }
    this.#added.set(copy, new Set([...(this.#added.get(copy) ?? []), ...helpers]));
  }

  /** For a dry run: the patch that goes with those of the fixed files. */
  diffs(): string[] {
    return [...this.#added].flatMap(([path, helpers]) => {
      const copy = vendoredFileAt(path);
      const text = copy && grownText(copy, [...helpers]);
      return copy && text !== undefined ? diffOf(path, copy.text, text) : [];
    });
  }

  notes(): string[] {
    const verb = this.isDryRun ? "Would add" : "Added";
    return [...this.#added].map(([path, { size }]) => `${verb} ${count(size, "helper")} to ${displayPath(path)}.`);
  }
}
