import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { TypingPause } from "../../language-server/src/typing-pause";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function watch(pause) {
  const onReady = vi.fn();
  pause.wait().then(onReady);
  return onReady;
}

test("a lone edit does not wait", async () => {
  const pause = new TypingPause();
  pause.edited();
  const onReady = watch(pause);
  await vi.advanceTimersByTimeAsync(1);
  expect(onReady).toHaveBeenCalled();
});

test("typing waits until it has paused", async () => {
  const pause = new TypingPause();
  pause.edited();
  pause.edited();
  const onReady = watch(pause);
  for (let key = 0; key < 5; key++) {
    await vi.advanceTimersByTimeAsync(150);
    pause.edited();
  }
  await vi.advanceTimersByTimeAsync(199);
  expect(onReady).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(1);
  expect(onReady).toHaveBeenCalled();
});

test("a slow check is not taken for a pause", async () => {
  const pause = new TypingPause();
  pause.edited();
  await vi.advanceTimersByTimeAsync(5000);
  pause.checked();
  pause.edited();
  const onReady = watch(pause);
  await vi.advanceTimersByTimeAsync(100);
  expect(onReady).not.toHaveBeenCalled();
});
