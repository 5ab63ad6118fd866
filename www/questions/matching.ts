// How the page's own filters and search boxes match: each typed word, in any order, whatever the
// case, accents and punctuation. Tables are filtered in the same way by `src/game/matching.rs`.

/** Text in lower case, without accents. */
export function fold(text: string): string {
  return text.normalize("NFKD").replace(/\p{M}/gu, "").replaceAll("’", "'").toLowerCase();
}

/** Folded text without punctuation, or a space before a number: `ak47` for `ak-47` and `ak 47`. */
export function unpunctuated(folded: string): string {
  return folded.replace(/[!-/:-@[-`{-~]/g, "").replace(/ (?=\d)/g, "");
}

export function wordsOf(query: string): string[] {
  return fold(query).split(/\s+/).filter(Boolean);
}

export function hasAll(folded: string, words: string[]): boolean {
  // The point and the sign of a number are not punctuation.
  const isNearly = (word: string) =>
    /\p{L}/u.test(word) && unpunctuated(folded).includes(unpunctuated(word));
  return words.every((word) => folded.includes(word) || isNearly(word));
}

/** Puts `Slot 9` before `Slot 10`. */
export const byName = new Intl.Collator(undefined, { numeric: true }).compare;
