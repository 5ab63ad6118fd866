// The release, used from a copy of its folder outside the checkout, and the package from a git URL.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { copyFileSync, cpSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Uint8ArrayReader, Uint8ArrayWriter, ZipReader } from "@zip.js/zip.js";
import { hostTarget } from "../../scripts/lib/release/command-line.mjs";
import { releaseDir, version } from "../../scripts/lib/release/folder.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { npm, npx, output, root, run } from "../../scripts/lib/shell.mjs";
import { fixture, fixturePath } from "../support/files.mjs";
import { button, download, drop, field, type } from "../support/page.mjs";
import { cargoInstall } from "./cargo-install.mjs";
import { assertEditsRealSave, assertHasRupees, REAL_SAVE, testLauncher } from "./command-line.mjs";
import { dropEditDownload, newPage, SAVE, scratch } from "./setup.mjs";

npm(["run", "release"]);
const release = scratch();
cpSync(releaseDir, release, { recursive: true });
const released = (ending) => join(release, `savelens-${version}${ending}`);

async function unzipped(part) {
  const folder = scratch();
  const bytes = new Uint8Array(readFileSync(released(`-${part}.zip`)));
  const reader = new ZipReader(new Uint8ArrayReader(bytes), { useWebWorkers: false });
  for (const entry of await reader.getEntries()) {
    const file = join(folder, entry.filename);
    mkdirSync(dirname(file), { recursive: true });
    const mode = entry.executable ? 0o755 : 0o644;
    writeFileSync(file, await entry.getData(new Uint8ArrayWriter()), { mode });
  }
  return folder;
}

/** A crate that every build has, and each npm library that the page bundles. */
function assertHasLicences(file) {
  const text = readFileSync(file, "utf8");
  for (const name of ["zlib-rs", "@zip.js/zip.js", "comlink", "idb", "jsonc-parser", "lit-html"])
    assert.match(text, new RegExp(`^${name} \\d`, "m"), `${file} lacks ${name}`);
}

async function assertPageEditsRealSave(context, url) {
  const page = await newPage(context);
  await page.goto(url);
  const lens = page.locator("save-lens");
  await drop(lens, REAL_SAVE);
  await type(lens, "Rupees", 4242);
  assertHasRupees((await download(page)).bytes, 4242);
}

const ROUND_TRIP = "await init(); const written = write(JSON.stringify(parse(bytes)));";
const inBrowser = (from) => `import init, { parse, write } from "${from}";
  const bytes = await (await fetch("save.sav")).arrayBuffer(); ${ROUND_TRIP} globalThis.written = [...written];`;

function project(source, env) {
  const cwd = join(scratch(), "a project");
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  copyFileSync(fixturePath(SAVE), join(cwd, "save.sav"));
  npm(["install", "--no-audit", "--no-fund", source], { cwd, env });
  return cwd;
}

function assertWorksInNode(cwd) {
  const script = `import init, { parse, write } from "savelens"; import { readFileSync } from "node:fs";
    const bytes = readFileSync("save.sav"); ${ROUND_TRIP} console.log(Buffer.from(written).toString("hex"));`;
  assert.equal(
    output(process.execPath, ["--input-type=module", "-e", script], { cwd }),
    fixture(SAVE).toString("hex"),
  );
}

async function assertWorksInBrowser(context, mounts) {
  const server = await serve(mounts);
  context.after(server.close);
  const page = await newPage(context);
  await page.goto(server.url);
  const written = await page.waitForFunction(() => globalThis.written);
  assert.deepEqual(Buffer.from(await written.jsonValue()), fixture(SAVE));
  return page;
}

test("SHA256SUMS has every file's checksum", () => {
  const lines = readdirSync(release)
    .filter((name) => name !== "SHA256SUMS")
    .map((name) => {
      const hash = createHash("sha256").update(readFileSync(join(release, name)));
      return `${hash.digest("hex")}  ${name}`;
    });
  assert.equal(lines.length, 6);
  const listed = readFileSync(join(release, "SHA256SUMS"), "utf8").trim().split("\n");
  assert.deepEqual(listed.sort(), lines.sort());
});

// The test of the crate compiles it, so Cargo need not.
test("npm and Cargo pass a dry run of publishing", () =>
  npm(["run", "release:publish", "--", "--no-verify"]));

