// The sample article's one button, which gives its element a made-up save.
import type {} from "../element.ts";

const SAMPLE = "samples/tears-of-the-kingdom/slot_00/progress.sav";

document.querySelector("#try")?.addEventListener("click", () => {
  const element = document.querySelector("save-lens");
  // Setting the same address again opens it only if no save is open.
  element?.removeAttribute("src");
  element?.setAttribute("src", SAMPLE);
});
