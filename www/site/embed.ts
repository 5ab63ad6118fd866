// The page for an iframe or a link. It gives the element the options in its own address.
import { takeOptions } from "./options.ts";

const element = document.createElement("save-lens");
takeOptions(element, [
  "name",
  "src",
  "names",
  "lens",
  "patch",
  "path",
  "theme",
  "readonly",
  "remember",
]);
document.querySelector("main")?.append(element);
