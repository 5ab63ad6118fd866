// What the page asks of a save up to its first rows. The starter keeps the code that this runs.
import instantiate from "savelens-core";
import { gameData } from "../../pkg/src/game-data.ts";
import { init, openBlob, type Save } from "../../pkg/src/index.ts";
import { Questions } from "../../www/questions/index.ts";

const ROWS_IN_SIGHT = 40;

/** Visits each file, and returns the exports of the module that did the work. */
export async function tour(
  module: Uint8Array<ArrayBuffer>,
  files: Blob[],
  lenses: string[],
): Promise<Record<string, unknown>> {
  await init(module);
  // The worker meets a save before it has fetched the data of its game.
  const data = [...gameData];
  for (const [game] of data) gameData.set(game, null);
  for (const file of files) await visit(file, lenses);
  for (const [game, text] of data) gameData.set(game, text);
  for (const file of files) await visit(file, lenses);
  return { ...(await instantiate()) };
}

async function visit(file: Blob, lenses: string[]): Promise<void> {
  // Some fixtures are no saves, which players drop too.
  const save = await openBlob(file).catch(() => undefined);
  if (!save) return;
  attachLenses(save, lenses);
  showInList(save);
  showOverview(save);
  showTree(save);
  save.free();
}

function attachLenses(save: Save, lenses: string[]): void {
  for (const lens of lenses) {
    try {
      save.attach(new TextEncoder().encode(lens));
    } catch {
      // It is another game's.
    }
  }
}

function showInList(save: Save): void {
  const { thumbnail } = save.summary();
  if (thumbnail) save.bytes(thumbnail);
  save.partnerName("saveGame_0.sav");
  save.missingPartner();
  save.original();
}

function showOverview(save: Save): void {
  save.info();
  save.lenses();
  save.check();
  const [first] = save.sections();
  if (!first) return;
  for (const { id } of save.section(first.id).tables) save.table(id);
}

function showTree(save: Save): void {
  new Questions(save).listing("", { filter: "", isSorted: false });
  save.children("", 0, ROWS_IN_SIGHT);
  save.details("");
}
