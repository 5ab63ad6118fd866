// What each released form of the command line must do, and what its launcher for WASI must.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import { isRoot } from "../../scripts/lib/shell.mjs";
import { blocks, runTranscript } from "../support/docs.mjs";
import { corpusPath, hasCorpus, realOr } from "../support/files.mjs";
import { open, scratch } from "./setup.mjs";

export const REAL_SAVE = realOr("totk/v110-late/progress.sav", "tears-of-the-kingdom/progress.sav");

/** The bytes are those of `REAL_SAVE`, apart from the four that hold the rupees. */
export function assertHasRupees(bytes, rupees) {
  const original = fs.readFileSync(REAL_SAVE);
  const at = original.findIndex((byte, index) => byte !== bytes[index]) & ~3;
  assert.ok(at >= 0, "nothing changed");
  original.writeUInt32LE(rupees, at);
  assert.ok(original.equals(bytes), "other bytes changed");
  assert.equal(open(bytes).get("@rupees"), rupees);
}

function copyOfRealSave() {
  const file = join(scratch(), "my progrès.sav");
  fs.writeFileSync(file, fs.readFileSync(REAL_SAVE));
  return file;
}

/** `savelens` runs the program with a list of arguments. */
export function assertEditsRealSave(savelens) {
  const file = copyOfRealSave();
  savelens(["set", file, "rupees", "4242", "-o", file]);
  assertHasRupees(fs.readFileSync(file), 4242);
}

export async function testLauncher(context, program) {
  const call = (args, options) =>
    spawnSync(program, args, { maxBuffer: Number.POSITIVE_INFINITY, ...options });

  await context.test("it prints what the manual shows", () =>
    runTranscript(blocks("docs/command-line.md", "console").join(""), program),
  );

  await context.test("an edit through a link keeps the link, the owner and the mode", () => {
    const [file, link] = [copyOfRealSave(), join(scratch(), "link.sav")];
    const attributes = ({ mode, uid, gid }) => ({ mode, uid, gid });
    fs.symlinkSync(file, link);
    fs.chmodSync(file, 0o600);
    if (isRoot) fs.chownSync(file, 1234, 5678);
    const before = attributes(fs.statSync(file));
    assert.equal(call(["set", link, "rupees", "4242", "-o", link]).status, 0);
    assertHasRupees(fs.readFileSync(file), 4242);
    assert.deepEqual(attributes(fs.statSync(file)), before);
  });

  await context.test("a save goes through pipes, and nothing else is said", () => {
    const input = fs.readFileSync(REAL_SAVE);
    const { stdout, stderr } = call(["set", "-", "rupees", "4242", "-o", "-"], { input });
    assert.equal(`${stderr}`, "");
    assertHasRupees(stdout, 4242);
  });

  await context.test("it lists a folder that is longer than one read of it", () => {
    const folder = scratch();
    const names = Array.from(
      { length: 300 },
      (_, index) => `inner/sauvegarde é ${1000 + index}.json`,
    );
    fs.mkdirSync(join(folder, "inner"));
    for (const name of names) fs.writeFileSync(join(folder, name), "{}");
    assert.deepEqual(`${call(["list", folder]).stdout}`.match(/inner.*/g), names);
  });

  await context.test("it survives a save that unpacks to 73 MB", { skip: !hasCorpus }, () => {
    const [file, out] = [
      corpusPath("unreal/ue5.1_palworld-player-dps_plm.sav"),
      join(scratch(), "out"),
    ];
    // Node's crash came in one run of five.
    for (let round = 0; round < 15; round++)
      assert.equal(call(["unpack", file, "-o", out]).status, 0);
    assert.equal(fs.statSync(out).size, 73_345_996);
  });

  await context.test("a refusal has its status, and leaves the save", () => {
    const file = copyOfRealSave();
    const { status, stderr } = call(["to-json", file, "-o", file]);
    assert.equal(status, 1);
    assert.match(`${stderr}`, /must not take the save's place/);
    assert.ok(fs.readFileSync(file).equals(fs.readFileSync(REAL_SAVE)));
  });
}
