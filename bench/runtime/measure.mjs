const WARM_UP_MS = 100;
const TURN_MS = 8;
const ROUNDS = 31;

/** In milliseconds, and over all threads, so that the garbage that a job leaves is paid for. */
function cpuTime(job, repeats) {
  const start = process.cpuUsage();
  for (let count = 0; count < repeats; count++) job();
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1000;
}

function repeatsPerTurn(job) {
  let repeats = 1;
  for (let spent = 0; spent < WARM_UP_MS;) {
    const time = cpuTime(job, repeats);
    spent += time;
    if (time < TURN_MS) repeats = Math.ceil(repeats * 1.5);
  }
  return repeats;
}

/** The median CPU time of each job in milliseconds. The jobs take turns, so that noise meets them all alike. */
export function medianTimes(jobs) {
  const runs = jobs.map((job) => ({ job, repeats: repeatsPerTurn(job), times: [] }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const { job, repeats, times } of runs) times.push(cpuTime(job, repeats) / repeats);
  }
  return runs.map(({ times }) => times.sort((a, b) => a - b)[ROUNDS >> 1]);
}

export function noise(byteLength) {
  // Bit 6 stays clear so that no float is a NaN, which would make two equal results compare unequal.
  return Uint8Array.from({ length: byteLength }, (_, index) => (Math.imul(index + 1, 0x9e3779b1) >>> 24) & 0xbf);
}
