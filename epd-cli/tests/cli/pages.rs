//! `epd docs`.

use std::{fs, path::Path};

use crate::epd_in;

const AWKWARD: &str = "A[7:0] <TBD> <script>x</script> */ {{ y }} a|b";

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

fn after<'a>(text: &'a str, start: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(|rest| rest.split('"').next())
}

#[test]
#[ignore = "slow"]
fn every_link_of_the_site_stays_in_it_and_leads_somewhere() {
    let folder = tempfile::tempdir().unwrap();
    epd_in(folder.path(), "docs -o .").ok();
    let pages: Vec<_> = fs::read_dir(folder.path()).unwrap().map(|entry| entry.unwrap().path()).collect();
    let loader = epd_codegen::load::Loader::default();
    assert_eq!(
        pages.len(),
        loader.panel_names().len() + loader.controllers().unwrap().len() + loader.board_names().len() + 1
    );
    for path in pages {
        let page = fs::read_to_string(&path).unwrap();
        let ids: Vec<&str> = after(&page, " id=\"").collect();
        assert!(!page.contains(" src=") && page.contains("real glass"));
        for link in after(&page, " href=\"").filter(|link| *link != "data:,") {
            let exists = match link.split_once('#') {
                Some(("", id)) => ids.contains(&id),
                Some((file, id)) => read(folder.path(), file).contains(&format!(" id=\"{id}\"")),
                None => folder.path().join(link).exists(),
            };
            assert!(exists, "{}: {link}", path.display());
        }
    }
}

#[test]
fn a_page_has_the_sheets_facts_steps_and_a_plot() {
    let folder = tempfile::tempdir().unwrap();
    epd_in(folder.path(), "docs gdew029z10 gdem029t94 -o .").ok();
    let page = read(folder.path(), "gdew029z10.html");
    for expected in [
        "180 s",
        "<code>61 80 01 28</code>",
        "hres: 128, vres: 296",
        "<code>2Bh</code> -11.0 V",
        "vdh<small>100110</small>",
    ] {
        assert!(page.contains(expected), "{expected}");
    }
    assert_eq!(read(folder.path(), "gdem029t94.html").matches("<svg").count(), 2);
}

#[test]
fn a_controllers_page_has_its_own_limits_and_links_to_its_panels() {
    let folder = tempfile::tempdir().unwrap();
    for (flag, end) in [("", "html"), ("--markdown", "md")] {
        epd_in(folder.path(), &format!("docs gdew029z10 ssd1680 -o . {flag}")).ok();
        let page = |name: &str| read(folder.path(), &format!("{name}.{end}"));
        for (name, expected) in [
            ("index", format!("uc8151.{end}")),
            ("index", format!("ssd1680.{end}")),
            ("gdew029z10", format!("uc8151.{end}")),
            ("uc8151", format!("gdew029z10.{end}")),
            ("uc8151", "160 × 296".to_owned()),
            ("uc8151", "panel_setting".to_owned()),
            ("uc8151", "-11.0 V".to_owned()),
            ("ssd1680", "20 MHz".to_owned()),
            ("ssd1680", "--controller ssd1680".to_owned()),
        ] {
            assert!(page(name).contains(&expected), "{name}.{end} lacks {expected}");
        }
        // That limit is the glass's.
        assert!(page("gdew029z10").contains("180 s") && !page("uc8151").contains("180 s"));
    }
}

#[test]
fn a_users_controller_gets_a_page_beside_a_panel_of_the_same_name() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("chips")).unwrap();
    let chip =
        format!(r#"Controller(format: 1, name: "Mine", extends: "uc8151", needs: [(why: "{AWKWARD}")])"#);
    fs::write(folder.path().join("chips/mine.ron"), chip).unwrap();
    let panel = r#"Panel(format: 1, name: "Glass", controller: "chips/mine.ron", size: (8, 8), colors: [Black, White])"#;
    fs::write(folder.path().join("mine.ron"), panel).unwrap();
    epd_in(folder.path(), "docs chips/mine.ron -o alone").ok();
    let page = read(folder.path(), "alone/mine.html");
    assert!(page.contains("<h1>Mine</h1>") && page.contains("&lt;TBD&gt;") && !page.contains("<TBD>"));
    epd_in(folder.path(), "docs mine.ron chips/mine.ron -o both").ok();
    assert!(read(folder.path(), "both/mine.html").contains(r#"<a href="mine-controller.html">Mine</a>"#));
    assert_eq!(fs::read_dir(folder.path().join("both")).unwrap().count(), 3);
}

#[test]
fn markup_in_doc_text_is_shown_literally() {
    let folder = tempfile::tempdir().unwrap();
    let text = format!(
        r#"Panel(format: 1, name: "{AWKWARD}", doc: "{AWKWARD}

            indented", extends: "gdew029z10", aliases: ["{AWKWARD}"], errata: ["{AWKWARD}"],
            commands: [(name: "Pwr", title: "{AWKWARD}", fields: [(name: "vdh", doc: "{AWKWARD}", unit: "{AWKWARD}")])])"#
    );
    fs::write(folder.path().join("odd.ron"), text).unwrap();
    epd_in(folder.path(), "docs odd.ron -o .").ok();
    epd_in(folder.path(), "docs odd.ron -o . --markdown").ok();
    for name in ["odd.html", "index.html", "odd.md", "index.md"] {
        assert!(!read(folder.path(), name).contains("<TBD>"), "{name}");
    }
    let html = read(folder.path(), "odd.html").replace("&#x2f;", "/");
    assert!(
        html.contains(
            "<p>A[7:0] &lt;TBD&gt; &lt;script&gt;x&lt;/script&gt; */ {{ y }} a|b</p><p>indented</p>"
        )
    );
    assert!(
        read(folder.path(), "odd.md")
            .contains("A\\[7:0\\] \\<TBD\\> \\<script\\>x\\</script\\> \\*/ \\{\\{ y }} a\\|b\n\nindented\n")
    );
}

#[test]
fn a_users_own_page_is_left_alone() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("index.md"), "my work").unwrap();
    epd_in(folder.path(), "docs gdew029z10 -o . --markdown").fails(1, "was not written by `epd docs`");
    assert_eq!(read(folder.path(), "index.md"), "my work");
    assert!(!folder.path().join("gdew029z10.md").exists());
    epd_in(folder.path(), "docs gdew029z10 -o . --markdown --force").ok();
    epd_in(folder.path(), "docs gdew029z10 -o . --markdown").ok();
}
