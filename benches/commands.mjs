// The command line beside uesave, and beside itself on a save ten times the size.
import { statSync } from "node:fs";
import { join } from "node:path";
import { run } from "../scripts/lib/shell.mjs";
import { generated, inputs, release, uesave, work } from "./inputs.mjs";
import { MIB, mib, ms, raceProcesses, report, reportSpeed, times } from "./measure.mjs";

const RUNS = 3;
const [payload, document] = [join(work, "payload.sav"), join(work, "document.json")];

/** @param {string[]} ours @param {string[]} theirs */
const race = (ours, theirs) => raceProcesses(RUNS, ours, theirs, document);

export async function measure() {
  const savelens = release("savelens");
  for (const { name, path } of inputs.payloads) {
    run(savelens, ["unpack", path, "-o", payload]);
    const { size } = statSync(payload);
    const jobs = [
      {
        job: "check",
        ours: ["check", payload],
        theirs: ["test-resave", payload],
        speed: 10,
        room: 3 * size,
      },
      {
        job: "to-json",
        ours: ["to-json", payload, "-o", document],
        theirs: ["to-json", "-i", payload, "-o", document],
        speed: 5,
        room: 2 * size + 32 * MIB,
      },
    ];
    for (const { job, ours, theirs, speed, room } of jobs) {
      const result = await race([savelens, ...ours], [uesave(), ...theirs]);
      reportSpeed(`\`${job}\`: ${name}`, result, "uesave", speed);
      report(
        `\`${job}\`, peak memory: ${name}`,
        mib(result.memory),
        `uesave ${mib(result.theirMemory)}`,
        `${mib(room)} or less`,
        result.memory <= room,
      );
    }
    for (const [kind, query] of Object.entries({ text: "zebra", "a number": "1234567" })) {
      reportSpeed(
        `Search for ${kind}: ${name}`,
        await race([savelens, "search", payload, query], [savelens, "check", payload]),
        "our `check`",
        1,
      );
    }
  }

  const { ours, theirs, memory, theirMemory } = await race(
    [savelens, "check", generated(300).path],
    [savelens, "check", generated(30).path],
  );
  // Ten times, and a fifth more for noise.
  report(
    "`check` of 300 MB",
    `${ms(ours)}, ${times(ours / theirs)}`,
    `30 MB, ${ms(theirs)}`,
    "12× or less",
    ours <= 12 * theirs,
  );
  report(
    "`check` of 300 MB, peak memory",
    `${mib(memory)}, ${times(memory / theirMemory)}`,
    `30 MB, ${mib(theirMemory)}`,
    "12× or less",
    memory <= 12 * theirMemory,
  );
}
