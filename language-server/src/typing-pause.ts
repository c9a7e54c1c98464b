const PAUSE_MS = 200;

/**
 * Debounces the checks of one document. A lone edit, such as a paste or a quick fix, is checked at once. An edit close
 * behind another is typing, and waits for a pause.
 */
export class TypingPause {
  #lastActivity = -Infinity;
  #readyAt = 0;

  edited(): void {
    const now = performance.now();
    this.#readyAt = now - this.#lastActivity < PAUSE_MS ? now + PAUSE_MS : now;
    this.#lastActivity = now;
  }

  /** Keystrokes queue up unseen during a check, so the time that it took must not count as a pause. */
  checked(): void {
    this.#lastActivity = performance.now();
  }

  async wait(): Promise<void> {
    do await new Promise((resolve) => setTimeout(resolve, Math.max(0, this.#readyAt - performance.now())));
    while (performance.now() < this.#readyAt);
  }
}
