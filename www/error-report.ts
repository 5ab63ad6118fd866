// The report that an error offers to copy. A message can quote a save's values, its paths and its
// file's name, and no filter could tell those from our own words. So the report is built only from
// what Savelens itself names, and from numbers.
import { version } from "../package.json";
import type { Info } from "../pkg/src/index.ts";
import type { Failure } from "./protocol.ts";

/** `info` is of the save that the failure is about, if that opened. */
export function errorReport(failure: Failure, info: Info | undefined): string {
  const { code, call, offset, format = info?.format } = failure;
  // The id of any other lens is its author's text.
  const game = [...GAMES, ...LENSES].find(({ id }) => id === info?.game)?.id;
  const facts = {
    Savelens: version,
    Format: format ?? "not known",
    Game: game,
    Error: code,
    During: call,
    "At byte": offset,
    Browser: navigator.userAgent,
  };
  const known = Object.entries(facts).filter(([, value]) => value !== undefined && value !== null);
  return known.map(([name, value]) => `${name}: ${value}`).join("\n");
}
