//! Keeps `pkg/src/types.ts` equal to the Rust types that cross to JavaScript.

use ts_rs::TS;

use crate::*;

macro_rules! declarations {
    ($($name:ty),+) => {
        [$(format!("{}export {}\n", <$name>::docs().unwrap_or_default(), <$name>::decl())),+]
    };
}

#[test]
fn the_package_has_the_current_types() {
    let declarations = declarations![
        Action,
        Attached,
        RelatedFiles,
        Catalogue,
        CatalogueEntry,
        Cell,
        Change,
        ChangeKind,
        Check,
        ChecksumState,
        LayoutCount,
        Unfitted,
        Choice,
        Code,
        Column,
        CompanionKind,
        Control,
        Counter,
        Decoration,
        Details,
        Display,
        Edit,
        Feature,
        Field,
        Found,
        GameInfo,
        Hint,
        Icon,
        Info,
        JsonText,
        Kind,
        Lack,
        Axes,
        Layer,
        LensReport,
        Link,
        Location,
        Overview,
        Picture,
        Plain,
        Preview,
        Problem,
        Raster,
        ReadValue,
        Reading,
        Readout,
        Row,
        Section,
        ReportedStep,
        Sort,
        Structural,
        Summary,
        Table,
        TableOffers,
        TableQuery,
        TableRow,
        ValueForm,
        Warning
    ];
    let lines: Vec<_> = declarations
        .iter()
        .flat_map(|text| text.lines().map(str::trim_end).chain([""]))
        .collect();
    let expected = format!(
        "// Generated from the Rust types. Refresh with: UPDATE_FIXTURES=1 cargo test\n\n{}",
        lines.join("\n")
    );
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/pkg/src/types.ts");
    if std::env::var_os("UPDATE_FIXTURES").is_some() {
        std::fs::write(path, &expected).unwrap();
    }
    assert!(
        std::fs::read_to_string(path).unwrap() == expected,
        "pkg/src/types.ts is out of date"
    );
}
