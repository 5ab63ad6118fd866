// The examples and links of the README and the docs. Rust examples are doctests, and the browser tests use the HTML.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, symlinkSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { test } from "node:test";
import init, { open, parse, Save, write } from "savelens";
import { filesIn, root, run } from "../../scripts/lib/shell.mjs";
import { blocks, page, runTranscript, withFixtures } from "../support/docs.mjs";
import { fixture } from "../support/files.mjs";

await init();
run("cargo", ["build", "--quiet", "--locked"]);

const PAGES = [
  "README.md",
  ...filesIn(join(root, "docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => relative(root, file)),
];

for (const name of ["README.md", "docs/api.md"]) {
  test(`the scripts in ${name} print what their comments say`, () => {
    assert.ok(blocks(name, "js").length > 0);
    for (const script of blocks(name, "js")) {
      const cwd = withFixtures();
      mkdirSync(join(cwd, "node_modules"));
      symlinkSync(root, join(cwd, "node_modules/savelens"), "junction");
      const printed = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
        cwd,
        encoding: "utf8",
        env: { ...process.env, FORCE_COLOR: "0" },
      });
      assert.deepEqual(printed.trim().split("\n"), script.match(/(?<=; \/\/ ).*/g));
    }
  });

  test(`the commands in ${name} print what it shows`, () =>
    runTranscript(blocks(name, "console").join(""), join(root, "target/debug/savelens")));
}

test("the example entries can be added to a document", () => {
  const [document, entries] = [
    parse(fixture("unreal/ue5.sav")),
    JSON.parse(blocks("docs/api.md", "json")[0]),
  ];
  const save = open(write({ ...document, root: [document.root[0], ...entries] }));
  assert.deepEqual(
    ["/Gold", "/Seed", "/Quests/MendTheMill"].map((path) => save.get(path)),
    [1250, "18446744073709551615", 1],
  );
});

test("every method of a save is in the API page", () => {
  const methods = Object.getOwnPropertyNames(Save.prototype).filter(
    (name) => name !== "constructor",
  );
  assert.deepEqual(
    methods.filter((name) => !page("docs/api.md").includes(`\`${name}\``)),
    [],
  );
});

test("every link and npm script in the docs exists", () => {
  const { scripts } = JSON.parse(page("package.json"));
  const anchors = (file) =>
    page(file)
      .match(/(?<=^#+ ).*/gm)
      .map((title) => title.toLowerCase().replaceAll(" ", "-"));
  for (const name of PAGES) {
    for (const [, script] of page(name).matchAll(/npm run ([\w:-]+)/g))
      assert.ok(script in scripts, `${name}: ${script}`);
    for (const [link, path, anchor] of page(name).matchAll(/\]\(([^#)]*)(?:#([^)]+))?\)/g)) {
      const target = resolve(root, path ? join(dirname(name), path) : name);
      assert.ok(
        existsSync(target) && (!anchor || anchors(target).includes(anchor)),
        `${name}: ${link}`,
      );
    }
  }
});
