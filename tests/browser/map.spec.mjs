// The map: its measures, clusters and labels, and a picture of the user's own under it.
import { markerFiles } from "../support/markers.mjs";
import { button, drop, expect, field, openFiles, tab, test } from "./setup.mjs";

const card = (lens) => lens.getByRole("region", { name: "Chosen on the map" });
const position = async (lens) =>
  (await lens.locator(".position").innerText()).split(", ").map(Number);

async function openMap(lens, side) {
  await openFiles(lens, ...markerFiles(side));
  await tab(lens, "Map");
  await expect(lens.locator(".scale")).not.toBeEmpty();
}

/** Where a point of a map of `side` by `side` markers is on the page, while all of it is shown. */
async function pixelOf(lens, side, [x, y]) {
  const box = await lens.locator("canvas").boundingBox();
  const extent = (side - 1) * 100;
  const scale = (0.9 * Math.min(box.width, box.height)) / extent;
  return [
    box.x + box.width / 2 + (x - extent / 2) * scale,
    box.y + box.height / 2 + (y - extent / 2) * scale,
  ];
}

/** The texts of the next frame, each with the box that it covers. */
function textsDrawn(lens) {
  return lens.locator("canvas").evaluate(async (canvas) => {
    const context = canvas.getContext("2d");
    const frame = () => new Promise(requestAnimationFrame);
    await frame();
    let texts = [];
    context.fillText = (text, x, y) =>
      texts.push({ text, x, y, width: context.measureText(text).width });
    for (const key of ["ArrowLeft", "ArrowRight"]) {
      texts = [];
      canvas.dispatchEvent(new KeyboardEvent("keydown", { key }));
      await frame();
    }
    delete context.fillText;
    // The grid's numbers stand along the top and the left.
    return texts.filter(({ x, y }) => x > 5 && y > 9);
  });
}

test("it tells the position under the pointer, and a card gives a marker's", async ({
  page,
  lens,
}) => {
  await openMap(lens, 5);
  await expect(lens.locator(".scale")).toHaveText("50");
  await page.mouse.move(...(await pixelOf(lens, 5, [150, 50])));
  const [x, y] = await position(lens);
  expect(Math.hypot(x - 150, y - 50)).toBeLessThan(2);
  await page.mouse.click(...(await pixelOf(lens, 5, [300, 100])));
  await expect(card(lens)).toContainText(/Cairn 8.*Coordinates300, 100/s);
});

test("a crowd is drawn as clusters that count every marker, and keys reach one", async ({
  page,
  lens,
}) => {
  await openMap(lens, 142);
  const counts = (await textsDrawn(lens)).map(({ text }) => Number(text));
  expect(counts.length).toBeLessThan(300);
  expect(counts.reduce((sum, count) => sum + count)).toBe(142 * 142);
  await lens.locator("canvas").focus();
  await expect(async () => {
    await page.keyboard.press("Enter");
    await expect(card(lens)).toBeVisible({ timeout: 200 });
  }).toPass();
  await expect(card(lens).getByRole("heading")).toHaveText(/^Cairn \d+$/);
});

test("names appear on zooming in, and none covers another", async ({ lens }) => {
  await openMap(lens, 30);
  const names = async () => (await textsDrawn(lens)).filter(({ text }) => text.startsWith("Cairn"));
  expect(await names()).toEqual([]);
  for (let step = 0; step < 3; step += 1) await button(lens, "Zoom in").click();
  const written = await names();
  expect(written.length).toBeGreaterThan(20);
  const covers = (a, b) =>
    a !== b && Math.abs(a.y - b.y) < 12 && Math.abs(a.x - b.x) < (a.width + b.width) / 2;
  expect(written.filter((a) => written.some((b) => covers(a, b)))).toEqual([]);
});

