// A written save, in the form in which it goes out: its own files, a new store, or Steam's files.
import type { NamedFile } from "../../pkg/src/store.ts";
import { afterEarlierEdits, steamZipName, zipName } from "../game-pass.ts";
import type { OpenSave } from "../open-save.ts";
import { asFailure, folderOf, type GamePass, type Written } from "../protocol.ts";

export type Form = "files" | "store" | "steam";

export interface Offer {
  form: Form;
  written: Written;
  /** How many edits there had been when it was written. */
  edits: number;
  files: NamedFile[];
  warnings: string[];
  /** Every file of the store that differs from the one on the disk. */
  replacements?: NamedFile[];
  untouched?: NamedFile;
  /** Why no store could be written. There are no `files` then. */
  refusal?: string;
}

export function usualForm(save: OpenSave): Form {
  const { store } = save.source.entry;
  return store && (save.info.edited || store.edited.length > 0) ? "store" : "files";
}

export async function makeOffer(save: OpenSave, form: Form): Promise<Offer> {
  const written = await save.call("write");
  const offer: Offer = { form, written, edits: save.edits, files: [], warnings: written.warnings };
  const usualPartnerName = (await save.read("partnerName", save.name)) ?? "";
  const { store, path } = save.source.entry;
  if (!store || form === "files") {
    offer.files.push({ name: save.name, blob: written.file });
    // Under any other name it would leave the old one in use.
    const name = save.partner?.path ?? usualPartnerName;
    if (written.partner) offer.files.push({ name, blob: written.partner });
    return offer;
  }
  const own = [{ name: path, blob: written.file }];
  if (written.partner && !(await isUnchanged(written.partner, save, store, usualPartnerName)))
    own.push({ name: folderOf(path) + usualPartnerName, blob: written.partner });
  offer.replacements = afterEarlierEdits(store, own);
  if (form === "steam") {
    const blob = await save.call("writeSteamFiles", store, offer.replacements);
    return { ...offer, files: [{ name: steamZipName(store), blob }] };
  }
  try {
    const { edited, untouched, warnings } = await save.call(
      "writeStore",
      store,
      offer.replacements,
    );
    offer.files.push({ name: zipName(store, "store, edited"), blob: edited });
    offer.untouched = { name: zipName(store, "store, untouched"), blob: untouched };
    offer.warnings = [...offer.warnings, ...warnings];
  } catch (error) {
    const failure = asFailure(error);
    if (failure.code === "cancelled" || failure.code === "crashed") throw error;
    offer.refusal = failure.message;
  }
  return offer;
}

/** A container is marked as changed only if it is. */
async function isUnchanged(
  partner: Blob,
  save: OpenSave,
  store: GamePass,
  partnerName: string,
): Promise<boolean> {
  const name = folderOf(save.source.entry.path) + partnerName;
  const stored = [...store.edited, ...store.files].find((file) => file.name === name);
  // If it can no longer be read, writing the store will say so.
  return save.call("areEqual", partner, stored?.blob).catch(() => false);
}
