// The element on somebody else's page, with its script on another origin.
import { serve } from "../../scripts/lib/serve.mjs";
import { blocks } from "../support/docs.mjs";
import { test } from "./host.mjs";
import { button, drop, editGold, expect, fixture, fixturePath, line, open } from "./setup.mjs";

/** The first block of a language in the embedding guide. */
const documented = (language) => blocks("docs/embedding.md", language)[0];

test("the guide's two lines work under the guide's policy", async ({ page, host }) => {
  const policy = `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; ${documented("csp")}">`;
  await host(documented("html"), { script: policy });
  const lens = page.locator("save-lens");
  await drop(lens, fixturePath("unreal/ue5.sav"));
  expect(open((await editGold(page, lens, 5)).bytes).get("/Player/Gold")).toBe(5);
});

test("it leaks nothing, and fetches its module only when needed", async ({ page, host }) => {
  const state = () =>
    page.evaluate(() => [
      Object.keys(window),
      document.styleSheets.length,
      document.adoptedStyleSheets.length,
    ]);
  await host("", { script: "" });
  const before = await state();
  const { requests } = await host("<save-lens></save-lens>");
  await expect(button(page, "Choose files")).toBeVisible();
  // The script, and the part that it shares with the views that come later.
  const firstScreen = ["/savelens/savelens.js", expect.stringContaining("/savelens-chunk-")];
  expect([requests, page.workers()]).toEqual([firstScreen, []]);
  await button(page, "Try a sample: Icarus").click();
  await expect(page.getByLabel("Name", { exact: true })).toHaveValue("Riverside");
  expect(requests.filter((url) => url.includes("/data/"))).toEqual(["/savelens/data/icarus.txt"]);
  expect((await state()).flat().filter((name) => !`${name}`.startsWith("__p"))).toEqual(
    before.flat(),
  );
  expect(await page.evaluate(() => navigator.serviceWorker.getRegistrations())).toEqual([]);
});

test("several work apart, take only their own drops, and free their workers", async ({
  page,
  host,
}) => {
  await host(
    '<p>Text</p><save-lens id="a" src="saves/unreal/ue4.sav"></save-lens><save-lens id="b"></save-lens>',
  );
  const [a, b] = [page.locator("#a"), page.locator("#b")];
  await page.evaluate(() => {
    window.events = [];
    for (const type of ["savelens-open", "savelens-change", "savelens-error", "drop"]) {
      document.addEventListener(
        type,
        (event) => event.target.id !== "a" && events.push(`${type} ${event.defaultPrevented}`),
      );
    }
  });
  await drop(page.locator("body > p"), fixturePath("unreal/ue5.sav"));
  const opening = (bytes) =>
    b.evaluate(
      (lens, bytes) => lens.open(new Blob([Uint8Array.from(bytes)])).catch((error) => error.code),
      bytes,
    );
  expect(await opening([])).toBe("unrecognised");
  await opening([...fixture("unreal/ue5.sav")]);
  await editGold(page, b, 9);
  await expect(a.getByLabel("Gold", { exact: true })).toHaveValue("1,250");
  expect(await page.evaluate(() => events)).toEqual([
    "drop false",
    "savelens-error false",
    "savelens-open false",
    "savelens-change false",
  ]);

  await b.evaluate((lens) => {
    window.removed = lens;
    lens.remove();
  });
  await expect.poll(() => page.workers().length).toBe(1);
  await page.evaluate(() => document.body.append(removed));
  await button(b, "Undo").click();
  await expect(line(b, "/Player/Gold")).toContainText("1250");
});

test("hostile CSS and a narrow column do not reach it, and custom properties do", async ({
  page,
  host,
}) => {
  const hostile =
    "* { color: red !important; font: italic 60px serif !important; letter-spacing: 9px !important; text-transform: uppercase !important } button, div div { display: none !important }";
  await host(
    `<style>${hostile} save-lens { width: 300px; --savelens-accent: rgb(0, 90, 0) }</style><save-lens theme="light" src="saves/icarus/Mounts.json"></save-lens>`,
  );
  const download = button(page, "Download");
  for (const [property, value] of Object.entries({
    "font-size": "14px",
    "text-transform": "none",
    "background-color": "rgb(0, 90, 0)",
  })) {
    await expect(download).toHaveCSS(property, value);
  }
  await expect(page.locator(".app")).toHaveCSS("letter-spacing", "normal");
  expect(await page.locator(".app").evaluate((app) => app.scrollWidth)).toBeLessThanOrEqual(300);
  await page.locator("save-lens").evaluate((lens) => lens.setAttribute("theme", "dark"));
  await expect(page.locator(".app")).toHaveCSS("color-scheme", "dark");
});

test("src, path, names and readonly show an example", async ({ page, host }) => {
  await host(
    '<save-lens src="saves/tears-of-the-kingdom/progress.sav" names="saves/companions/names.txt" path="/Sample.SecretDoorOpen" readonly></save-lens>',
  );
  const flag = line(page, "/Sample.SecretDoorOpen");
  await expect(flag).toHaveAttribute("aria-selected", "true");
  await page.getByRole("tree").press("Enter");
  await page.getByRole("tab", { name: "Overview" }).click();
  await expect(page.getByRole("region", { name: "Wallet and time" })).toContainText("1,337");
  await expect(
    page.getByRole("textbox").or(button(page, "Download")).or(button(page, "Undo")),
  ).toHaveCount(0);
});

test("a failed src explains itself", async ({ page, host }) => {
  const closed = await serve({ "/": fixturePath("unreal") }, { cors: false });
  await host(
    `<save-lens src="missing.sav"></save-lens><save-lens src="${closed.url}ue4.sav"></save-lens>`,
  );
  await expect(page.getByRole("alert")).toContainText(["404", "CORS"]);
  closed.close();
});

test("the embed page takes options from its URL, and only plain addresses", async ({
  page,
  context,
  host,
  site,
}) => {
  const cookies = [];
  const saves = await serve(
    { "/": fixturePath("unreal") },
    { log: ({ headers }) => cookies.push(headers.cookie) },
  );
  await context.addCookies([{ name: "session", value: "secret", url: saves.url }]);
  const frame = (options) =>
    `<iframe title="Savelens" width="900" height="500" src="${site}embed.html?${new URLSearchParams(options)}"></iframe>`;
  const refused = [
    "data:,GVAS",
    "javascript:alert(1)",
    saves.url.replace("//", "//user:password@"),
  ];
  await host(
    [
      frame({ src: `${saves.url}ue4.sav`, path: "/Player/Gold", readonly: "" }),
      ...refused.map((src) => frame({ src })),
    ].join(""),
    { script: "" },
  );
  const [first, ...others] = [0, 1, 2, 3].map((index) =>
    page.locator("iframe").nth(index).contentFrame(),
  );
  await expect(line(first, "/Player/Gold")).toHaveAttribute("aria-selected", "true");
  await expect(button(first, "Download")).toHaveCount(0);
  for (const other of others) await expect(other.getByRole("alert")).toContainText("was ignored");
  expect(cookies).toEqual([undefined]);
  saves.close();
});