test("the tarball", async (context) => {
  const cwd = project(released(".tgz"));
  assertHasLicences(join(cwd, "node_modules/savelens/THIRD-PARTY-LICENSES.txt"));

  await context.test("works in Node", () => assertWorksInNode(cwd));

  await context.test("edits a real save", () => {
    const script = `import init, { open } from "savelens"; import * as fs from "node:fs"; await init();
      const save = open(fs.readFileSync(process.argv[1])); save.set("@rupees", 4242);
      fs.writeFileSync("edited.sav", save.toBytes());`;
    run(process.execPath, ["--input-type=module", "-e", script, REAL_SAVE], { cwd });
    assertHasRupees(readFileSync(join(cwd, "edited.sav")), 4242);
  });

  await context.test("gives npx the command line", async (context) => {
    assertEditsRealSave((args) => npx("savelens", args, { cwd }));
    await testLauncher(context, join(cwd, "node_modules/.bin/savelens"));
  });

  await context.test("has types", () => {
    const source = `import init, { open, parse, write } from "savelens";
      await init();
      export const bytes: Uint8Array = write(parse(new Uint8Array()));
      // @ts-expect-error: were this \`any\`, it would pass.
      export const wrong: number = open(bytes).info().format;`;
    writeFileSync(join(cwd, "typed.ts"), source);
    const compilerOptions = { strict: true, noEmit: true, module: "nodenext", target: "es2022" };
    writeFileSync(
      join(cwd, "tsconfig.json"),
      JSON.stringify({ compilerOptions, files: ["typed.ts"] }),
    );
    npx("tsc", ["-p", cwd]);
  });

  await context.test("works in a plain module script, and so does its widget", async (context) => {
    const dist = "./node_modules/savelens/pkg/dist";
    const scripts = `<script type="module">${inBrowser(`${dist}/index.js`)}</script><script type="module" src="${dist}/savelens.js"></script>`;
    writeFileSync(join(cwd, "index.html"), `${scripts}<save-lens></save-lens>`);
    await dropEditDownload(await assertWorksInBrowser(context, { "/": cwd }));
  });

  await context.test("works from a CDN's path, under a policy that lists it", async (context) => {
    const cdn = await serve({ [`/npm/savelens@${version}/`]: join(cwd, "node_modules/savelens") });
    const wiki = await serve({ "/": cwd });
    context.after(cdn.close);
    context.after(wiki.close);
    const listed = `'self' ${new URL(cdn.url).origin}`;
    // As on Miraheze: the CDN is listed for scripts and fetches, and not for frames or images.
    const policy = `default-src 'self'; connect-src ${listed}; script-src ${listed} blob: 'unsafe-eval'`;
    writeFileSync(
      join(cwd, "index.html"),
      `<meta http-equiv="Content-Security-Policy" content="${policy}">
      <script type="module" src="${cdn.url}npm/savelens@${version}/pkg/dist/savelens.js"></script>
      <save-lens></save-lens>`,
    );
    const page = await newPage(context);
    await page.goto(wiki.url);
    // A game's data and its sample come from the CDN too.
    await button(page, "Try a sample: Manor Lords").click();
    await field(page, "Treasury").waitFor();
    // Or the next click may reach the sample's tabs before the dropped save has opened.
    await page.reload();
    await dropEditDownload(page);
  });

  await context.test("works in Vite, built and in development", async (context) => {
    const { build, createServer } = await import("vite");
    writeFileSync(
      join(cwd, "index.html"),
      `<script type="module">${inBrowser("savelens")}</script>`,
    );
    await build({ root: cwd, logLevel: "warn" });
    copyFileSync(fixturePath(SAVE), join(cwd, "dist/save.sav"));
    const page = await assertWorksInBrowser(context, { "/": join(cwd, "dist") });
    const server = await createServer({
      root: cwd,
      logLevel: "warn",
      server: { host: "127.0.0.1", port: 0 },
    });
    context.after(() => server.close());
    await page.goto((await server.listen()).resolvedUrls.local[0]);
    assert.equal(
      await (await page.waitForFunction(() => globalThis.written?.length)).jsonValue(),
      fixture(SAVE).length,
    );
  });
});

test("the binary edits a real save", async () => {
  const folder = await unzipped(hostTarget());
  assertHasLicences(join(folder, "THIRD-PARTY-LICENSES.txt"));
  assertEditsRealSave((args) => run(join(folder, "savelens"), args, { cwd: folder }));
});

test("cargo install --path makes of the crate a command line that edits a real save", () => {
  const cwd = scratch();
  run("tar", ["-xzf", released(".crate")], { cwd });
  const program = cargoInstall(["--path", join(cwd, `savelens-${version}`)]);
  assertEditsRealSave((args) => run(program, args, { cwd }));
});

test("the site edits a real save from a subpath", async (context) => {
  const folder = await unzipped("site");
  assertHasLicences(join(folder, "THIRD-PARTY-LICENSES.txt"));
  const server = await serve({ "/some/where/": folder });
  context.after(server.close);
  await assertPageEditsRealSave(context, `${server.url}some/where/`);
});

test("savelens.html edits a real save from the disk", async (context) => {
  const file = join(release, "savelens.html");
  assertHasLicences(file);
  await assertPageEditsRealSave(context, pathToFileURL(file).href);
});

test("the wiki kit has the files that the wiki test installs", async () => {
  const [folder, source] = [await unzipped("mediawiki"), join(root, "pkg/mediawiki")];
  for (const name of readdirSync(source))
    assert.deepEqual(readFileSync(join(folder, name)), readFileSync(join(source, name)));
});

// This takes the last commit. The tarball has the optimised module, so this need not build another.
test("the git URL works in Node", () => {
  const env = { QUICK: "1", CARGO_INCREMENTAL: "0", CARGO_PROFILE_WASM_QUICK_OPT_LEVEL: "0" };
  assertWorksInNode(project(`git+${pathToFileURL(root)}`, env));
});
