//! A checklist as a table for an article. Each row has a `data-savelens-done` mark with the id of
//! its cell `done`, which the article's `<save-lens>` looks up in the reader's save.

use super::TextFormat;
use crate::{
    bytes::{Result, error},
    game::{Control, Sheet},
};

pub fn export(sheet: &Sheet, id: &str, format: TextFormat) -> Result<String> {
    let (head, rows) = (sheet.table_head(id)?, sheet.rows(id)?);
    if !head.is_checklist {
        return Err(error!(Unsupported, "this table is not a checklist").below(id));
    }
    // What is stored in the save, or worked out from it as a distance is, belongs to one player.
    let is_a_fact = |position: &usize| {
        let column = &head.columns[*position];
        let cells = || rows.iter().map(|row| (&row.cells[*position], &row.title));
        column.control == Control::Text
            && !column.detail
            && cells().all(|(cell, _)| cell.path.is_none())
            && cells().any(|(cell, title)| cell.exists() && column.show(cell) != *title)
    };
    let facts: Vec<_> = (0..head.columns.len()).filter(is_a_fact).collect();
    let mut headings = vec!["Name".to_owned()];
    headings.extend(
        facts
            .iter()
            .map(|at| format.escape(&head.columns[*at].label)),
    );

    let is_html = format == TextFormat::ChecklistHtml;
    let mut text = if is_html {
        let headings = headings.join("</th><th>");
        format!("<table class=\"savelens-checklist\">\n<tr><th>{headings}</th></tr>\n")
    } else {
        let headings = headings.join(" !! ");
        format!("{{| class=\"wikitable sortable savelens-checklist\"\n! {headings}\n")
    };
    for (index, done) in sheet.checklist_ids(id)? {
        let row = &rows[index];
        let mut cells = vec![format.escape(&row.title)];
        cells.extend(
            facts
                .iter()
                .map(|at| format.cell(&head.columns[*at], &row.cells[*at])),
        );
        let mark = format!("data-savelens-done=\"{}\"", format.escape(&done));
        text += &if is_html {
            format!("<tr {mark}><td>{}</td></tr>\n", cells.join("</td><td>"))
        } else {
            format!("|- {mark}\n| {}\n", cells.join(" || "))
        };
    }
    Ok(text + if is_html { "</table>\n" } else { "|}\n" })
}
