// The package and the command line, installed outside the checkout. The git routes take the last commit.
import assert from "node:assert/strict";
import { copyFileSync, mkdirSync, readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { serve } from "../../scripts/lib/serve.mjs";
import { npm, npx, output, root, run } from "../../scripts/lib/shell.mjs";
import { fixture, fixturePath } from "../support/files.mjs";
import { button, field } from "../support/page.mjs";
import { dropEditDownload, newPage, SAVE, scratch } from "./setup.mjs";

const ROUND_TRIP = "await init(); const written = write(JSON.stringify(parse(bytes)));";
const inBrowser = (from) => `import init, { parse, write } from "${from}";
  const bytes = await (await fetch("save.sav")).arrayBuffer(); ${ROUND_TRIP} globalThis.written = [...written];`;

function project(source) {
  const cwd = join(scratch(), "a project");
  mkdirSync(cwd);
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  copyFileSync(fixturePath(SAVE), join(cwd, "save.sav"));
  npm(["install", "--no-audit", "--no-fund", source], { cwd });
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

test("the tarball", async (context) => {
  const packed = scratch();
  npm(["pack", "--silent", "--pack-destination", packed]);
  const cwd = project(join(packed, readdirSync(packed)[0]));

  await context.test("works in Node", () => assertWorksInNode(cwd));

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
    const cdn = await serve({ "/npm/savelens@0.1.0/": join(cwd, "node_modules/savelens") });
    const wiki = await serve({ "/": cwd });
    context.after(cdn.close);
    context.after(wiki.close);
    const listed = `'self' ${new URL(cdn.url).origin}`;
    const policy = `default-src ${listed}; script-src ${listed} blob: 'unsafe-eval'`;
    writeFileSync(
      join(cwd, "index.html"),
      `<meta http-equiv="Content-Security-Policy" content="${policy}">
      <script type="module" src="${cdn.url}npm/savelens@0.1.0/pkg/dist/savelens.js"></script>
      <save-lens></save-lens>`,
    );
    const page = await newPage(context);
    await page.goto(wiki.url);
    // A game's data and its sample come from the CDN too.
    await button(page, "Try a sample: Manor Lords").click();
    await field(page, "Treasury").waitFor();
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

test("the git URL works in Node", () => assertWorksInNode(project(`git+${pathToFileURL(root)}`)));

for (const source of [
  ["--path", root],
  ["--git", pathToFileURL(root).href, "savelens"],
]) {
  test(`cargo install ${source[0]} gives the command line`, () => {
    const [home, target] = [scratch(), join(root, "target/install")];
    // The dependencies are shared between the two routes, but each must build the crate itself.
    run("cargo", ["clean", "--quiet", "--package", "savelens", "--target-dir", target]);
    run("cargo", [
      "install",
      "--quiet",
      "--debug",
      "--locked",
      "--root",
      home,
      "--target-dir",
      target,
      ...source,
    ]);
    assert.equal(
      output(join(home, "bin/savelens"), [
        "get",
        fixturePath("manor-lords/saveGame_0.sav"),
        "@treasury",
      ]),
      "1250",
    );
  });
}
