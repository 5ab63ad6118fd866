// The instructions in the Download dialog: where a file, a store or Steam's files must be put.
import { html, nothing, type TemplateResult } from "lit-html";
import type { OpenSave } from "../open-save.ts";
import { folderOf, type GamePass, shownPath } from "../protocol.ts";
import { type Html, inWords, sentence } from "./parts.ts";
import { pathToCopy, whereSavesAre } from "./welcome.ts";

/** Enough of a container's GUID to tell one account's folder from another's. */
const GUID_DIGITS_SHOWN = 8;

function names(paths: string[]): TemplateResult {
  return html`<ul class="paths">${paths.map((path) => html`<li><code>${path}</code></li>`)}</ul>`;
}

function deleting(removed: string[]): Html {
  if (removed.length === 0) return nothing;
  const what = removed.length === 1 ? "this old file" : "these old files";
  return html`<li><b>Delete ${what}</b>, which the save no longer uses: ${names(removed)}</li>`;
}

export function zipSteps(save: OpenSave, zipped: string[], removed: string[]): TemplateResult {
  return html`<ol class="steps">
    <li>
      Quit the game or stop its server, and keep a copy of the save's folder. We could not try these
      files in the game.
    </li>
    <li>
      Extract the zip into the folder that holds <code>${save.name}</code>, and let it replace what
      is there. These belong together: ${names(zipped)}
    </li>
    ${deleting(removed)}
  </ol>`;
}

export function fileSteps(save: OpenSave, count: number, removed: string[]): TemplateResult {
  const game = GAMES.find(({ id }) => id === save.info.game);
  const { slot } = save.copy;
  let place = html`Put it in the save folder, in place of the old one.`;
  if (count > 1)
    place = html`These files belong together: put ${count === 2 ? "both" : "all"} in the save folder.`;
  if (slot !== null)
    place = html`It came from <b>${shownPath(slot)}</b>. Put it back in that slot, and no other.`;
  const where =
    game &&
    html`<details><summary>Where is the save folder?</summary>${whereSavesAre(game)}</details>`;
  return html`<ol>
      <li>Keep a copy of the original. We could not try this file in the game.</li>
      <li>The name must be exactly as above. If your browser added “(1)”, take that off.</li>
      <li>${place}</li>
      ${deleting(removed)}
    </ol>
    ${where ?? nothing}`;
}

export function storeSteps(store: GamePass, isResumed: boolean): TemplateResult {
  const container = folderOf(store.files[0]?.parts[0] ?? "").slice(0, GUID_DIGITS_SHOWN);
  const outdated = html`<p class="notice warning">
    This store is as it was when you dropped it, before you resumed. If you have played since, it
    would take that progress back: drop the store again, and press “Do it again” in Your saves.
  </p>`;
  return html`${isResumed ? outdated : nothing}<p class="notice warning">
      No store written by Savelens has been given to the Xbox app. It may refuse this one, or bring
      the old save back from the cloud.
    </p>
    <ol class="steps">
      <li>Quit the game, and let the Xbox app finish syncing.</li>
      <li>
        Here, open the folder that holds <code>containers.index</code> and
        <code>${container}…</code>
        ${pathToCopy(`%LOCALAPPDATA%\\Packages\\${store.package}\\SystemAppData\\wgs`)}
      </li>
      <li>Move everything in it to a safe place outside <code>wgs</code>.</li>
      <li>Extract the zip there, so that <code>containers.index</code> is in its old place.</li>
      <li>Start the game. If you are asked which copy to keep, choose this device's.</li>
    </ol>
    <p class="small">To go back, do the same with the untouched store.</p>`;
}

export function steamSteps(store: GamePass, removed: string[]): TemplateResult {
  const missing = inWords(store.missing.map(({ name }) => name));
  const lacking = html`<p class="notice warning">
    The store lists ${missing}, which it does not hold. That is not in the zip.
  </p>`;
  return html`${missing ? lacking : nothing}${steamFolderSteps(store, removed)}`;
}

function steamFolderSteps({ steamFolder, steamNote }: GamePass, removed: string[]): TemplateResult {
  if (steamNote !== null) return html`<p class="notice warning">${sentence(steamNote)}</p>`;
  if (steamFolder === null) {
    return html`<p>
      Each file is named as in the store. What this game calls its files on Steam is not known.
    </p>`;
  }
  return html`<ol class="steps">
    <li>Quit the game, and keep a copy of your Steam saves. We could not try these in the game.</li>
    <li>Extract the zip here, with its folders: ${pathToCopy(steamFolder)}</li>
    ${deleting(removed)}
  </ol>`;
}
