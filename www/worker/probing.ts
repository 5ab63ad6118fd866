// Finds which lens is for a file, from a small part of each, so that nothing is fetched.
import type { Save } from "../../pkg/src/index.ts";
import type { LensProbe } from "../lenses/lens-file.ts";
import { asFailure, isOfNoFormat } from "../protocol.ts";
import { attempt } from "./attempt.ts";
import { openFile } from "./read.ts";

/** Attaches the first that fits. Under its own id, it might bring in a game's code and names. */
export function attachFitting(save: Save, probes: LensProbe[]): LensProbe | undefined {
  const attach = (probe: LensProbe) =>
    save.attach(new TextEncoder().encode(JSON.stringify({ ...probe, lens: 1, id: "probe" })));
  return probes.find((probe) => attempt(() => attach(probe)));
}

/** Opens a file. One that no format reads is opened as bytes, if a lens is for those. */
export async function openForLenses(blob: Blob, probes: LensProbe[]): Promise<Save> {
  try {
    return await openFile(blob);
  } catch (error) {
    const save = isOfNoFormat(asFailure(error)) && (await openFittingBytes(blob, probes));
    if (!save) throw error;
    return save;
  }
}

async function openFittingBytes(blob: Blob, probes: LensProbe[]): Promise<Save | undefined> {
  // Bytes have no class, and a folder's other files need not all be read twice.
  const possible = probes.filter(({ match }) => match?.class === undefined);
  if (possible.length === 0 || blob.size === 0) return undefined;
  const save = await openFile(blob, { asBytes: true });
  if (attachFitting(save, possible)) return save;
  save.free();
  return undefined;
}

export async function hasLensForBytes(blob: Blob, probes: LensProbe[]): Promise<boolean> {
  const save = await openFittingBytes(blob, probes);
  save?.free();
  return save !== undefined;
}
