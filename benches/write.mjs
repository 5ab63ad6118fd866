// From a document to a save: in wasm beside JavaScript's own JSON and beside the command line, and
// the command line beside uesave.
import { join } from "node:path";
import { fail, output, root, run } from "../scripts/lib/shell.mjs";
import { inputs, release, uesave, work } from "./inputs.mjs";
import {
  cost,
  medians,
  mib,
  ms,
  raceProcesses,
  report,
  reportCost,
  reportSpeed,
} from "./measure.mjs";

const RUNS = 3;
const [payload, written] = [join(work, "payload.sav"), join(work, "written.sav")];
const [ourDocument, theirDocument] = [join(work, "ours.json"), join(work, "theirs.json")];

/** What any `parse` and `write` of that text must do, in a process as new as ours. */
const FLOOR = `const text = require("node:fs").readFileSync(process.argv[1], "utf8");
const start = performance.now();
JSON.stringify(JSON.parse(text));
console.log(String(performance.now() - start));`;

/** @typedef {{ parse: number, write: number }} RoundTrip */

/** @param {import("./inputs.mjs").Input} input */
async function inWasm({ name, path }) {
  const savelens = release("savelens");
  run(savelens, ["to-json", path, "-o", ourDocument]);
  const { native, floor, parse, first, second } = await medians(RUNS, () => {
    const printed = output(process.execPath, [join(root, "benches/first-write.mjs"), path]);
    /** @type {[RoundTrip, RoundTrip]} */
    const [first, second] = JSON.parse(printed ?? fail("the round trip in wasm failed"));
    const native = cost([savelens, "from-json", ourDocument, "-o", written], written).time;
    const floor = Number(
      output(process.execPath, ["-e", FLOOR, ourDocument]) ?? fail("the document was not parsed"),
    );
    return { native, floor, parse: first.parse, first: first.write, second: second.write };
  });
  const peer = "our native `from-json`";
  const whole = `First \`write(parse(bytes))\` in wasm: ${name}, of which \`parse\` ${ms(parse)}`;
  const floorName = "`JSON.parse` and `JSON.stringify` of its text";
  reportCost(whole, { ours: parse + first, theirs: floor }, floorName, 2);
  reportCost(`First \`write\` alone: ${name}`, { ours: first, theirs: native }, peer, 3);
  reportCost(`Second \`write\` alone: ${name}`, { ours: second, theirs: native }, peer, 3);
}

/** @param {import("./inputs.mjs").Input} input */
async function natively({ name, path }) {
  const savelens = release("savelens");
  run(savelens, ["unpack", path, "-o", payload]);
  run(savelens, ["to-json", payload, "-o", ourDocument]);
  cost([uesave(), "to-json", "-i", payload, "-o", theirDocument], theirDocument);
  const result = await raceProcesses(
    RUNS,
    [savelens, "from-json", ourDocument, "-o", written],
    [uesave(), "from-json", "-i", theirDocument, "-o", written],
    written,
  );
  reportSpeed(`\`from-json\`: ${name}`, result, "uesave", 3);
  const { memory, theirMemory } = result;
  const row = `\`from-json\`, peak memory: ${name}`;
  report(row, mib(memory), `uesave ${mib(theirMemory)}`, "half or less", memory <= theirMemory / 2);
}

export async function measure() {
  await inWasm(inputs.largest);
  await natively(inputs.largest);
}
