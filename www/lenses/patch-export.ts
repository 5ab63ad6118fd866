// The "Export as a patch" buttons of the Changes and Compare tabs.
import { html, type TemplateResult } from "lit-html";
import type { Patch } from "../../pkg/src/index.ts";
import { download } from "../files.ts";
import { button } from "../views/parts.ts";
import type { Workspace } from "../views/workspace.ts";

export type PatchText = Pick<Patch, "text" | "warnings">;

function savePatch(text: string, saveName: string): void {
  download(new Blob([text]), `${saveName.replace(/\.\w+$/, "")}.patch.json`);
}

/** For Changes: the edits so far. */
export function exportEditsButton({ session, save }: Workspace): TemplateResult {
  const exportIt = () =>
    session.work("Exporting…", "Nothing was exported", async () =>
      savePatch((await save.read("portableEdits")).text, save.name),
    );
  return html`<div class="spread">
    <p class="small">A patch makes the same edits in another save, for whoever drops it there.</p>
    ${button("Export as a patch", exportIt)}
  </div>`;
}

/** For Compare: the edits that make the differences that it lists. */
export function exportDifferencesButton(
  { session, save }: Workspace,
  patch: () => Promise<PatchText>,
): TemplateResult {
  const exportIt = () =>
    session.work("Exporting…", "Nothing was exported", async () => {
      const { text, warnings } = await patch();
      savePatch(text, save.name);
      const [first, ...lines] = warnings;
      if (first)
        session.tell({ tone: "warning", title: "The patch is not whole", text: first, lines });
    });
  return button("Export as a patch", exportIt);
}
