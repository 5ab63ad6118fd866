// The command line's peak memory on one wide JSON object, beside the size of what it reads.
import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { release, work } from "./inputs.mjs";
import { cost, mib, report, times } from "./measure.mjs";

const KEYS = 400_000;
const MOST_TIMES = 15;

/** One key in a hundred has `step` added. @param {number} step */
function wideObject(step) {
  const path = join(work, `wide-${step}.json`);
  const entries = Array.from({ length: KEYS }, (_, key) => [
    `key${key}`,
    key % 100 === 0 ? key + step : key,
  ]);
  writeFileSync(path, JSON.stringify(Object.fromEntries(entries)));
  return path;
}

export async function measure() {
  const [old, changed] = [wideObject(0), wideObject(1)];
  const output = join(work, "wide-set.json");
  for (const { name, words, files } of [
    { name: "get", words: ["get", old, "/key7"], files: 1 },
    { name: "set", words: ["set", old, "/key7", "1", "-o", output], files: 1 },
    { name: "diff --patch", words: ["diff", old, changed, "--patch"], files: 2 },
  ]) {
    const { memory } = cost([release("savelens"), ...words], output);
    const bytes = files * statSync(old).size;
    report(
      `\`${name}\` on a JSON object of 400,000 keys, peak memory`,
      `${mib(memory)}, ${times(memory / bytes)}`,
      `its input, ${mib(bytes)}`,
      `${MOST_TIMES}× or less`,
      memory <= MOST_TIMES * bytes,
    );
  }
}
