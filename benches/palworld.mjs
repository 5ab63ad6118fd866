// Palworld's lens: the page on the largest real level, and `check` beside palworld-save-tools.
import { join } from "node:path";
import { chromium } from "@playwright/test";
import { launchOptions } from "../scripts/lib/browser.mjs";
import { packageDir, siteDir } from "../scripts/lib/build.mjs";
import { findPython, pythonPackage } from "../scripts/lib/python.mjs";
import { serve } from "../scripts/lib/serve.mjs";
import { fail, hasCorpus, say, shared } from "../scripts/lib/shell.mjs";
import { timeDrop, timeUnpack } from "./in-page.mjs";
import { release } from "./inputs.mjs";
import { medians, raceProcesses, reportCost, reportSpeed } from "./measure.mjs";
import { usePageWithFile } from "./new-page.mjs";

const RUNS = 3;
/** A cell of the table of pals, which is there only once the lens has been fetched. */
const PAL = '[data-row] [aria-label^="Health IV"]';
const LARGEST = "level-relics_plm";
/** The largest that palworld-save-tools reads. It knows neither Oodle nor the later layouts. */
const LARGEST_OLD = "level-localcc_plz";

/** The same work as `check`: it decodes all that it can, encodes that, and compares. */
const THEIR_CHECK = `
import sys
sys.path.insert(0, sys.argv[1])
from palworld_save_tools.gvas import GvasFile
from palworld_save_tools.palsav import decompress_sav_to_gvas
from palworld_save_tools.paltypes import PALWORLD_CUSTOM_PROPERTIES, PALWORLD_TYPE_HINTS
payload, _ = decompress_sav_to_gvas(open(sys.argv[2], "rb").read())
level = GvasFile.read(payload, PALWORLD_TYPE_HINTS, PALWORLD_CUSTOM_PROPERTIES)
assert level.write(PALWORLD_CUSTOM_PROPERTIES) == payload
`;

const level = (/** @type {string} */ name) =>
  join(shared, `corpus/unreal/ue5.1_palworld-${name}.sav`);

async function measureDrop() {
  const server = await serve({ "/": siteDir, "": packageDir });
  const browser = await chromium.launch(launchOptions());

  /** @param {(page: import("@playwright/test").Page) => Promise<number>} time */
  function onNewPage(time) {
    return usePageWithFile(browser, server.url, level(LARGEST), time);
  }

  const times = await medians(RUNS, async () => ({
    ours: await onNewPage((page) => page.locator("save-lens").evaluate(timeDrop, PAL)),
    theirs: await onNewPage((page) => page.locator("body > input").evaluate(timeUnpack)),
  }));
  reportCost(`Drop to the table of pals: ${LARGEST}`, times, "our `unpack`", 3);
  await browser.close();
  server.close();
}

async function measureCheck() {
  const python = findPython() ?? fail("the benchmark needs Python with pip");
  const peer = pythonPackage(python, "palworld-save-tools", "0.24.0");
  const times = await raceProcesses(
    RUNS,
    [release("savelens"), "check", level(LARGEST_OLD), "--with", "palworld"],
    [python, "-c", THEIR_CHECK, peer, level(LARGEST_OLD)],
  );
  reportSpeed(`\`check\` with the layouts: ${LARGEST_OLD}`, times, "palworld-save-tools", 30);
}

export async function measure() {
  if (!hasCorpus) return say("there is no corpus, so Palworld is not measured");
  await measureDrop();
  await measureCheck();
}
