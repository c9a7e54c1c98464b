import { type Branch, fail, isName, isWithin, type Packing, type Token } from "./tokens";

/** Follows `#pragma pack`. */
export class PackingStack {
  current: Packing = { limit: undefined, branch: undefined };
  readonly #pushed: { before: Packing; label: string | undefined; branch: Branch | undefined }[] = [];

  /** `tokens` are those after `pack`. */
  apply(tokens: readonly Token[], branch: Branch | undefined): void {
    const [action, label] = tokens.filter(isName);
    const number = tokens.find(({ text }) => /^\d/.test(text));
    if (action?.text === "pop") {
      this.#pop(label?.text, branch);
      return;
    }
    if (action && action.text !== "push")
      fail(action, `\`${action.text}\` is not defined, so the packing is not known.`);
    if (action) this.#pushed.push({ before: this.current, label: label?.text, branch });
    const doubt = tokens.find(({ text }) => text === "")?.branch;
    if (number ?? !action) this.current = { limit: parseInt(number?.text ?? "") || undefined, branch: doubt ?? branch };
  }

  #pop(label: string | undefined, branch: Branch | undefined): void {
    const index = this.#pushed.findLastIndex((each) => label === undefined || each.label === label);
    const [entry] = this.#pushed.splice(index);
    if (!entry) return;
    // A push and a pop that each have a condition are taken to have the same one.
    this.current = entry.branch || isWithin(entry.branch, branch) ? entry.before : { ...entry.before, branch };
  }
}
