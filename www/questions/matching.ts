// How every filter and search box matches: each typed word, in any order, whatever the accents.

/** Text without what people type differently. */
export function fold(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("’", "'").toLowerCase();
}

export function wordsOf(query: string): string[] {
  return fold(query).split(/\s+/).filter(Boolean);
}

export function hasAll(folded: string, words: string[]): boolean {
  return words.every((word) => folded.includes(word));
}

/** Puts `Slot 9` before `Slot 10`. */
export const byName = new Intl.Collator(undefined, { numeric: true }).compare;
