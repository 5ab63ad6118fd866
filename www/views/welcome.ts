// The first screen.
import { html, nothing, type TemplateResult } from "lit-html";
import type { GameInfo } from "../../pkg/src/index.ts";
import type { Entry } from "../protocol.ts";
import { fetchSample } from "../samples.ts";
import type { Session } from "../session.ts";
import { keepingStatement, resumeOffers } from "./keeping.ts";
import { copyButton, icon, inWords, picker } from "./parts.ts";

const UNREAL: GameInfo = {
  id: "unreal",
  title: "Any Unreal Engine game",
  locations: [{ platform: "Usually, in a folder named for the game", path: "%LOCALAPPDATA%" }],
  cloud:
    "Quit the game and turn off cloud saves for it while you swap files, " +
    "or the old save may come back.",
  evidence:
    "Checked on real GVAS saves of engine versions 4.11 to 5.7, " +
    "Palworld's compressed ones included. Nothing was loaded in a game.",
  samples: ["unreal/ue5.sav"],
};

const GAME_PASS: GameInfo = {
  id: "game-pass",
  title: "Any game on Game Pass",
  locations: [
    {
      platform: "In the game's folder here, as SystemAppData\\wgs",
      path: "%LOCALAPPDATA%\\Packages",
    },
  ],
  cloud:
    "Quit the game, and drop the whole wgs folder here. The saves are listed under their real " +
    "names. If the browser will not open that folder, copy it to the desktop first.",
  evidence:
    "Checked on real stores of four games. No written store has been given to the Xbox app.",
  samples: [],
};

export function welcome(session: Session): TemplateResult {
  const take = (entries: Entry[]) => session.opener.take(entries);
  const editing = session.host.isReadOnly ? "" : ", change it, and take it back to your game";
  const games = [...GAMES, UNREAL, GAME_PASS];
  return html`<div class="welcome scroll">
    <div class="intro">
      <h2>${icon("lens")}Savelens</h2>
      <p class="lead">See what is in a game save${editing}.</p>
    </div>
    ${linked(session)}${resumeOffers(session)}
    <div class="drop-zone">
      ${icon("upload")}
      <p><b>Drop a save here</b><br />or several, a whole folder, or a zip</p>
      <div class="buttons">
        ${picker("Choose files", take, { className: "primary", multiple: true })}
        ${picker("Choose a folder", take, { folder: true })}
      </div>
    </div>
    <p class="private">${icon("lock")}Your files stay on this device. Nothing is ever uploaded.</p>
    ${keepingStatement(session)}
    <ul class="games">${games.map((game) => card(game, session))}${lensCard()}</ul>
    <p class="small">
      No edited save has been loaded in a game by us, so keep your original.
      The samples are made up, and are not playable saves. <slot name="more"></slot>
    </p>
  </div>`;
}

/** Says where the page's lens and patch come from, since a link can name any. */
function linked({ lenses }: Session): TemplateResult | typeof nothing {
  const { lens, patch } = lenses.linked;
  const things = [];
  if (lens) things.push(lens.host === patch?.host ? "a lens" : `a lens from ${lens.host}`);
  if (patch) things.push(`a fix from ${patch.host}`);
  if (things.length === 0) return nothing;
  return html`<p class="notice info">
    This page comes with ${inWords(things)}. Nothing in your save changes unless you ask for it.
  </p>`;
}

function lensCard(): TemplateResult {
  return html`<li>
    <h3>More games, through lenses</h3>
    <p class="small">
      ${inWords(LENSES.map(({ title }) => title))}. Pin values in the tree to add your own.
    </p>
  </li>`;
}

function card(game: GameInfo, session: Session): TemplateResult {
  const openSample = () =>
    session.opener.take(() => Promise.all(game.samples.map(fetchSample)), {
      openFirst: true,
      isExample: true,
    });
  const label = `Try a sample: ${game.title}`;
  const sample = html`<button aria-label=${label} @click=${openSample}>Try a sample</button>`;
  return html`<li>
    <div class="spread">
      <h3>${game.title}</h3>
      ${game.samples.length > 0 ? sample : nothing}
    </div>
    <details>
      <summary>Where are the saves?</summary>
      ${whereSavesAre(game)}
      <p class="small">${game.evidence}</p>
    </details>
  </li>`;
}

export function whereSavesAre({ locations, cloud }: GameInfo): TemplateResult {
  const places = locations.map(
    ({ platform, path }) => html`<p class="small">${platform}</p>${pathToCopy(path)}`,
  );
  return html`${places}<p>${cloud}</p>`;
}

export function pathToCopy(path: string): TemplateResult {
  const copy = copyButton("Copy", () => path, "quiet");
  return html`<div class="location"><code>${path}</code>${copy}</div>`;
}
