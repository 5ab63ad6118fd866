// Running a game's actions: asking for what they need, and saying what they did.
import { html, nothing, type TemplateResult } from "lit-html";
import { keyed } from "lit-html/directives/keyed.js";
import type { Action, Step } from "../../pkg/src/index.ts";
import { download } from "../files.ts";
import type { Command, Entry } from "../protocol.ts";
import type { Notice } from "../session.ts";
import { MOST_LISTED_CHOICES } from "./controls.ts";
import {
  button,
  closeDialog,
  count,
  dialog,
  guessBadge,
  guessNote,
  type Html,
  iconButton,
  picker,
  reportOffer,
  sentence,
} from "./parts.ts";
import type { Workspace } from "./workspace.ts";

const FEEDBACK_KEY = "action";
const MOST_SAID_REPORTS = 2;

/** An action, with the full id under which it is run. */
export interface Offer {
  action: Action;
  id: string;
  /** What to do in place of running it. */
  command?: Command;
  /** The button's name, where the action's label alone would not say what it is done to. */
  name?: string;
  className?: string;
  onDone?(): unknown;
}

/** An action that waits for its input, or for the user to accept that it is a guess. */
interface Question {
  action: Action;
  /** It gives `false` if the edit was refused. */
  run(input?: string): unknown;
  /** The last answer, if it was refused, and why. */
  refused?: { answer: string; cause: string };
}

interface Outcome {
  text: string;
  notice: Notice | undefined;
  canUndo: boolean;
  /** The state of the save that it speaks of. */
  revision: number;
}

export function needsInput({ prompt, catalogue, choices, file }: Action): boolean {
  return prompt !== null || catalogue !== null || choices.length > 0 || file !== null;
}

function summary(label: string, { reports, changes }: Step): string {
  if (reports.length === 0) return `${label}: ${count(changes.length, "value")} changed`;
  const said = reports.slice(0, MOST_SAID_REPORTS).map(sentence).join(" ");
  const rest = reports.length - MOST_SAID_REPORTS;
  return rest > 0 ? `${said} And ${count(rest)} more` : said;
}

function base64Of(blob: Blob): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(`${reader.result}`.replace(/^data:[^,]*,?/, ""));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(blob);
  });
}

export class Actions {
  #asking: Question | undefined;
  #outcome: Outcome | undefined;

  constructor(private readonly workspace: Workspace) {}

  /** A download changes nothing, so it is offered on a page that only shows. */
  isOffered(action: Action): boolean {
    return action.download || this.workspace.session.canEdit;
  }

  button(offer: Offer): Html {
    const { action, name, className = "" } = offer;
    if (!this.isOffered(action)) return nothing;
    const hasDialog = needsInput(action) || action.guess !== null;
    // The first click of a double one may put another row or action under the pointer.
    const clicked = (event: MouseEvent) => event.detail < 2 && this.#start(offer);
    const isRemoval = offer.id.endsWith("/remove");
    return html`<button class="${className} ${isRemoval ? "danger" : ""}"
      aria-label=${name ?? nothing} aria-haspopup=${hasDialog ? "dialog" : nothing}
      title=${action.note ?? nothing} @click=${clicked}
      >${action.label}${guessBadge(action.guess)}</button>`;
  }

  #start(offer: Offer): void {
    if (offer.action.download) this.#download(offer);
    else this.confirm(offer.action, (input) => this.#run(offer, input));
  }

  /** Calls `run` once the user has given what the action needs, which may be nothing. */
  confirm(action: Action, run: Question["run"]): void {
    if (action.catalogue !== null || action.choices.length > MOST_LISTED_CHOICES) {
      const onPick = (id: unknown) => run(`${id}`);
      this.workspace.picker.open({ ...action, title: action.label, onPick });
    } else if (needsInput(action) || action.guess !== null) this.#asking = { action, run };
    else run();
    this.workspace.session.render();
  }

