//! The catalogue as a whole: its files, its names and its table in the manual.

use std::collections::BTreeMap;

use epd_codegen::{load::Loader, names, prose};

use crate::catalogue::{PANELS, assert_none, check_each_panel, in_parallel, repository};

#[test]
#[ignore = "slow"]
fn every_controller_passes_its_checks_and_no_panel_changes_its_reset_values() {
    let objections = in_parallel(Loader::default().controller_names(), |name| {
        let chip = Loader::default().controller(&name).unwrap();
        let mut objections: Vec<String> = chip.warnings.iter().map(ToString::to_string).collect();
        let panels: Vec<_> = PANELS.iter().filter(|panel| panel.chip.id == name).collect();
        let has_facts = repository().join(format!("tests/sheets/controllers/{name}.facts")).exists();
        if !chip.family && panels.is_empty() && !has_facts {
            objections.push(format!("neither a panel nor a file of facts tests {name}"));
        }
        for (panel, command) in
            panels.iter().flat_map(|panel| chip.commands.iter().map(move |it| (panel, it)))
        {
            if panel.chip.command(command.opcode).is_some_and(|own| own.reset != command.reset) {
                objections.push(format!("{} gives {} a reset value of its own", panel.id, command.name));
            }
        }
        objections
    });
    assert_none(objections.concat());
}

#[test]
#[ignore = "slow"]
fn no_panel_has_a_warning() {
    assert_eq!(PANELS.len(), epd_panels::PANELS.len());
    check_each_panel(|panel| panel.warnings.iter().map(ToString::to_string).collect());
}

#[test]
#[ignore = "slow"]
fn each_name_leads_to_one_panel_and_each_panel_names_its_sources() {
    let mut owners = BTreeMap::new();
    for panel in PANELS.iter() {
        assert!(
            !panel.sources.is_empty()
                && !panel.vendor.is_empty()
                && !panel.part.is_empty()
                && panel.inches.is_some(),
            "{}",
            panel.id
        );
        for name in [&panel.id, &panel.name, &panel.part].into_iter().chain(&panel.aliases) {
            assert_eq!(*owners.entry(names::key(name)).or_insert(&panel.id), &panel.id, "{name}");
        }
    }
}

#[test]
fn the_median_file_has_under_thirty_lines_besides_its_waveforms() {
    let length = |text: &str| {
        let mut is_waveform = false;
        let counts = |line: &&str| {
            // `epd fmt` indents a panel's keys by four spaces, and what they hold by more.
            if line.strip_prefix("    ").is_some_and(|key| key.starts_with(char::is_alphabetic))
                || *line == ")"
            {
                is_waveform = line.starts_with("    waveforms:");
            }
            !is_waveform
        };
        text.lines().filter(counts).count()
    };
    let mut lengths: Vec<usize> = epd_panels::PANELS.iter().map(|file| length(file.text())).collect();
    lengths.sort();
    assert!(lengths[lengths.len() / 2] < 30, "{lengths:?}");
}

/// `UPDATE_EXPECT=1` rewrites the page.
#[test]
#[ignore = "slow"]
fn the_catalogue_page_is_current() {
    let mut page = String::from(
        "# The catalogue\n\n\
         <!-- Generated: UPDATE_EXPECT=1 cargo test -p test-catalogue -- --ignored the_catalogue_page -->\n\n\
         No panel has been tried on real glass. `epd list 2.9 red` searches this table, and finds a product or a ribbon too.\n\
         Pixels are in landscape order; a panel's frame is [sources × gates](adding-a-panel.md#sources-and-gates). Most ribbon markings are\n\
         from the list in GxEPD2's examples, and one marking may be on several panels. After each mode is\n\
         [what speaks for it](cli.md#epd-list).\n\n\
         | Name | Also known as | Inches | Pixels | Colours | Ribbon | Controller | Modes |\n|---|---|---|---|---|---|---|---|\n",
    );
    for panel in PANELS.iter() {
        let mut others: Vec<&str> =
            [&panel.part].into_iter().chain(&panel.aliases).map(String::as_str).collect();
        others.retain(|name| !names::same(name, &panel.id));
        let (long, short) = prose::landscape(panel);
        let cells = [
            format!("[`{0}`](../panels/{0}.ron)", panel.id),
            others.join(", "),
            prose::inches(panel),
            format!("{long} × {short}"),
            prose::colors(panel),
            panel.ribbons.join(", "),
            panel.chip.name.clone(),
            prose::strengths(panel),
        ];
        page += &format!("| {} |\n", cells.join(" | "));
    }
    page += "\n## Boards\n\n| Name | Product | Panels |\n|---|---|---|\n";
    for board in Loader::default().boards().unwrap() {
        let (id, carried) = (&board.id, prose::board::carried(&board));
        page += &format!("| [`{id}`](../panels/boards/{id}.ron) | {} | {carried} |\n", board.name);
    }
    page += "\n## Names that several products share\n\n\
             A lookup by such a name warns. One by the catalogue name does not.\n\n\
             | Name | Not to be mistaken for |\n|---|---|\n";
    for panel in PANELS.iter().filter(|panel| !panel.other_versions.is_empty()) {
        page += &format!("| `{}` | {} |\n", panel.id, panel.other_versions.join("; "));
    }
    expect_test::expect_file![repository().join("docs/catalogue.md")].assert_eq(&page);
}
