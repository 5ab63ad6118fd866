// Making a patch: from the edits so far, or from two saves.
import { html, type TemplateResult } from "lit-html";
import { download } from "../files.ts";
import { button } from "../views/parts.ts";
import type { Workspace } from "../views/workspace.ts";

function savePatch(text: string, saveName: string): void {
  download(new Blob([text]), `${saveName.replace(/\.\w+$/, "")}.patch.json`);
}

/** For Changes: the edits so far. */
export function exportEditsButton({ session, save }: Workspace): TemplateResult {
  const exportIt = () =>
    session.work("Exporting…", "Nothing was exported", async () =>
      savePatch(await save.read("editsJson"), save.name),
    );
  return html`<div class="spread">
    <p class="small">A patch makes the same edits in another save, for whoever drops it there.</p>
    ${button("Export as a patch", exportIt)}
  </div>`;
}

/** For Compare: the edits that would make the open save hold what `other` does. */
export function exportDifferencesButton({ session, save }: Workspace, other: Blob): TemplateResult {
  const exportIt = () =>
    session.work("Exporting…", "Nothing was exported", async () => {
      const { text, warnings } = await save.call("patchTo", other);
      savePatch(text, save.name);
      const [first, ...lines] = warnings;
      if (first)
        session.tell({ tone: "warning", title: "The patch is not whole", text: first, lines });
    });
  return button("Export as a patch", exportIt);
}
