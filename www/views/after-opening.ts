// The views, and their style sheets, that are downloaded only once a file is to be opened.
import explore from "../styles/explore.css";
import files from "../styles/files.css";
import lenses from "../styles/lenses.css";
import map from "../styles/map.css";
import overview from "../styles/overview.css";
import table from "../styles/table.css";

export { Marks, readMarks } from "../article/marks.ts";
export { RowMenu } from "../article/row-menu.ts";
export { KeptSaves } from "./kept-saves.ts";
export { Library } from "./library.ts";
export { Recovery } from "./recovery.ts";
export { Workspace } from "./workspace.ts";

export const styles = new CSSStyleSheet();
styles.replaceSync([overview, table, map, explore, files, lenses].join("\n"));
