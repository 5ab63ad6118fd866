// Whole tasks, done by visible names only: with a mouse, by keyboard, and on a phone.
import { readFileSync } from "node:fs";
import { keyboard, mouse } from "./hands.mjs";
import {
  button,
  COMMUNITY_IN_FULL,
  corpusPath,
  downloads,
  expect,
  expectAccessible,
  fixturePath,
  hasCorpus,
  open,
  openFiles,
  test,
} from "./setup.mjs";

const PROGRESS = fixturePath("tears-of-the-kingdom/slot_00/progress.sav");

const WAYS = [
  { name: "with a mouse", hands: mouse, width: 1280, colorScheme: "light", isAudited: true },
  { name: "by keyboard", hands: keyboard, width: 1280, colorScheme: "light", isAudited: false },
  { name: "at 360 px", hands: mouse, width: 360, colorScheme: "dark", isAudited: true },
];

const named = (scope, name) => scope.getByRole("button", { name });
const titlesOf = (save, table) => save.table(table).map(({ title }) => title);

/** Each task does what a player would, calls `look` where axe should, and checks the download. */
const TASKS = {
  async "add a Hylian Shield"({ lens, user, start, look, saved }) {
    const before = await start(PROGRESS);
    await user.press(button(lens, "Shields"));
    await user.press(named(lens, "Add a shield"));
    await user.type(lens.getByRole("combobox", { name: "Search" }), "hylian sh");
    await look();
    await user.choose(lens.getByRole("option", { name: /^Hylian Shield/ }));
    await expect(lens.getByRole("row", { name: /Hylian Shield/ })).toBeVisible();
    await look();
    const after = await saved();
    const last = before.table("@shields").length;
    expect(after.get(`@shields/${last}/item`)).toBe("Weapon_Shield_030");
    expect(after.get(`@shields/${last}/durability`)).toBe(800);
  },

  async "repair every weapon"({ lens, user, start, look, saved }) {
    const before = await start(PROGRESS);
    const worn = (save) => save.table("@weapons").filter((row) => row.actions.includes("repair"));
    expect(worn(before).length).toBeGreaterThan(0);
    await user.press(button(lens, "Weapons"));
    await user.press(named(lens, "Repair all"));
    const report = `Repaired ${worn(before).length} of ${before.table("@weapons").length}`;
    await expect(lens.getByRole("status")).toContainText(report);
    await expect(button(lens, "Undo this")).toBeVisible();
    await look();
    expect(worn(await saved())).toEqual([]);
  },

  async "find the nearest missing shrine"({ lens, user, start, look }) {
    const layers = (await start(PROGRESS)).layers();
    const [x, y] = layers.find(({ isPlayer }) => isPlayer).features[0].points[0];
    const away = ({ points: [[east, south]] }) => Math.hypot(east - x, south - y);
    const shrines = layers.find(({ label }) => label === "Shrines").features;
    const [nearest] = shrines.filter(({ done }) => !done).sort((a, b) => away(a) - away(b));
    await user.press(button(lens, "Completion"));
    await look();
    await user.press(named(lens, /^Shrines \d+ of 152/));
    await user.press(button(lens, "Show on the map"));
    await user.press(named(lens, /Nearest/));
    const card = lens.getByRole("region", { name: "Chosen on the map" });
    await expect(card.getByRole("heading")).toHaveText(nearest.label);
    await expect(card).toContainText("Missing");
    await look();
  },

  async "revive a prospector"({ lens, user, start, look, saved }) {
    const before = await start(fixturePath("icarus/account/Riverside.json"));
    const alive = `@players/${titlesOf(before, "@players").indexOf("Trapper")}/alive`;
    expect(before.get(alive)).toBe(false);
    await user.press(button(lens, "Players"));
    await look();
    await user.press(button(lens, "Details of Trapper"));
    await user.press(button(lens, "Revive"));
    await expect(lens.getByRole("status")).toContainText("Revived Trapper");
    await look();
    expect((await saved()).get(alive)).toBe(true);
  },

  async "give a survivor a skill"({ lens, user, start, look, saved }) {
    const before = await start(COMMUNITY_IN_FULL);
    const skills = `@survivors/${titlesOf(before, "@survivors").indexOf("Scout Sample")}/skills`;
    await user.press(button(lens, "Survivors"));
    await user.press(button(lens, "Details of Scout Sample"));
    await look();
    await user.press(named(lens, /^Skills/));
    await user.press(button(lens, "Add a skill"));
    await user.type(lens.getByRole("combobox", { name: "Search" }), "compu");
    await user.choose(lens.getByRole("option", { name: /^Computers/ }));
    await expect(lens).toContainText("Scout Sample learnt Computers");
    await look();
    expect(titlesOf(await saved(), skills)).toEqual([...titlesOf(before, skills), "Computers"]);
  },

  async "change the gold in the Expedition 33 save"({ lens, user, start, look, saved }) {
    test.skip(!hasCorpus, "needs the corpus");
    const before = await start(corpusPath("unreal/ue5.4_expedition33-slot0.sav"));
    await user.type(lens.getByRole("textbox", { name: /^(Gold|Chroma)/ }), "1,000,000\n");
    await expect(lens.getByRole("tab", { name: "Changes" })).toContainText("1");
    await look();
    expect(before.diff(await saved())).toMatchObject([{ path: "/Gold", new: "1000000" }]);
  },
};

for (const [title, task] of Object.entries(TASKS)) {
  for (const { name, hands, width, colorScheme, isAudited } of WAYS) {
    test(`${title}, ${name}`, async ({ page, lens }) => {
      await page.emulateMedia({ colorScheme });
      await page.setViewportSize({ width, height: 720 });
      const user = hands(page);
      const start = async (file) => {
        await openFiles(lens, file);
        return open(readFileSync(file));
      };
      const look = () => isAudited && expectAccessible(page, lens);
      const saved = async () => {
        const [file] = await downloads(page, () => user.press(button(lens, "Download")));
        return open(file.bytes);
      };
      await task({ lens, user, start, look, saved });
    });
  }
}
