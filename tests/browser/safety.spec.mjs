// What must hold in every view: text stays text, everyone can use it, and no edit is lost.
import {
  button,
  COMMUNITY,
  differences,
  download,
  drop,
  expect,
  expectAccessible,
  field,
  fixture,
  fixturePath,
  open,
  openFiles,
  pick,
  search,
  section,
  select,
  tab,
  test,
  type,
  WORLD,
} from "./setup.mjs";

const MARKUP = '<img src=x onerror="window.hacked=1"><script>window.hacked=1</script>';

/** Calls `look` in every view, with something in each. */
async function tour(page, lens, world, query, look) {
  await look("first screen");
  await drop(lens, world, COMMUNITY, {
    name: `${world.name}.txt`,
    bytes: Buffer.from("Dear diary, hello."),
  });
  await lens.getByText("not opened").click();
  await look("list");
  await lens.locator(".slot").filter({ hasText: "Manor Lords" }).click();
  await section(lens, "Regions");
  await type(lens, "Name, row 2", `${query} again`);
  await look("table");
  await section(lens, "Status");
  await type(lens, "Year", "never");
  await expect(lens.getByRole("alert")).toBeVisible();
  await look("overview");
  await tab(lens, "Map");
  await lens.locator("canvas").press("Enter");
  await look("map");
  await select(lens, "/savedRegions/0/CustomName");
  await expect(field(lens, "Value")).toBeVisible();
  await look("tree");
  await search(lens, query);
  await expect(lens.getByRole("status")).toHaveText(/\d+ match(es)?$/);
  await look("search");
  await tab(lens, "Compare");
  await pick(page, button(lens, "Choose the other save"), WORLD);
  await expect(lens.getByRole("status")).toContainText("difference");
  await look("compare");
  for (const [name, ready] of [
    ["Hex", ".digits .selected"],
    ["Changes", ".step"],
    ["Warnings", "[role=status]"],
  ]) {
    await tab(lens, name);
    await lens.locator(ready).first().waitFor();
    await look(name);
  }
  for (const name of ["Download", "Download anyway"]) {
    await button(lens, name).click();
    await expect(lens.getByRole("dialog")).toBeVisible();
    await look(name);
  }
}

for (const [colorScheme, width] of [
  ["light", 1280],
  ["dark", 360],
]) {
  test(`axe finds nothing serious, and nothing overflows, ${colorScheme} at ${width} px`, async ({
    page,
    lens,
  }) => {
    test.slow();
    await page.emulateMedia({ colorScheme });
    await page.setViewportSize({ width, height: 800 });
    await tour(
      page,
      lens,
      { name: "world.sav", bytes: fixture("manor-lords/saveGame_0.sav") },
      "Altdorf",
      (view) => test.step(view, () => expectAccessible(page, lens)),
    );
  });
}

test("markup in strings, property names and the file name stays text in every view", async ({
  page,
  lens,
}) => {
  const world = open(fixture("manor-lords/saveGame_0.sav"));
  world.set("@regions/0/name", MARKUP);
  world.set("/saveName", MARKUP);
  world.insert(`/${MARKUP.replaceAll("/", "~1")}`, {
    type: "QuantumProperty",
    value: { raw: "AQ==" },
  });
  await tour(
    page,
    lens,
    { name: "<img src=x onerror=alert(1)>.sav", bytes: world.toBytes() },
    MARKUP,
    async (view) => {
      if (view !== "first screen") await expect(lens, view).toContainText("<img src=x onerror=");
      await expect(lens.locator('script, img[src="x"]'), view).toHaveCount(0);
      expect(await page.evaluate(() => window.hacked), view).toBeUndefined();
    },
  );
});

test("when the worker dies, the file and its edits come back", async ({ page, lens }) => {
  await openFiles(lens, COMMUNITY);
  await type(lens, "Food", 99);
  await button(lens, "Reveal the map").click();
  await button(lens, "Undo").click();
  await expect(button(lens, "Redo")).toBeEnabled();
  await page.workers()[0].evaluate(() => void setTimeout(() => self.close()));
  await expect(lens.getByRole("alert")).toContainText("all your edits have been recovered");
  await expect(button(lens, "Redo")).toBeEnabled();
  expect(differences(COMMUNITY, await download(page))).toEqual([
    "/CommunitySave/CommunityResources[1]",
  ]);
});

test("long work shows progress and can be cancelled, and the edits remain", async ({
  page,
  lens,
}) => {
  await openFiles(lens, COMMUNITY);
  await type(lens, "Food", 99);
  await expect(lens.locator(".title")).toContainText("edited");
  // Stands for work that takes for ever.
  const stall = () =>
    page.workers()[0].evaluate(
      () =>
        void setTimeout(() => {
          for (;;);
        }),
    );
  await stall();
  await search(lens, "a");
  await button(lens, "Stop").click();
  await expect(button(lens, "Search on")).toBeVisible();
  await button(lens, "Download").click();
  await expect(lens.getByRole("progressbar", { name: "Writing and checking" })).toBeVisible();
  await button(lens, "Cancel").click();
  expect(open((await download(page)).bytes).get("@food")).toBe(99);
});

test("when the check of the result fails, nothing is offered and the edits remain", async ({
  lens,
}) => {
  // With this key the file would be taken for an exported document, which only opening it shows.
  const patch = JSON.stringify([{ op: "add", path: "/savelens", value: 1 }]);
  await openFiles(lens, fixturePath("json/save.json"), { name: "fix.json", bytes: patch });
  await button(lens, "Apply the fix").click();
  await button(lens, "Download").click();
  await expect(lens.getByRole("alert")).toContainText("your edits are still here");
  await expect(lens.getByRole("dialog")).toHaveCount(0);
  await expect(button(lens, "Undo")).toBeEnabled();
});

test("a browser without SIMD is told so", async ({ page, lens }) => {
  await page.context().route("**/savelens-worker.js", async (route) => {
    const response = await route.fetch();
    await route.fulfill({
      response,
      body: `WebAssembly.validate = () => false;${await response.text()}`,
    });
  });
  await page.addInitScript(() =>
    Object.defineProperty(navigator, "serviceWorker", { value: undefined }),
  );
  await page.evaluate(async () => (await navigator.serviceWorker.ready).unregister());
  await page.reload();
  await drop(lens, COMMUNITY);
  await expect(lens.getByRole("alert")).toContainText("lacks WebAssembly with SIMD");
});
