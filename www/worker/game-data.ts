// Fetching a game's data when one of its saves is first met.
import { gameData, lackedGames } from "../../pkg/src/game-data.ts";
import { games } from "../../pkg/src/index.ts";
import { loaded } from "./loading.ts";

/** The save cannot open without its data, so a request that hangs must end in "Try again". */
const PATIENCE_MS = 20_000;

async function fetchData(game: string): Promise<void> {
  const signal = AbortSignal.timeout(PATIENCE_MS);
  const response = await fetch(new URL(`./data/${game}.txt`, import.meta.url), { signal });
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const text = await response.text();
  // Some hosts answer every unknown address with a page of their own.
  if (!text.startsWith("\f")) throw new Error("the server sent another file");
  gameData.set(game, text);
}

/**
 * Spares a first save from being opened twice. Nothing waits for it, and a failure is tried again.
 * The data that goes with a lens is left until that lens is attached.
 */
export function fetchAllData(): void {
  for (const { id } of games()) {
    if (gameData.get(id) === null) fetchData(id).catch(() => {});
  }
}

/** Does `work`, and does it again if a save did not open for lack of its game's data. */
export async function withGameData<T>(work: () => T | Promise<T>): Promise<T> {
  lackedGames.clear();
  try {
    const result = await work();
    if (lackedGames.size === 0) return result;
  } catch (error) {
    if (lackedGames.size === 0 || error instanceof WebAssembly.RuntimeError) throw error;
  }
  await loaded("the game's names", () => Promise.all([...lackedGames].map(fetchData)));
  return withGameData(work);
}
