// Interleaved runs, medians, and the rows of the table.

export const MIB = 1 << 20;

/** @param {number[]} values */
export const median = (values) =>
  values.toSorted((a, b) => a - b)[values.length >> 1] ?? Number.NaN;

/** @param {number[]} values */
export const geometricMean = (values) =>
  values.reduce((product, value) => product * value) ** (1 / values.length);

/** @param {() => unknown} work */
export function timed(work) {
  const start = performance.now();
  work();
  return performance.now() - start;
}

/**
 * Calls `round` several times, and gives the median of each figure that it returns.
 * @template {string} Name @param {number} runs @param {() => Record<Name, number> | Promise<Record<Name, number>>} round
 * @returns {Promise<Record<Name, number>>}
 */
export async function medians(runs, round) {
  const rounds = [await round()];
  while (rounds.length < runs) rounds.push(await round());
  const names = /** @type {Name[]} */ (Object.keys(rounds[0] ?? {}));
  return /** @type {Record<Name, number>} */ (
    Object.fromEntries(names.map((name) => [name, median(rounds.map((figures) => figures[name]))]))
  );
}

export const ms = (/** @type {number} */ value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
export const mib = (/** @type {number} */ bytes) => `${(bytes / MIB).toFixed(0)} MiB`;
export const times = (/** @type {number} */ ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;

/** @param {string} work @param {string} ours @param {string} beside @param {string} target @param {boolean} isMet */
export function report(work, ours, beside, target, isMet) {
  console.log(`| ${work} | ${ours} | ${beside} | ${target} | ${isMet ? "yes" : "**no**"} |`);
  if (!isMet) process.exitCode = 1;
}

/** Reports how many times faster ours is. @param {string} work @param {{ ours: number, theirs: number }} time @param {string} peer @param {number} least */
export function reportSpeed(work, { ours, theirs }, peer, least) {
  report(
    work,
    `${ms(ours)}, ${times(theirs / ours)}`,
    `${peer} ${ms(theirs)}`,
    `${least}× or more`,
    theirs / ours >= least,
  );
  return theirs / ours;
}
