//! Lists the RON files, so that a new one needs no list edited.

use std::{env, fs, io, path::Path};

fn main() -> io::Result<()> {
    let out_dir = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("OUT_DIR is not set"))?;
    let write = |name: &str, text: String| fs::write(Path::new(&out_dir).join(name), text);
    write("panels.rs", listing(".")?)?;
    write("controllers.rs", listing("controllers")?)?;
    write("boards.rs", listing("boards")?)?;
    write("releases.rs", releases()?)
}

fn releases() -> io::Result<String> {
    let mut releases = Vec::new();
    for entry in fs::read_dir("released")? {
        let version = entry?.file_name().to_string_lossy().into_owned();
        let Ok(numbers) = version.split('.').map(str::parse).collect::<Result<Vec<u32>, _>>() else {
            continue;
        };
        let panels = listing(&format!("released/{version}"))?;
        let controllers = listing(&format!("released/{version}/controllers"))?;
        releases.push((
            numbers,
            format!("Release {{ version: {version:?}, panels: {panels}, controllers: {controllers} }},\n"),
        ));
    }
    releases.sort();
    Ok(format!("&[\n{}]", releases.into_iter().rev().map(|(_, row)| row).collect::<String>()))
}

/// Paths start at the crate's folder, since Cargo keeps this output when the checkout moves.
fn listing(folder: &str) -> io::Result<String> {
    let mut stems = Vec::new();
    for entry in fs::read_dir(folder)? {
        stems.extend(entry?.file_name().to_string_lossy().strip_suffix(".ron").map(str::to_owned));
    }
    stems.sort();
    let mut rows = String::new();
    for stem in stems {
        let path = format!("{folder}/{stem}.ron");
        let own_names = own_names(&fs::read_to_string(&path)?);
        let text = format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))");
        rows += &format!("File {{ name: {stem:?}, own_names: &{own_names:?}, text: {text} }},\n");
    }
    Ok(format!("&[\n{rows}]"))
}

/// The strings under `name`, `part` and `aliases`. It leans on the layout of `epd fmt`, so that this script needs
/// no parser; a test in `epd-codegen` compares the result with the parser's.
fn own_names(text: &str) -> Vec<String> {
    let (mut names, mut is_wanted) = (Vec::new(), false);
    for line in text.lines() {
        if let Some(member) = line.strip_prefix("    ").filter(|member| !member.starts_with(' ')) {
            is_wanted = ["name:", "part:", "aliases:"].iter().any(|key| member.starts_with(key));
        }
        if is_wanted {
            let line = line.replace("\\\"", "\0");
            names.extend(line.split('"').skip(1).step_by(2).map(|name| name.replace('\0', "\"")));
        }
    }
    names
}
