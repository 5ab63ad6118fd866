// Interleaved runs, medians, and the rows of the table.
import { readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { fail, output, root } from "../scripts/lib/shell.mjs";

/** @typedef {{ ours: number, theirs: number }} Times */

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

/** @param {number} runs @param {() => unknown} ours @param {() => unknown} theirs @returns {Promise<Times>} */
export function race(runs, ours, theirs) {
  // The collector frees the results every few calls. In a fixed order, one side could meet it every time.
  return medians(runs, () =>
    Math.random() < 0.5
      ? { ours: timed(ours), theirs: timed(theirs) }
      : { theirs: timed(theirs), ours: timed(ours) },
  );
}

/**
 * One process's time and peak resident memory, by GNU time.
 * @param {string[]} command @param {string} [made] a file that it writes, which is removed first
 */
export function cost(command, made) {
  const peak = join(root, "target/bench/peak");
  if (made) rmSync(made, { force: true });
  const time = timed(
    () =>
      output("time", ["-f", "%M", "-o", peak, ...command]) ?? fail(`${command.join(" ")} failed`),
  );
  return { time, memory: Number(readFileSync(peak, "utf8")) * 1024 };
}

/** @param {number} runs @param {string[]} ours @param {string[]} theirs @param {string} [made] */
export function raceProcesses(runs, ours, theirs, made) {
  return medians(runs, () => {
    const [a, b] = [cost(ours, made), cost(theirs, made)];
    return { ours: a.time, theirs: b.time, memory: a.memory, theirMemory: b.memory };
  });
}

export const kb = (/** @type {number} */ bytes) => `${(bytes / 1000).toFixed(0)} KB`;
export const ms = (/** @type {number} */ value) => `${value.toFixed(value < 100 ? 1 : 0)} ms`;
export const mib = (/** @type {number} */ bytes) => `${(bytes / MIB).toFixed(0)} MiB`;
export const times = (/** @type {number} */ ratio) => `${ratio.toFixed(ratio < 10 ? 2 : 0)}×`;

/** @param {string} work @param {string} ours @param {string} beside @param {string} target @param {boolean} isMet */
export function report(work, ours, beside, target, isMet) {
  console.log(`| ${work} | ${ours} | ${beside} | ${target} | ${isMet ? "yes" : "**no**"} |`);
  if (!isMet) process.exitCode = 1;
}

/** Reports how many times faster ours is. @param {string} work @param {Times} time @param {string} peer @param {number} least */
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

/** Reports how many times as long ours takes. @param {string} work @param {Times} time @param {string} peer @param {number} most */
export function reportCost(work, { ours, theirs }, peer, most) {
  const figure = `${ms(ours)}, ${times(ours / theirs)} as long`;
  report(work, figure, `${peer} ${ms(theirs)}`, `${most}× or less`, ours / theirs <= most);
}

/** @param {string} work @param {number[]} ratios @param {string} peer @param {number} least */
export function reportMean(work, ratios, peer, least) {
  const mean = geometricMean(ratios);
  const figure = `${times(mean)} (${times(Math.min(...ratios))} to ${times(Math.max(...ratios))})`;
  report(`${work}: geometric mean`, figure, peer, `${least}× or more`, mean >= least);
}
