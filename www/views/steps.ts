// The instructions in the Download dialog: where a file, a store or Steam's files must be put.
import { html, nothing, type TemplateResult } from "lit-html";
import type { OpenSave } from "../open-save.ts";
import { folderOf, type GamePass, shownPath } from "../protocol.ts";
import { inWords, sentence } from "./parts.ts";
import { pathToCopy, whereSavesAre } from "./welcome.ts";

/** Enough of a container's GUID to tell one account's folder from another's. */
const GUID_DIGITS_SHOWN = 8;

export function fileSteps(save: OpenSave, count: number): TemplateResult {
  const game = GAMES.find(({ id }) => id === save.info.game);
  const { slot } = save.copy;
  let place = html`Put it in the save folder, in place of the old one.`;
  if (count > 1) place = html`These files belong together: put both in the save folder.`;
  if (slot !== null)
    place = html`It came from <b>${shownPath(slot)}</b>. Put it back in that slot, and no other.`;
  const where =
    game &&
    html`<details><summary>Where is the save folder?</summary>${whereSavesAre(game)}</details>`;
  return html`<ol>
      <li>Keep a copy of the original. We could not try this file in the game.</li>
      <li>The name must be exactly as above. If your browser added “(1)”, take that off.</li>
      <li>${place}</li>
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

export function steamSteps(store: GamePass): TemplateResult {
  const missing = inWords(store.missing.map(({ name }) => name));
  const lacking = html`<p class="notice warning">
    The store lists ${missing}, which it does not hold. That is not in the zip.
  </p>`;
  return html`${missing ? lacking : nothing}${steamFolderSteps(store)}`;
}

function steamFolderSteps({ steamFolder, steamNote }: GamePass): TemplateResult {
  if (steamNote !== null) return html`<p class="notice warning">${sentence(steamNote)}</p>`;
  if (steamFolder === null) {
    return html`<p>
      Each file is named as in the store. What this game calls its files on Steam is not known.
    </p>`;
  }
  return html`<ol class="steps">
    <li>Quit the game, and keep a copy of your Steam saves. We could not try these in the game.</li>
    <li>Extract the zip here, with its folders: ${pathToCopy(steamFolder)}</li>
  </ol>`;
}