test.describe("by touch", () => {
  test.use({ hasTouch: true, viewport: { width: 390, height: 780 } });

  test("a tap near a marker chooses it, and two fingers zoom", async ({ page, lens }) => {
    await openMap(lens, 5);
    const [x, y] = await pixelOf(lens, 5, [200, 100]);
    await page.touchscreen.tap(x + 18, y);
    await expect(card(lens)).toContainText("Cairn 7");
    const before = Number(await lens.locator(".scale").innerText());
    const session = await page.context().newCDPSession(page);
    const touch = (type, apart) => {
      const touchPoints = apart ? [-apart, apart].map((side) => ({ x: x + side, y })) : [];
      return session.send("Input.dispatchTouchEvent", { type, touchPoints });
    };
    await touch("touchStart", 20);
    await touch("touchMove", 120);
    await touch("touchEnd");
    await expect
      .poll(async () => Number(await lens.locator(".scale").innerText()))
      .toBeLessThan(before);
  });
});

/** A square PNG whose left half is red and whose right half is blue. */
async function picture(page, side = 100) {
  const bytes = await page.evaluate(async (side) => {
    const canvas = new OffscreenCanvas(side, 100);
    const context = canvas.getContext("2d");
    for (const [half, colour] of ["#f00", "#00f"].entries()) {
      context.fillStyle = colour;
      context.fillRect((half * side) / 2, 0, side / 2, 100);
    }
    return [...new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer())];
  }, side);
  return { name: "map.png", bytes };
}

async function colourAt(lens, point) {
  const box = await lens.locator("canvas").boundingBox();
  const [x, y] = await pixelOf(lens, 5, point);
  const [red, , blue, alpha] = await lens
    .locator("canvas")
    .evaluate(
      (canvas, at) => [...canvas.getContext("2d").getImageData(...at, 1, 1).data],
      [x - box.x, y - box.y],
    );
  if (alpha < 200) return "none";
  return red > blue ? "red" : "blue";
}

test("a dropped picture is lined up by two markers, remembered and removed", async ({
  page,
  lens,
}) => {
  await openMap(lens, 5);
  await drop(lens, await picture(page));
  const colours = () => Promise.all([70, 130, 270].map((x) => colourAt(lens, [x, 30])));
  await expect.poll(colours).toEqual(["red", "red", "blue"]);
  // The picture's middle and its far corner are said to show (100, 100) and (200, 200).
  for (const [point, prompt] of [
    [[100, 100], "where the picture shows Cairn 6"],
    [[200, 200], "a second marker"],
    [[200, 200], "where the picture shows Cairn 12"],
  ]) {
    await page.mouse.click(...(await pixelOf(lens, 5, point)));
    await expect(lens.locator(".lining-up")).toContainText(prompt);
  }
  await page.mouse.click(...(await pixelOf(lens, 5, [400, 400])));
  await expect.poll(colours).toEqual(["red", "blue", "none"]);

  await page.reload();
  await openMap(lens, 5);
  await expect.poll(colours).toEqual(["red", "blue", "none"]);
  await button(lens, "Remove").click();
  await expect.poll(colours).toEqual(["none", "none", "none"]);
  await page.reload();
  await openMap(lens, 5);
  await expect(button(lens, "Choose a picture")).toBeVisible();
});

test("a picture that could run something, is damaged or is too large is refused", async ({
  page,
  lens,
}) => {
  await openMap(lens, 5);
  const cut = (await picture(page)).bytes.slice(0, 30);
  for (const [bytes, cause] of [
    ['<svg xmlns="http://www.w3.org/2000/svg"/>', "not a PNG, JPEG or WebP"],
    [cut, "is damaged"],
    [(await picture(page, 8200)).bytes, "limit of 8192 pixels"],
  ]) {
    const file = { name: "map.png", mimeType: "image/png", buffer: Buffer.from(bytes) };
    await field(lens, "Choose a picture").setInputFiles(file);
    await expect(lens.getByRole("alert")).toContainText(cause);
  }
  await expect(button(lens, "Line up")).toHaveCount(0);
});
