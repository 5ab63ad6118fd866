//! Resource nodes, which have parts such as bushes or rocks, and deposits.

use super::{
    land::{LORDS, Land, REGIONS, Sited},
    member_or, section,
};
use crate::{
    bytes::Result,
    game::{Action, Cell, Column, Description, TableOf, expect_number, tidy},
    tree::{Draft, Place},
};

pub const NODES: &str = "savedResourceNodes";
pub const DEPOSITS: &str = "savedDeposits";
pub const PARTS: &str = "savedResources";
pub const RICH_NODE: &str = "bRichNode";
pub const RICH_PART: &str = "bRichDeposit";
const COUNT: &str = "resourceCount";
const FULL_COUNT: &str = "maxResourceCount";

/// What differs between the two tables.
pub struct Source {
    pub id: &'static str,
    label: &'static str,
    pub list: &'static str,
    pub position: &'static str,
    kind: &'static str,
    pub amount: fn(&Place) -> Cell,
    pub rich: fn(&Place) -> Cell,
}

pub static NODE: Source = Source {
    id: "nodes",
    label: "Resource nodes",
    list: NODES,
    position: "Location",
    kind: "nodeType",
    amount: node_amount,
    rich: rich_node,
};

pub static DEPOSIT: Source = Source {
    id: "deposits",
    label: "Deposits",
    list: DEPOSITS,
    position: "Transform/Translation",
    kind: "depositType",
    amount: |deposit| match deposit.at("Inventory") {
        Some(good) => Cell::int(&good, "amt"),
        None => Cell::default(),
    },
    rich: |deposit| Cell::property(deposit, RICH_PART, "BoolProperty"),
};

/// An amount above the node's greatest raises that too.
fn node_amount(node: &Place) -> Cell {
    let full = Cell::at(node, FULL_COUNT);
    Cell::int(node, COUNT).also(move |draft, amount| match full.value.number() {
        Some(greatest) if expect_number(amount)? > greatest => full.set(draft, amount),
        _ => Ok(()),
    })
}

fn rich_node(node: &Place) -> Cell {
    let node = node.clone();
    Cell::property(&node, RICH_NODE, "BoolProperty").also(move |draft, is_rich| {
        for part in node.each(PARTS) {
            Cell::property(&part, RICH_PART, "BoolProperty").set(draft, is_rich)?;
        }
        Ok(())
    })
}

/// Raises a number to another of the same struct, and says whether it was lower.
fn fill(draft: &mut Draft, owner: &Place, amount: &str, full: &str) -> Result<bool> {
    let now = owner.number(amount).unwrap_or_default();
    let Some(full) = owner.number(full).filter(|full| *full > now) else {
        return Ok(false);
    };
    Cell::int(owner, amount).set(draft, &full.into())?;
    Ok(true)
}

fn refill(root: &Place, draft: &mut Draft) -> Result<()> {
    let (nodes, mut refilled) = (NODE.of_player(root), 0);
    for node in &nodes {
        let mut was_low = fill(draft, &node.place, COUNT, FULL_COUNT)?;
        for part in node.place.each(PARTS) {
            was_low |= fill(draft, &part, "amt", "capacity")?;
        }
        refilled += usize::from(was_low);
    }
    draft.reports.push(format!(
        "Refilled {refilled} of {} in your regions",
        nodes.len()
    ));
    Ok(())
}

impl Source {
    pub fn kind_of(&self, place: &Place) -> String {
        member_or(place, self.kind, "None")
    }

    fn all(&self, root: &Place) -> Vec<Sited> {
        Land::of(root).things(self.list, self.position)
    }

    fn of_player(&self, root: &Place) -> Vec<Sited> {
        self.all(root)
            .into_iter()
            .filter(Sited::is_in_players_region)
            .collect()
    }

    fn enrich(&self, root: &Place, draft: &mut Draft) -> Result<()> {
        let (own, mut enriched) = (self.of_player(root), 0);
        for rich in own.iter().map(|source| (self.rich)(&source.place)) {
            if rich.value != true.into() {
                rich.set(draft, &true.into())?;
                enriched += 1;
            }
        }
        draft.reports.push(format!(
            "Made {enriched} of {} in your regions rich",
            own.len()
        ));
        Ok(())
    }

    fn table(&'static self) -> TableOf<Place, Sited> {
        let mut table = TableOf::new(self.id, self.label, |root| Some(self.all(root)));
        table.path(|source| source.place.path());
        table.column(Column::text("kind", "Kind"), |source| {
            let kind = self.kind_of(&source.place);
            Cell::fixed(kind.as_str()).named(tidy(&kind))
        });
        table.column(
            Column::number("amount", "Amount").usual(0.0, 1e5),
            |source| (self.amount)(&source.place),
        );
        table.column(Column::toggle("rich", "Rich"), |source| {
            (self.rich)(&source.place)
        });
        table.column(Column::text("region", "Nearest region"), |source| {
            Cell::fixed(source.region_name())
        });
        table.action(
            Action::new("enrich", "Make yours rich"),
            |root, _, draft| self.enrich(root, draft),
        );
        table
    }
}

pub fn describe(game: &mut Description) {
    let mut nodes = NODE.table();
    nodes.action(Action::new("refill", "Refill yours"), |root, _, draft| {
        refill(root, draft)
    });
    let mut section = section(
        game,
        "resources",
        "Resources",
        &[LORDS, REGIONS, NODES, DEPOSITS],
    );
    section.table(nodes);
    section.table(DEPOSIT.table());
}
