// The element's style sheets, in the order in which they apply.
import base from "./base.css";
import explore from "./explore.css";
import screens from "./screens.css";

export const css: string = [base, screens, explore].join("\n");
