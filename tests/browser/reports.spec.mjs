// An error's report is for strangers, so it holds nothing of the save.
import { readFileSync } from "node:fs";
import { button, drop, expect, fixture, openFiles, test } from "./setup.mjs";

const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url)));

async function copiedReport(page, lens) {
  await lens.getByText("Report this").click();
  await button(lens, "Copy the report").click();
  const text = await lens.locator(".report pre").textContent();
  await expect.poll(() => page.evaluate(() => navigator.clipboard.readText())).toBe(text);
  const browser = await page.evaluate(() => navigator.userAgent);
  await button(lens, "Dismiss").click();
  return text.replace(`\nBrowser: ${browser}`, "").split("\n");
}

test("a report has the version, the format and the error, and none of the message", async ({
  page,
  context,
  lens,
}) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await openFiles(lens, { name: "Secret.sav", bytes: fixture("unreal/ue5.sav") });
  await lens.evaluate((element) => element.setAttribute("path", "/Player/Secret"));
  await expect(lens.getByRole("alert")).toContainText("Secret");
  expect(await copiedReport(page, lens)).toEqual([
    `Savelens: ${version}`,
    "Format: gvas",
    "Error: not-found",
    expect.stringMatching(/^During: read [a-zA-Z]+$/),
  ]);

  // The open save's format says nothing of another file.
  await drop(lens, { name: "Secret.json", bytes: '{"Secret": [1, Secret' });
  await expect(lens.getByRole("alert")).toContainText("Secret.json could not be opened");
  const report = (await copiedReport(page, lens)).join("\n");
  expect(report).toMatch(/^Format: json\nError: (syntax|truncated)\nDuring: open$/m);
  expect(report).not.toMatch(/Secret|gvas/);
});
