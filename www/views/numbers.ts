// Numbers and times as people write and read them. It needs no page, so Node can test it.

/** One way to take what was typed. */
export interface Reading {
  /** The number as JSON spells it. It stays text, since 64-bit integers do not fit a double. */
  plain: string;
  /** The same in words that cannot be taken in two ways. */
  label: string;
}

export interface Expecting {
  locale?: string;
  /** Whether the value is known to have a fraction, which makes `1.234` likely to be one. */
  isFraction?: boolean;
}

const GROUP_DIGITS = 3;
const SHOWN_DIGITS = 4;
/** A number with no more decimals than this was probably typed by someone, and is shown whole. */
const TYPED_DECIMALS = 2;
const MOST_DECIMALS = 20;
const MINUTE = 60;
const HOUR = 3600;
const HOURS_A_DAY = 24;

/** The zeros of Arabic, Persian, Devanagari, Bengali and Thai. NFKC sees to full-width digits. */
const ZEROS = [0x660, 0x6f0, 0x966, 0x9e6, 0xe50];
const SAME_SIGNS: Record<string, string> = { "−": "-", "。": ".", "、": ",", "٫": ".", "٬": " " };

const formats = new Map<string, Intl.NumberFormat>();

/** Making a format takes far longer than using one, and a table shows hundreds of numbers. */
function format(locale: string | undefined, options: Intl.NumberFormatOptions): Intl.NumberFormat {
  const key = JSON.stringify([locale, options]);
  let found = formats.get(key);
  if (!found) {
    found = new Intl.NumberFormat(locale, { numberingSystem: "latn", ...options });
    formats.set(key, found);
  }
  return found;
}

function signOf(type: "decimal" | "group", locale: string | undefined): string | undefined {
  const parts = format(locale, {}).formatToParts(1234567.5);
  return parts.find((part) => part.type === type)?.value;
}

function toAscii(typed: string): string {
  let ascii = "";
  for (const letter of typed.normalize("NFKC").replace(/\p{Cf}/gu, "")) {
    const code = letter.charCodeAt(0);
    const zero = ZEROS.find((zero) => code >= zero && code <= zero + 9);
    ascii += zero === undefined ? (SAME_SIGNS[letter] ?? letter) : code - zero;
  }
  return ascii.trim();
}

/** The digits of a whole number whose separators, if any, stand where separators do. */
function ungrouped(whole: string): string | undefined {
  // India groups by two before the last three.
  const isGrouped = /^[1-9]\d{0,2}([., ])(?:\d{2,3}\1)*\d{3}$/.test(whole);
  return isGrouped || /^\d*$/.test(whole) ? whole.replace(/\D/g, "") : undefined;
}

function reading(sign: string, whole: string, fraction: string, locale?: string): Reading {
  const digits = `${sign}${BigInt(whole)}`;
  const decimals = fraction.replace(/0+$/, "");
  if (!decimals) return { plain: digits, label: digits };
  const label = `${digits}${signOf("decimal", locale)}${decimals}`;
  return { plain: `${digits}.${decimals}`, label };
}

