// The style sheets of the first screen, in the order in which they apply. Those of an open save
// come with its views: see views/after-opening.ts.
import article from "./article.css";
import base from "./base.css";
import kept from "./kept.css";
import screens from "./screens.css";

export const css: string = [base, screens, kept, article].join("\n");
