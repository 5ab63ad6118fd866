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
// With an example, the dependencies have the features that `cargo test` gave them, so that its build
// serves. Without one, the crate would be compiled again.
run("cargo", ["build", "--quiet", "--locked", "--bin", "savelens", "--example", "generate"]);

const PAGES = [
  "README.md",
  "CHANGELOG.md",
  "CONTRIBUTING.md",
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
}

const PROGRAM = join(root, "target/debug/savelens");

for (const name of PAGES.filter((name) => blocks(name, "console").length > 0)) {
  const transcript = blocks(name, "console").join("");

  test(`the commands in ${name} print what it shows`, () => runTranscript(transcript, PROGRAM));

  test(`the commands in ${name} mean the same in PowerShell and Git Bash`, () => {
    for (const command of transcript.match(/^\$ .*/gm))
      assert.doesNotMatch(command.slice(2), / [@/]|["'`$<>{}(),;\\]/);
  });
}

test("every command and flag is in the command line's page", () => {
  const help = (...words) => execFileSync(PROGRAM, [...words, "--help"], { encoding: "utf8" });
  const commands = help()
    .match(/(?<=^ {2})[a-z][a-z-]+(?= {2})/gm)
    .filter((name) => name !== "help");
  assert.ok(commands.includes("from-json"));
  const flags = commands.flatMap((name) => help(name).match(/--(?!help)[a-z][a-z-]+/g));
  const text = page("docs/command-line.md");
  const lacking = [...commands.map((name) => `\`${name}`), ...flags].filter(
    (word) => !text.includes(word),
  );
  assert.deepEqual(lacking, []);
});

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
      .map((title) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
  for (const name of PAGES) {
    for (const [, script] of page(name).matchAll(/npm run ([\w:-]+)/g))
      assert.ok(script in scripts, `${name}: ${script}`);
    for (const [link, path, anchor] of page(name).matchAll(/\]\(([^#)]*)(?:#([^)]+))?\)/g)) {
      if (path.startsWith("https://")) continue;
      const target = resolve(root, path ? join(dirname(name), path) : name);
      assert.ok(
        existsSync(target) && (!anchor || anchors(target).includes(anchor)),
        `${name}: ${link}`,
      );
    }
  }
});
