// A real MediaWiki on loopback, with the gadget and the template as they are shipped.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { expect as quickly } from "@playwright/test";
import { packageDir } from "../../scripts/lib/build.mjs";
import { debianPackages } from "../../scripts/lib/install.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { root } from "../../scripts/lib/shell.mjs";
import { dumpKept } from "../browser/kept-support.mjs";
import { fixture, fixturePath } from "../support/files.mjs";
import { button, download, drop, type } from "../support/page.mjs";
import { dropEditDownload, freePort, newPage, open, SAVE, scratch, startServer } from "./setup.mjs";

const expect = quickly.configure({ timeout: 30_000 });

const MEDIAWIKI = "/usr/share/mediawiki";
const OPTIONS = { timeout: 300_000 };
const shipped = (name) => readFileSync(join(root, "pkg/mediawiki", name), "utf8");

/** Starts a wiki with the shipped pages, and those that `pagesFor` makes for the widget's address. */
async function startWiki(context, pagesFor) {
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
    "MediaWiki:Gadget-savelens.css": shipped("Gadget-savelens.css"),
    "Template:Savelens value": shipped("Template-Savelens_value.wikitext"),
    "Template:Savelens row": shipped("Template-Savelens_row.wikitext"),
    ...pagesFor(host.url),
  };
  for (const [title, text] of Object.entries(pages))
    maintain("edit", ["--user", "Admin", title], text);

  const urlOf = (title) => `http://${address}/index.php?title=${title}`;
  await startServer(context, urlOf("Main_Page"), "php", ["-S", address], { cwd: MEDIAWIKI, env });
  return urlOf;
}

test("a reader edits a save in an article, by its lens and its patch", OPTIONS, async (context) => {
  const urlOf = await startWiki(context, (widget) => ({
    "Project:Mend the mill": '[{ "op": "replace", "path": "@quests/1/step", "value": 3 }]',
    Mill: "{{Savelens|lens=Project:Adventure lens.json|patch=Project:Mend the mill}}",
    Saves: `Yours:\n{{Savelens}}\nAn example:\n{{Savelens|src=${widget}samples/${SAVE}|path=/Player/Gold|readonly=yes}}`,
  }));
  const page = await newPage(context);
  await page.goto(urlOf("Saves"));
  const [own, example] = [0, 1].map((index) => page.locator("save-lens").nth(index));
  await example.locator('[data-path="/Player/Gold"][aria-selected="true"]').waitFor();
  assert.equal(await example.getByRole("button", { name: "Undo" }).count(), 0);
  await dropEditDownload(page, own);

  await page.goto(urlOf("Mill"));
  const lens = page.locator("save-lens");
  await drop(lens, fixturePath(SAVE));
  await type(lens, "Gold", 4242);
  await button(lens, "Apply the fix").click();
  const edited = open((await download(page, lens)).bytes);
  assert.deepEqual([edited.get("/Player/Gold"), edited.get("/Quests/MendTheMill")], [4242, 3]);
});

const LINE = "annotate=yes|compact=yes|remember=yes";

/** Each has a row that is done, and one that is missing until `edit` is applied. */
const ARTICLES = {
  Shrines: {
    save: "tears-of-the-kingdom/slot_00/progress.sav",
    value: "@rupees",
    text: `{{Savelens|${LINE}}}
You have {{Savelens value|@rupees|some}} rupees.
{| class="wikitable"
{{Savelens row|path=@shrines/[name=Gutanbac Shrine]/done}}
| Gutanbac Shrine
{{Savelens row|path=@shrines/[name=Eshos Shrine]/done}}
| Eshos Shrine
|}`,
    edit: (lens) => button(lens, "Mark as done").click(),
  },
  Adventure: {
    save: SAVE,
    value: "/Player/Gold",
    text: `{{Savelens|${LINE}|lens=Project:Adventure lens.json}}
You have {{Savelens value|@gold|some}} coins.
{| class="wikitable"
{{Savelens row|@tutorial}}
| The tutorial
{{Savelens row|@deaths}}
| A first death
|}`,
    edit: (lens) => type(lens, "Deaths", 1),
  },
};

const editsRemembered = ({ remembered }) => remembered[0].copy.downloadedEdits > 0;

function everythingStored(page) {
  return page.evaluate(async () => [
    ...(await indexedDB.databases()).map(({ name }) => name),
    ...Object.keys(localStorage).filter((key) => key.startsWith("savelens")),
  ]);
}

test(
  "articles tick themselves from a save that never leaves the page",
  OPTIONS,
  async (context) => {
    const texts = Object.entries(ARTICLES).map(([title, { text }]) => [title, text]);
    const urlOf = await startWiki(context, () => Object.fromEntries(texts));
    for (const [title, { save, value, edit }] of Object.entries(ARTICLES)) {
      await context.test(title, async (subtest) => {
        const page = await newPage(subtest);
        const lens = page.locator("save-lens");
        const [done, missing] = [0, 1].map((index) =>
          page.locator("[data-savelens-done]").nth(index),
        );
        const shown = page.locator("[data-savelens-value]");
        const requests = [];
        page.context().on("request", (request) => requests.push(request));

        /** The requests that a visit makes after the page has loaded. */
        const visitWith = async (number) => {
          const changed = open(fixture(save));
          changed.set(value, number);
          await page.goto(urlOf(title), { waitUntil: "networkidle" });
          await expect(shown).toHaveText("some");
          requests.length = 0;
          await drop(lens, { name: `slot-${number}.sav`, bytes: changed.toBytes() });
          await expect(shown).toHaveText(`${number}`);
          await expect(done).toHaveAttribute("data-savelens-state", "done");
          const sent = requests.filter((request) => !request.url().startsWith("blob:"));
          return sent
            .map((request) => [request.method(), request.url(), request.postData()])
            .sort();
        };
        const sent = await visitWith(111);
        assert.ok(sent.some(([, url]) => url.endsWith(".wasm")));
        assert.deepEqual(
          sent.filter(([method, , body]) => method !== "GET" || body !== null),
          [],
        );
        assert.deepEqual(await visitWith(222), sent);
        assert.deepEqual(await everythingStored(page), []);
        assert.match(await missing.ariaSnapshot(), /Missing:/);

        await button(lens, "Remember it").click();
        await expect(lens).toContainText("remembered");
        await missing.click();
        await button(lens, "Open in the editor").click();
        await edit(lens);
        await expect(missing).toHaveAttribute("data-savelens-state", "done");
        await download(page, lens);
        await expect.poll(() => page.evaluate(dumpKept).then(editsRemembered)).toBe(true);

        await page.goto(urlOf(title));
        await expect(page.locator("[data-savelens-count]")).toHaveAttribute(
          "data-savelens-count",
          "2 of 2 done",
        );
        await expect(lens).toContainText(/slot-222\.sav.*saved .* ago/s);
        await button(lens, "Forget").click();
        await button(lens, "Forget for good").click();
        await expect(shown).toHaveText("some");
        await expect.poll(() => everythingStored(page)).toEqual([]);
      });
    }
  },
);
