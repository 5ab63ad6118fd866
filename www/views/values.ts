// A game's value as a person reads it, and the way back from what they type.
import type { Cell, Column, Plain } from "../../pkg/src/index.ts";
import {
  type Reading,
  readDuration,
  readNumber,
  readTimeOfDay,
  showDuration,
  showExactly,
  showNumber,
  showTimeOfDay,
} from "./numbers.ts";

/** A usual range that reaches this far only says what the type holds. */
const BOUNDLESS = 1e9;
/** Unreal counts time in ticks of 100 ns, and dates from the year 1. */
const TICKS_A_SECOND = 1e7;
const TICKS_A_MILLISECOND = 10_000n;
const MILLISECONDS_BEFORE_1970 = 62_135_596_800_000;
/** The number pad of an iPhone has no minus. */
const PAD_LACKS_MINUS = globalThis.CSS?.supports("-webkit-touch-callout", "none");

/** How a number is shown: as a column says, or with every digit, as the tree does. */
export type NumberStyle = Column["display"] | "exact";

function showDate(ticks: number | string): string {
  if (Number(ticks) === 0) return "Not set";
  const date = new Date(Number(BigInt(ticks) / TICKS_A_MILLISECOND) - MILLISECONDS_BEFORE_1970);
  const year = date.getUTCFullYear();
  return year >= 1 && year <= 9999 ? date.toISOString().replace(/T(.*)\..*/, " $1") : `${ticks}`;
}

function readDate(typed: string): Reading[] {
  const [, day, time = "00:00"] = /^(\d{4}-\d\d-\d\d)(?:[ T]([\d:]+))?$/.exec(typed.trim()) ?? [];
  const date = new Date(`${day}T${time}Z`);
  // February 31 would be taken for a day in March.
  if (!day || !date.toJSON()?.startsWith(day)) return [];
  const ticks = BigInt(date.getTime() + MILLISECONDS_BEFORE_1970) * TICKS_A_MILLISECOND;
  return [{ plain: `${ticks}`, label: typed }];
}

function inTicks({ plain, label }: Reading): Reading {
  return { plain: `${BigInt(plain) * BigInt(TICKS_A_SECOND)}`, label };
}

export function numberText(value: Plain, style: NumberStyle): string {
  if (typeof value !== "number" && typeof value !== "string") return "";
  if (style === "id" || style === "exact") return showExactly(value);
  if (style === "duration" && Number.isFinite(Number(value))) return showDuration(Number(value));
  if (style === "timespan") return showDuration(Number(value) / TICKS_A_SECOND);
  if (style === "date" && /^\d+$/.test(`${value}`)) return showDate(value);
  if (style === "time-of-day" && Number(value) >= 0) return showTimeOfDay(Number(value));
  return showNumber(value);
}

export function readingsOf(typed: string, style: NumberStyle, isFraction: boolean): Reading[] {
  if (style === "duration") return readDuration(typed);
  if (style === "timespan") return readDuration(typed).map(inTicks);
  if (style === "date") return readDate(typed);
  if (style === "time-of-day") return readTimeOfDay(typed);
  return readNumber(typed, { isFraction });
}

/** What to type, where the core's own refusal would speak of seconds or minutes. */
export function howToType(style: NumberStyle): string | undefined {
  if (style === "duration" || style === "timespan")
    return "Give a length of time, such as 12 h 30 min.";
  if (style === "date") return "Give a date, such as 2024-01-31 18:05.";
  if (style === "time-of-day") return "Give a time of day, such as 18:30.";
  return undefined;
}

/** The keyboard that a phone shows for a number. A time needs letters or a colon. */
export function keyboardFor(style: NumberStyle, mayBeNegative: boolean): "decimal" | "text" {
  return howToType(style) || (mayBeNegative && PAD_LACKS_MINUS) ? "text" : "decimal";
}

export function isSigned({ allowed, usual }: Column): boolean {
  return ((allowed ?? usual)?.[0] ?? 0) < 0;
}

export function cellText(column: Column, { value, name }: Cell): string {
  if (name !== undefined) return name;
  if (typeof value === "boolean") return value ? "Yes" : "No";
  return column.control === "number" ? numberText(value, column.display) : `${value ?? ""}`;
}

export function usualRange(column: Column, cell?: Cell): string | undefined {
  const range = cell?.limits ?? column.usual;
  if (!range || range[1] >= BOUNDLESS || column.display === "time-of-day") return undefined;
  const [least, greatest] = range.map((end) => numberText(end, column.display));
  return `Usually ${least} to ${greatest}`;
}

export function labelWithUnit({ label, unit, display }: Column): string {
  const isInValue = howToType(display) !== undefined;
  return unit && !isInValue ? `${label} (${unit})` : label;
}
