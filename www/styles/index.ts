// The element's style sheets, in the order in which they apply.
import base from "./base.css";
import explore from "./explore.css";
import files from "./files.css";
import kept from "./kept.css";
import lenses from "./lenses.css";
import map from "./map.css";
import overview from "./overview.css";
import screens from "./screens.css";
import table from "./table.css";

export const css: string = [base, screens, overview, table, map, explore, files, kept, lenses].join(
  "\n",
);