/** What a typed number may mean: nothing if it is no number, and two things if it is ambiguous. */
export function readNumber(typed: string, { locale, isFraction }: Expecting = {}): Reading[] {
  const text = toAscii(typed).replace(/[\s'’_]+/g, " ");
  const [, signs = "", body = ""] = /^([+-]?) ?([\d., ]*\d[.,]?)$/.exec(text) ?? [];
  if (!body) return [];
  const sign = signs.replace("+", "");
  const [, before = "", mark = "", after = ""] = /^(.*)([.,])(\d*)$/.exec(body) ?? [];
  const whole = ungrouped(body);
  const wholePart = mark && !before.includes(mark) ? ungrouped(before) : undefined;
  const asWhole = whole === undefined ? [] : [reading(sign, whole, "", locale)];
  const asFraction = wholePart === undefined ? [] : [reading(sign, wholePart, after, locale)];
  const both = [...asWhole, ...asFraction];
  if (both.length < 2 || after.length !== GROUP_DIGITS) return both;

  // One mark with three digits after it: only the reader's habits can tell.
  if (mark === signOf("decimal", locale)) return isFraction ? asFraction : both;
  // Fractions are often copied from guides that write them with a point.
  const mayBeCopied = isFraction && mark === ".";
  return mark === signOf("group", locale) && !mayBeCopied ? asWhole : both;
}

/** A number for reading: grouped, and without the noise that ends a float. */
export function showNumber(value: number | string, locale?: string): string {
  if (typeof value === "string") {
    return /^-?\d+$/.test(value) ? format(locale, {}).format(BigInt(value)) : value;
  }
  if (/e/.test(`${value}`)) return showExactly(Number(value.toPrecision(SHOWN_DIGITS)), locale);
  let decimals = TYPED_DECIMALS;
  if (Number(value.toFixed(TYPED_DECIMALS)) !== value) {
    const wholeDigits = Math.floor(Math.log10(Math.abs(value))) + 1;
    decimals = Math.min(MOST_DECIMALS, Math.max(1, SHOWN_DIGITS - wholeDigits));
  }
  return format(locale, { maximumFractionDigits: decimals }).format(value);
}

/** A number with all its digits and no groups, in a form that `readNumber` takes back. */
export function showExactly(value: number | string, locale?: string): string {
  const text = `${value}`;
  return /e/.test(text) ? text : text.replace(".", signOf("decimal", locale) ?? ".");
}

export function showDuration(seconds: number): string {
  if (seconds < 0) return `-${showDuration(-seconds)}`;
  const [hours, minutes] = [Math.floor(seconds / HOUR), Math.floor((seconds % HOUR) / MINUTE)];
  const rest = Math.floor(seconds % MINUTE);
  if (hours > 0) return `${hours} h ${minutes} min`;
  if (minutes === 0) return `${rest} s`;
  return rest > 0 ? `${minutes} min ${rest} s` : `${minutes} min`;
}

/** Seconds, from `12 h 30 min`, `12:30` or `1.5 hours`. A bare number has no unit to go by. */
export function readDuration(typed: string, locale?: string): Reading[] {
  const text = toAscii(typed).toLowerCase();
  const of = (seconds: number): Reading => ({
    plain: `${Math.round(seconds)}`,
    label: showDuration(seconds),
  });
  const amount = (digits: string) => Number(readNumber(digits, { locale })[0]?.plain);
  const clock = /^(\d+) ?[:h] ?([0-5]\d)(?::([0-5]\d))?$/.exec(text);
  if (clock)
    return [of(Number(clock[1]) * HOUR + Number(clock[2]) * MINUTE + Number(clock[3] ?? 0))];
  const bare = amount(text);
  if (bare === 0) return [of(0)];
  if (bare > 0) return [of(bare * HOUR), of(bare * MINUTE)];

  const units: Record<string, number> = { d: HOURS_A_DAY * HOUR, h: HOUR, m: MINUTE, s: 1 };
  const part = /([\d.,]+) *(d(?:ays?)?|h(?:ours?|rs?)?|m(?:in(?:ute)?s?)?|s(?:ec(?:ond)?s?)?) */g;
  let seconds = 0;
  for (const [, digits = "", unit = ""] of text.matchAll(part)) {
    seconds += amount(digits) * (units[unit.charAt(0)] ?? 0);
  }
  const isAllRead = text !== "" && text.replace(part, "") === "";
  return isAllRead && Number.isFinite(seconds) ? [of(seconds)] : [];
}

export function showTimeOfDay(minutes: number): string {
  const twoDigits = (number: number) => `${Math.floor(number)}`.padStart(2, "0");
  return `${twoDigits(minutes / MINUTE)}:${twoDigits(minutes % MINUTE)}`;
}

/** Minutes after midnight, from `18:30`, `18.30` or `6:30 pm`. */
export function readTimeOfDay(typed: string): Reading[] {
  const found = /^(\d{1,2})(?:[:.h]([0-5]\d))? *(?:([ap])m)?$/.exec(toAscii(typed).toLowerCase());
  if (!found) return [];
  const [, digits, minutes = "0", half] = found;
  const noon = HOURS_A_DAY / 2;
  let hours = Number(digits);
  if (half ? hours > noon : hours >= HOURS_A_DAY) return [];
  if (half) hours = (hours % noon) + (half === "p" ? noon : 0);
  const total = hours * MINUTE + Number(minutes);
  return [{ plain: `${total}`, label: showTimeOfDay(total) }];
}
