// first-write.mjs FILE: prints the times of the first two round trips of a new process.
import { readFileSync } from "node:fs";
import init, { parse, write } from "savelens";
import { fail } from "../scripts/lib/shell.mjs";
import { timed } from "./measure.mjs";

await init();
const file = readFileSync(process.argv[2] ?? fail("a file is needed"));

function roundTrip() {
  const start = performance.now();
  const document = parse(file);
  return { parse: performance.now() - start, write: timed(() => write(document)) };
}

console.log(JSON.stringify([roundTrip(), roundTrip()]));
