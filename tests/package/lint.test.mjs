// Each check of the lint passes a sound file, and fails one that nothing refers to.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { biome, longRustLines, rustFormat, types } from "../../scripts/lib/checks.mjs";
import { root, run } from "../../scripts/lib/shell.mjs";
import { scratch } from "../support/files.mjs";

function checkout(files) {
  const cwd = scratch();
  run("git", ["init", "--quiet"], { cwd });
  for (const name of ["biome.json", ".gitignore", "tsconfig.json"])
    copyFileSync(join(root, name), join(cwd, name));
  const sound = { "src/lib.rs": "fn sound() {}\n", "www/sound.ts": "export const one = 1;\n" };
  for (const [name, text] of Object.entries({ ...sound, ...files })) {
    mkdirSync(dirname(join(cwd, name)), { recursive: true });
    writeFileSync(join(cwd, name), text);
  }
  return cwd;
}

test("sound files pass", () => {
  const cwd = checkout({});
  for (const check of [rustFormat, longRustLines, biome, types]) assert.deepEqual(check(cwd), []);
});

const FAULTS = [
  [rustFormat, "src/game/undeclared.rs", "fn  untidy( ) {}\n"],
  [longRustLines, "src/long.rs", `const LONG: &str = "${"x".repeat(100)}";\n`],
  [biome, "scripts/untidy.mjs", "export const  one=1\n"],
  [biome, "www/untidy.css", "a{color:red}\n"],
  [biome, "www/page.html", '<img src="icon.svg" />\n'],
  [biome, "pkg/src/types.ts", "export type Loose = any;\n"],
  [types, "www/wrong.ts", 'export const one: number = "1";\n'],
  [types, "elsewhere/unseen.ts", "export const one = 1;\n"],
];

for (const [check, name, text] of FAULTS) {
  test(`${check.name} finds the fault in ${name}`, () => {
    assert.ok(
      check(checkout({ [name]: text }))
        .join()
        .includes(name),
    );
  });
}
