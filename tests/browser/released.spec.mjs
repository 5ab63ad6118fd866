// The element's released attributes, members, events and custom properties keep working.
import { readFileSync } from "node:fs";
import { siteDir } from "../../scripts/lib/build.mjs";
import { serve } from "../../scripts/lib/serve.mjs";
import { expect, field, fixturePath, line, open, test, type, WORLD } from "./setup.mjs";

const SAMPLE = "samples/unreal/ue5.sav";

/** Keeps each event that bubbles to the document, by its type. */
function listen(page) {
  return page.evaluate(() => {
    globalThis.heard = {};
    for (const type of ["open", "change", "error"]) {
      document.addEventListener(`savelens-${type}`, ({ detail }) => {
        globalThis.heard[type] = detail;
      });
    }
  });
}

async function heard(page, type) {
  return (await page.waitForFunction((type) => globalThis.heard[type], type)).jsonValue();
}

function openBytes(lens, bytes, name) {
  return lens.evaluate(
    async (element, { bytes, name }) => {
      await customElements.whenDefined("save-lens");
      const file = new File([new Uint8Array(bytes)], name);
      return element.open(file).catch((error) => error.code);
    },
    { bytes: [...bytes], name },
  );
}

const setAttributes = (lens, attributes) =>
  lens.evaluate((element, attributes) => {
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  }, attributes);

test("the released members and events", async ({ page, lens }) => {
  await listen(page);
  expect(await openBytes(lens, Buffer.from("Not a save at all."), "note.txt")).toBe("unrecognised");
  expect(await heard(page, "error")).toMatchObject({
    code: "unrecognised",
    message: expect.any(String),
  });

  await openBytes(lens, readFileSync(WORLD), "world.sav");
  expect(await heard(page, "open")).toMatchObject({
    name: "world.sav",
    info: { format: "gvas", game: "manor-lords" },
  });
  expect(await lens.evaluate((element) => element.preload())).toBeGreaterThan(0);
  expect(await lens.evaluate((element) => element.unsaved)).toBe(false);

  await type(lens, "Treasury", 9000);
  expect(await heard(page, "change")).toEqual({
    action: "setTyped",
    path: "@treasury",
    edited: true,
  });
  expect(await lens.evaluate((element) => element.unsaved)).toBe(true);
});

test("the released attributes src, path and theme", async ({ lens }) => {
  await setAttributes(lens, { path: "/Player/Gold", src: SAMPLE, theme: "light" });
  await expect(line(lens, "/Player/Gold")).toHaveAttribute("aria-selected", "true");
  const colour = () => line(lens, "/Player/Gold").evaluate((row) => getComputedStyle(row).color);
  const light = await colour();
  await setAttributes(lens, { theme: "dark" });
  await expect.poll(colour).not.toBe(light);
});

test("the released attribute readonly", async ({ lens }) => {
  await openBytes(lens, readFileSync(WORLD), "world.sav");
  const editable = field(lens, "Treasury").and(lens.locator("input:enabled:not([readonly])"));
  await expect(editable).toHaveCount(1);
  await setAttributes(lens, { readonly: "" });
  await expect(editable).toHaveCount(0);
});

test("the released attribute names", async ({ page, lens }) => {
  const progress = readFileSync(fixturePath("tears-of-the-kingdom/progress.sav"));
  const list = readFileSync(fixturePath("companions/names.txt"), "utf8");
  const server = await serve({ "/lists/": fixturePath("companions"), "/": siteDir });
  await page.goto(server.url);
  await listen(page);
  await setAttributes(lens, { names: "/lists/names.txt" });
  await openBytes(lens, progress, "progress.sav");
  const listed = open(progress, { companions: [Buffer.from(list)] });
  expect((await heard(page, "open")).info.named).toEqual(listed.info().named);
  expect(listed.info().named).not.toEqual(open(progress).info().named);
  server.close();
});

test("the released custom properties", async ({ lens }) => {
  await openBytes(lens, readFileSync(WORLD), "world.sav");
  const rules = await lens.evaluate(({ shadowRoot }) =>
    shadowRoot.adoptedStyleSheets.flatMap((sheet) =>
      [...sheet.cssRules].map((rule) => rule.cssText),
    ),
  );
  const names = [
    ...["accent", "accent-text", "background", "surface", "border", "text", "muted"],
    ...["mono-font", "height", "radius", "frame"],
  ];
  expect(names.filter((name) => !new RegExp(`--savelens-${name}[,)]`).test(rules.join()))).toEqual(
    [],
  );
  // A browser does not give back the text of a shorthand that has a variable in it.
  await lens.evaluate((element) => element.style.setProperty("--savelens-font", "Georgia"));
  await expect(field(lens, "Treasury")).toHaveCSS("font-family", "Georgia");
});
