// Runs the examples in the docs.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { root } from "../../scripts/lib/shell.mjs";
import { scratch } from "./files.mjs";

export const page = (name) => readFileSync(resolve(root, name), "utf8").replaceAll("\r", "");

export const blocks = (name, language) =>
  [...page(name).matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(
    ([, code]) => code,
  );

export function withFixtures() {
  const folder = scratch();
  cpSync(join(root, "fixtures"), join(folder, "fixtures"), { recursive: true });
  return folder;
}

/** Runs each `$ savelens …` line, and expects the lines after it as its output. */
export function runTranscript(transcript, program) {
  const cwd = withFixtures();
  const steps = transcript.split(/^\$ savelens /m).slice(1);
  assert.ok(steps.length > 0);
  for (const [command, ...expected] of steps.map((step) => step.split("\n"))) {
    assert.equal(
      execFileSync(program, command.split(" "), { cwd, encoding: "utf8" }),
      expected.join("\n"),
      command,
    );
  }
}
