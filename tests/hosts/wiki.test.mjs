// A real MediaWiki on loopback, with the gadget and the template as they are shipped.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { packageDir } from "../../scripts/lib/build.mjs";
import { debianPackages } from "../../scripts/lib/install.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { root } from "../../scripts/lib/shell.mjs";
import { fixturePath } from "../support/files.mjs";
import { button, download, drop, type } from "../support/page.mjs";
import { dropEditDownload, freePort, newPage, open, SAVE, scratch, startServer } from "./setup.mjs";

const MEDIAWIKI = "/usr/share/mediawiki";
const shipped = (name) => readFileSync(join(root, "pkg/mediawiki", name), "utf8");

test("a reader edits a save in an article, by its lens and its patch", {
  timeout: 300_000,
}, async (context) => {
  debianPackages(["mediawiki", "php-cli", "php-sqlite3"], "the wiki test");
  const host = await serve({ "/": packageDir });
  context.after(host.close);
  const [home, address] = [scratch(), `127.0.0.1:${await freePort()}`];
  const env = { MW_CONFIG_FILE: join(home, "LocalSettings.php") };
  const maintain = (script, args, input) =>
    execFileSync("php", [`maintenance/${script}.php`, ...args], {
      cwd: MEDIAWIKI,
      env: { ...process.env, ...env },
      input,
    });

  const settings = {
    dbtype: "sqlite",
    dbpath: home,
    confpath: home,
    server: `http://${address}`,
    scriptpath: "",
    extensions: "Gadgets",
    skins: "Vector",
    pass: crypto.randomUUID(),
  };
  maintain("install", [
    ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`),
    "Wiki",
    "Admin",
  ]);
  const pages = {
    "MediaWiki:Gadget-savelens.js": shipped("Gadget-savelens.js").replace(
      "https://example.org/savelens/",
      host.url,
    ),
    "MediaWiki:Gadgets-definition": shipped("Gadgets-definition.txt"),
    "Template:Savelens": shipped("Template-Savelens.wikitext"),
    "Project:Adventure lens.json": readFileSync(join(root, "tests/documents/lens-version-1.json")),
    "Project:Mend the mill": '[{ "op": "replace", "path": "@quests/1/step", "value": 3 }]',
    Mill: "{{Savelens|lens=Project:Adventure lens.json|patch=Project:Mend the mill}}",
    Saves: `Yours:\n{{Savelens}}\nAn example:\n{{Savelens|src=${host.url}samples/${SAVE}|path=/Player/Gold|readonly=yes}}`,
  };
  for (const [title, text] of Object.entries(pages))
    maintain("edit", ["--user", "Admin", title], text);

  const article = `http://${address}/index.php?title=Saves`;
  await startServer(context, article, "php", ["-S", address], { cwd: MEDIAWIKI, env });
  const page = await newPage(context);
  await page.goto(article);
  const [own, example] = [0, 1].map((index) => page.locator("save-lens").nth(index));
  await example.locator('[data-path="/Player/Gold"][aria-selected="true"]').waitFor();
  assert.equal(await example.getByRole("button", { name: "Undo" }).count(), 0);
  await dropEditDownload(page, own);

  await page.goto(`http://${address}/index.php?title=Mill`);
  const lens = page.locator("save-lens");
  await drop(lens, fixturePath(SAVE));
  await type(lens, "Gold", 4242);
  await button(lens, "Apply the fix").click();
  const edited = open((await download(page, lens)).bytes);
  assert.deepEqual([edited.get("/Player/Gold"), edited.get("/Quests/MendTheMill")], [4242, 3]);
});