  async #download({ id }: Offer): Promise<void> {
    const { session, save } = this.workspace;
    await session.work("Exporting…", "Nothing was exported", async () => {
      const { name, bytes } = await save.read("download", id);
      download(new Blob([new Uint8Array(bytes)]), name);
    });
  }

  async #run({ action, id, command, onDone }: Offer, input?: string): Promise<boolean> {
    const run: Command = { name: "run", args: [id, input] };
    const isDone = await this.perform(action.label, command ?? run);
    if (isDone) onDone?.();
    return isDone;
  }

  /** Makes one undo step, and says what it did: in the game's words, unless `said` is given. */
  async perform(label: string, command: Command, said?: string): Promise<boolean> {
    const { session, save } = this.workspace;
    const latest = () => save.read("latestStep").catch(() => undefined);
    // All three are sent at once, so that nothing the user does next can come between them.
    const [before, { isDone, revision }, after] = await Promise.all([
      latest(),
      session.edit(command, FEEDBACK_KEY).then((isDone) => ({ isDone, revision: save.revision })),
      latest(),
    ]);
    const notice = session.feedback.get(FEEDBACK_KEY);
    session.feedback.delete(FEEDBACK_KEY);
    // Remarks go by a row's position, which may now be another row's.
    if (isDone) session.feedback.clear();
    const step = before && after && after.count > before.count ? after.step : undefined;
    let text = isDone ? `${label}: there was nothing to change` : "Nothing was changed";
    // The label of a bulk edit counts its rows.
    if (step) text = said ?? (command.name === "applyEach" ? step.label : summary(label, step));
    this.#outcome = { text, notice, canUndo: step !== undefined, revision };
    session.render();
    return isDone;
  }

  #input({ prompt, choices, control, allowed, ifEmpty }: Action, answer = ""): Html {
    if (prompt === null) return nothing;
    const options = choices.map(
      ({ value, label }) => html`<option value=${`${value}`}>${label}</option>`,
    );
    const box =
      choices.length > 0
        ? html`<select autofocus>${options}</select>`
        : html`<input autofocus value=${answer} ?required=${ifEmpty === null} spellcheck="false" autocomplete="off"
            type=${control === "number" ? "number" : "text"} step=${allowed ? 1 : "any"}
            inputmode=${allowed ? "numeric" : nothing} min=${allowed?.[0] ?? nothing}
            max=${allowed?.[1] ?? nothing}
            placeholder=${ifEmpty === null ? nothing : `${ifEmpty} if left empty`} />`;
    return html`<label class="stack">${prompt}${box}</label>`;
  }

  /** Asks again if what was typed is refused, so that a slip can be corrected. */
  async #answer(question: Question, answer: string | undefined): Promise<void> {
    const isDone = await question.run(answer);
    const { text: cause, failure } = this.#outcome?.notice ?? {};
    const isSlip = isDone === false && failure?.code === "invalid-value";
    if (!isSlip || !answer || !cause || question.action.choices.length > 0) return;
    this.#outcome = undefined;
    this.#asking = { ...question, refused: { answer, cause } };
    this.workspace.session.render();
  }

  #question(question: Question, close: () => void): TemplateResult {
    const { action, run, refused } = question;
    const { session } = this.workspace;
    const submit = (event: SubmitEvent) => {
      event.preventDefault();
      const box = (event.target as Element).querySelector<HTMLInputElement>("input, select");
      closeDialog(event);
      this.#answer(question, box?.value);
    };
    const take = ([entry]: Entry[]) => {
      close();
      if (!entry) return;
      session.work("Importing…", "Nothing was imported", async () =>
        run(await base64Of(entry.blob)),
      );
    };
    const about = html`${action.note ? html`<p>${sentence(action.note)}</p>` : nothing}
      ${guessNote(action.guess)}`;
    const cancel = html`<button type="button" @click=${closeDialog}>Cancel</button>`;
    if (action.file !== null) {
      const label = `Choose a .${action.file.replace(/^\./, "")} file`;
      return html`${about}
        <div class="buttons end">${cancel}${picker(label, take, { className: "primary" })}</div>`;
    }
    return html`<form class="stack" @submit=${submit}>
      ${about}${this.#input(action, refused?.answer)}
      ${refused ? html`<p class="remark error" role="alert">${sentence(refused.cause)}</p>` : nothing}
      <div class="buttons end">${cancel}<button class="primary">${action.label}</button></div>
    </form>`;
  }

  #dialog(): unknown {
    const asking = this.#asking;
    if (!asking) return nothing;
    const close = () => {
      if (this.#asking === asking) this.#asking = undefined;
      this.workspace.session.render();
    };
    return keyed(asking, dialog(asking.action.label, close, this.#question(asking, close)));
  }

  #toast(): Html {
    const { session, save } = this.workspace;
    const outcome = this.#outcome;
    if (outcome?.revision !== save.revision) return nothing;
    const { text, notice, canUndo } = outcome;
    const dismiss = () => {
      this.#outcome = undefined;
      session.render();
    };
    const undo = () => {
      dismiss();
      session.edit({ name: "undo", args: [] });
    };
    return html`<div class="toast ${notice?.tone ?? "info"}" role=${notice ? "alert" : "status"}>
      <div>
        <p>${sentence(text)}</p>
        ${notice ? html`<p class="remark">${sentence(notice.text)}</p>${reportOffer(notice)}` : nothing}
      </div>
      ${canUndo ? button("Undo this", undo) : nothing}${iconButton("close", "Dismiss", dismiss)}
    </div>`;
  }

  render(): TemplateResult {
    return html`${this.#toast()}${this.#dialog()}`;
  }
}
