const WARM_UP_MS = 60;
const MEASURE_MS = 1000;

function time(job) {
  const start = performance.now();
  job();
  return performance.now() - start;
}

/** The best time of each job in milliseconds. The jobs take turns, so that noise meets them all alike. */
export function bestTimes(jobs) {
  for (const job of jobs) {
    for (let spent = 0; spent < WARM_UP_MS;) spent += time(job);
  }
  const best = jobs.map(() => Infinity);
  for (const end = performance.now() + MEASURE_MS; performance.now() < end;) {
    jobs.forEach((job, index) => (best[index] = Math.min(best[index], time(job))));
  }
  return best;
}

export function noise(byteLength) {
  // Bit 6 stays clear so that no float is a NaN, which would make two equal results compare unequal.
  return Uint8Array.from({ length: byteLength }, (_, index) => (Math.imul(index + 1, 0x9e3779b1) >>> 24) & 0xbf);
}
