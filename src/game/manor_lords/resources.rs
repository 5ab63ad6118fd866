//! Resources: nodes, which have parts such as bushes or rocks, and deposits.

use super::{
    land::{self, LORDS, Land, Located, REGIONS, only_players},
    member_or, section,
};
use crate::game::prelude::*;

pub const PARTS: &str = "savedResources";
pub const RICH_NODE: &str = "bRichNode";
pub const RICH_PART: &str = "bRichDeposit";
const COUNT: &str = "resourceCount";
const FULL_COUNT: &str = "maxResourceCount";

/// What differs between the two tables.
pub struct ResourceList {
    id: &'static str,
    label: &'static str,
    pub list: &'static str,
    position: &'static str,
    kind: &'static str,
    amount: fn(&Place) -> Cell,
    rich: fn(&Place) -> Cell,
}

pub const NODES: ResourceList = ResourceList {
    id: "nodes",
    label: "Resource nodes",
    list: "savedResourceNodes",
    position: "Location",
    kind: "nodeType",
    amount: node_amount,
    rich: rich_node,
};

const DEPOSITS: ResourceList = ResourceList {
    id: "deposits",
    label: "Deposits",
    list: "savedDeposits",
    position: "Transform/Translation",
    kind: "depositType",
    amount: |deposit| {
        deposit
            .at("Inventory")
            .map_or(Cell::default(), |good| Cell::int(&good, "amt"))
    },
    rich: rich_part,
};

/// An amount above the node's greatest raises that too.
fn node_amount(node: &Place) -> Cell {
    let (count, full) = (Cell::int(node, COUNT), Cell::at(node, FULL_COUNT));
    count.also(move |draft, amount| full.raise_to(draft, expect_number(amount)?).map(drop))
}

fn rich_part(part: &Place) -> Cell {
    Cell::property(part, RICH_PART, "BoolProperty")
}

fn rich_node(node: &Place) -> Cell {
    let (own, node) = (
        Cell::property(node, RICH_NODE, "BoolProperty"),
        node.clone(),
    );
    own.also(move |draft, is_rich| {
        node.each(PARTS)
            .try_for_each(|part| rich_part(&part).set(draft, is_rich))
    })
}

fn refill(root: &Place, _: &str, draft: &mut Draft) -> Result<()> {
    let (nodes, mut refilled) = (only_players(NODES.all(root)), 0);
    let mut fill = |owner: &Place, amount, full| {
        Cell::int(owner, amount).raise_to(draft, kit::number(owner, full))
    };
    for Located { place, .. } in &nodes {
        let mut was_low = fill(place, COUNT, FULL_COUNT)?;
        for part in place.each(PARTS) {
            was_low |= fill(&part, "amt", "capacity")?;
        }
        refilled += usize::from(was_low);
    }
    let all = nodes.len();
    report!(draft, "Refilled {refilled} of {all} in your regions");
    Ok(())
}

impl ResourceList {
    pub fn kind_of(&self, place: &Place) -> String {
        member_or(place, self.kind, "None")
    }

    fn all(&self, root: &Place) -> Vec<Located> {
        Land::of(root).things(self.list, self.position)
    }

    fn is_rich(&self, place: &Place) -> bool {
        kit::is_true(&(self.rich)(place).value)
    }

    fn marker(&self, place: &Place) -> Feature {
        let ending = if self.is_rich(place) { " (rich)" } else { "" };
        let label = tidy(&self.kind_of(place)) + ending;
        let amount = (self.amount)(place).value.number();
        let mut feature = Feature::new(label, place, land::on_map(place, self.position));
        feature.row = Some(format!("@{}/{}", self.id, kit::position(place)));
        feature.fact("Amount", amount.map(|amount| amount.to_string()))
    }

    fn table(&'static self) -> TableOf<Place, Located> {
        let mut table = TableOf::of_places(self.id, self.label, |root| self.all(root));
        table.column(Column::text("kind", "Kind"), |row: &Located| {
            let kind = self.kind_of(&row.place);
            Cell::fixed(kind.as_str()).named(tidy(&kind))
        });
        let amount = Column::count("amount", "Amount").usual(0.0, 1e5);
        table.column(amount, |row| (self.amount)(&row.place));
        let rich = |row: &Located| (self.rich)(&row.place);
        table.column(Column::toggle("rich", "Rich"), rich);
        land::add_region_column(&mut table);
        let enrich = Action::new("enrich", "Make yours rich");
        table.action(enrich, move |root, _, draft| {
            let mut poor = only_players(self.all(root));
            let all = poor.len();
            poor.retain(|row| !self.is_rich(&row.place));
            report!(draft, "Made {} of {all} in your regions rich", poor.len());
            poor.iter()
                .try_for_each(|row| rich(row).set(draft, &true.into()))
        });
        table
    }
}

/// One layer for both tables.
pub fn layer(root: &Place) -> Layer {
    let markers = |list: &'static ResourceList| root.each(list.list).map(|one| list.marker(&one));
    Layer::new("Resources", markers(&NODES).chain(markers(&DEPOSITS)))
}

pub fn describe(game: &mut Description) {
    let mut nodes = NODES.table();
    nodes.action(Action::new("refill", "Refill yours"), refill);
    let sources = &[LORDS, REGIONS, NODES.list, DEPOSITS.list];
    let mut section = section(game, "resources", "Resources", sources);
    section.table(nodes);
    section.table(DEPOSITS.table());
}
