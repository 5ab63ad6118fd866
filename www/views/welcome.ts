// The first screen.
import { html, nothing, type TemplateResult } from "lit-html";
import type { GameInfo } from "../../pkg/src/index.ts";
import { fetchEntry } from "../files.ts";
import type { Entry } from "../protocol.ts";
import type { Session } from "../session.ts";
import { copyButton, icon, picker } from "./parts.ts";

const UNREAL: GameInfo = {
  id: "unreal",
  title: "Any Unreal Engine game",
  locations: [{ platform: "Usually, in a folder named for the game", path: "%LOCALAPPDATA%" }],
  cloud:
    "Quit the game and turn off cloud saves for it while you swap files, or the old save may come back.",
  evidence:
    "Checked on real GVAS saves of engine versions 4.11 to 5.7, Palworld's compressed ones included. Nothing was loaded in a game.",
  samples: ["unreal/ue5.sav"],
};

export function welcome(session: Session): TemplateResult {
  const take = (entries: Entry[]) => session.take(entries);
  return html`<div class="welcome scroll">
    <div class="intro">
      <h2>${icon("lens")}Savelens</h2>
      <p class="lead">See what is in a game save${session.host.isReadOnly ? "" : ", change it, and take it back to your game"}.</p>
    </div>
    <div class="drop-zone">
      ${icon("upload")}
      <p><b>Drop a save here</b><br />or several, a whole folder, or a zip</p>
      <div class="buttons">
        ${picker("Choose files", take, { className: "primary", multiple: true })}
        ${picker("Choose a folder", take, { folder: true })}
      </div>
    </div>
    <p class="private">${icon("lock")}Your files stay on this device. Nothing is ever uploaded.</p>
    <ul class="games">${[...GAMES, UNREAL].map((game) => card(game, session))}</ul>
    <p class="small">No edited save has been loaded in a game by us, so keep your original. The samples are made up, and are not playable saves.</p>
  </div>`;
}

function card(game: GameInfo, session: Session): TemplateResult {
  const openSample = () => {
    const files = game.samples.map((sample) =>
      fetchEntry(new URL(`./samples/${sample}`, import.meta.url)),
    );
    session.take(Promise.all(files), { openFirst: true });
  };
  return html`<li>
    <div class="spread">
      <h3>${game.title}</h3>
      ${game.samples.length > 0 ? html`<button aria-label="Try a sample: ${game.title}" @click=${openSample}>Try a sample</button>` : nothing}
    </div>
    <details>
      <summary>Where are the saves?</summary>
      ${whereSavesAre(game)}
      <p class="small">${game.evidence}</p>
    </details>
  </li>`;
}

export function whereSavesAre({ locations, cloud }: GameInfo): TemplateResult {
  return html`${locations.map(
    ({ platform, path }) => html`
      <p class="small">${platform}</p>
      <div class="location"><code>${path}</code>${copyButton("Copy", () => path, "quiet")}</div>`,
  )}
    <p>${cloud}</p>`;
}
