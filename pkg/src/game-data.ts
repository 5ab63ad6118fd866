// The games' names and numbers, which the wasm module is built without.

/** Filled in by the bundler, for each game that has data. In the widget's worker they are null. */
declare const GAME_DATA: Record<string, string | null>;

/** By the game's id. */
export const gameData: Map<string, string | null> = new Map(Object.entries(GAME_DATA));

/** The games whose data the core has asked for in vain. */
export const lackedGames: Set<string> = new Set();

export function dataOf(game: string): string | undefined {
  const data = gameData.get(game);
  if (data !== null) return data ?? "";
  lackedGames.add(game);
  return undefined;
}
