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

/** How a number is shown: as a column says, or with every digit, as the tree does. */
export type NumberStyle = Column["display"] | "exact";

export function numberText(value: Plain, style: NumberStyle): string {
  if (typeof value !== "number" && typeof value !== "string") return "";
  if (style === "id" || style === "exact") return showExactly(value);
  if (style === "duration" && Number.isFinite(Number(value))) return showDuration(Number(value));
  if (style === "time-of-day" && Number(value) >= 0) return showTimeOfDay(Number(value));
  return showNumber(value);
}

export function readingsOf(typed: string, style: NumberStyle, isFraction: boolean): Reading[] {
  if (style === "duration") return readDuration(typed);
  if (style === "time-of-day") return readTimeOfDay(typed);
  return readNumber(typed, { isFraction });
}

/** What to type, where the core's own refusal would speak of seconds or minutes. */
export function howToType(style: NumberStyle): string | undefined {
  if (style === "duration") return "Give a length of time, such as 12 h 30 min.";
  if (style === "time-of-day") return "Give a time of day, such as 18:30.";
  return undefined;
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
  const isInValue = display === "duration" || display === "time-of-day";
  return unit && !isInValue ? `${label} (${unit})` : label;
}
