// Decides what to forget so that the kept saves stay within their limits: first the sessions whose
// edits have all been downloaded, then originals, each oldest first. A session with edits that have
// not been downloaded never goes, and a game's only original goes only with the user's consent.
import { bytesOf, type KeptOriginal, type Records } from "./layout.ts";
import type { Limits } from "./settings.ts";

const MOST_DOWNLOADED_SESSIONS = 5;

export interface Eviction {
  /** What is left. */
  records: Records;
  /** The originals that have gone although each was the only one of its game. */
  onlyOnes: KeptOriginal[];
}

/** It is undefined if the records cannot be made to fit. Those with an id in `spared` stay. */
export function evict(all: Records, limits: Limits, spared: string[]): Eviction | undefined {
  const records = { ...all };
  const isTooLarge = () => bytesOf(records) > limits.megabytes * 1e6;
  const isTooMany = () => records.originals.length > limits.originals;

  const downloaded = all.sessions
    .filter(({ id, hasUnsavedEdits }) => !hasUnsavedEdits && !spared.includes(id))
    .sort((a, b) => a.changedAt - b.changedAt);
  while (downloaded.length > MOST_DOWNLOADED_SESSIONS || (downloaded[0] && isTooLarge())) {
    const oldest = downloaded.shift();
    records.sessions = records.sessions.filter((session) => session !== oldest);
  }

  const without = (gone: KeptOriginal) => records.originals.filter((other) => other !== gone);
  // A file that a session holds too takes no room of its own.
  const helps = (original: KeptOriginal) =>
    isTooMany() ||
    !records.sessions.some(({ copies }) =>
      copies.some(({ file }) => file.hash === original.file.hash),
    );
  const onlyOnes: KeptOriginal[] = [];
  while (isTooMany() || isTooLarge()) {
    const candidates = records.originals
      .filter((original) => !spared.includes(original.id) && helps(original))
      .sort((a, b) => a.keptAt - b.keptAt);
    const spare = candidates.find((one) =>
      without(one).some(({ about }) => about.game === one.about.game),
    );
    const gone = spare ?? candidates[0];
    if (!gone) return undefined;
    if (!spare) onlyOnes.push(gone);
    records.originals = without(gone);
  }
  return { records, onlyOnes };
}
