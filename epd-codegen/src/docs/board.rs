//! What the templates are told about a board.

use minijinja::{Value, context};

use super::common;
use crate::{
    model::{Board, Panel},
    prose,
};

/// The stem of its page. Many boards share their name with a panel.
pub fn stem(board: &Board) -> String {
    format!("board-{}", board.id)
}

pub fn summary(board: &Board) -> Value {
    context! {
        id => board.id.as_str(),
        link => common::link(&stem(board)),
        name => board.name.as_str(),
        terms => board.names().chain([&board.vendor, &board.host]).map(String::as_str).collect::<Vec<_>>().join("|"),
        host => board.host.as_str(),
        carried => prose::board::carried(board),
    }
}

/// The panel of its start program: its own, or else one that would fit.
pub fn example<'a>(board: &Board, panels: &'a [Panel]) -> Option<&'a Panel> {
    let own = board.panels.first().and_then(|first| panels.iter().find(|panel| first.is(panel)));
    let fits = |panel: &&Panel| {
        board.unnamed_panel.is_none_or(|size| size == (panel.width, panel.height))
            && (board.host.is_empty() || board.chip_selects(panel).is_ok())
    };
    own.or_else(|| panels.iter().find(fits)).filter(|_| board.unsupported.is_none())
}

pub fn values(board: &Board, panels: &[Panel], snippet: Option<String>) -> Value {
    let carried = board.panels.iter().map(|it| {
        let variants: Vec<String> = it.eeprom.iter().map(u8::to_string).collect();
        let variants = (!variants.is_empty()).then(|| format!("EEPROM variant {}", variants.join(" or ")));
        let when: Vec<String> =
            variants.into_iter().chain([it.when.clone()]).filter(|it| !it.is_empty()).collect();
        let link = panels.iter().find(|panel| it.is(panel)).map(|panel| common::link(&panel.id));
        context! { name => it.panel.as_str(), link, when => when.join("; ") }
    });
    let reference = if board.files.is_empty() { board.id.clone() } else { format!("{}.ron", board.id) };
    let panel = if board.panels.len() == 1 || board.eeprom.is_some() { "" } else { "PANEL " };
    let wiring =
        prose::board::wiring(board).into_iter().map(|[wire, pins, note]| context! { wire, pins, note });
    context! {
        board => summary(board),
        doc => board.doc.as_str(),
        facts => common::facts(prose::board::facts(board)),
        panels => carried.collect::<Value>(),
        wiring => wiring.collect::<Value>(),
        command => board.spi.as_ref().map(|_| format!("epd show {panel}photo.jpg --board {reference}")),
        snippet,
        quirks => board.quirks.iter().map(String::as_str).collect::<Value>(),
        sources => board.sources.iter().map(prose::source).collect::<Value>(),
    }
}
