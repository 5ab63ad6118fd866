// Whether saves are kept, and how many. Both are in localStorage, which is read each time, so that
// a change in one tab holds in all. Where it is blocked, they last as long as the page.

export interface Limits {
  originals: number;
  /** Of all files together, those of the edits that can be resumed included. */
  megabytes: number;
}

const DEFAULT_LIMITS: Limits = { originals: 30, megabytes: 300 };
const KEY = "savelens-saves";

interface Settings extends Partial<Limits> {
  /** It is absent until the user has chosen. */
  isOn?: boolean;
}

let unstored: Settings | undefined;

export function readSettings(): Settings & Limits {
  try {
    return { ...DEFAULT_LIMITS, ...(unstored ?? JSON.parse(localStorage.getItem(KEY) ?? "{}")) };
  } catch {
    return DEFAULT_LIMITS;
  }
}

export function changeSettings(change: Settings): void {
  const settings = { ...readSettings(), ...change };
  try {
    localStorage.setItem(KEY, JSON.stringify(settings));
    unstored = undefined;
  } catch {
    unstored = settings;
  }
}

export function clearSettings(): void {
  try {
    localStorage.removeItem(KEY);
  } catch {
    // Nothing can have been stored.
  }
  unstored = undefined;
}
