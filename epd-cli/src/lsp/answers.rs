//! What [`epd_codegen::editor`] knows, in the protocol's types.

use std::ops;

use epd_codegen::{
    diagnostic::Severity,
    editor::{self, Candidate, Category, Edit, Finding, RawStep},
};
use lsp_types::*;

use super::documents::View;
use crate::import::fields;

pub fn initialize() -> InitializeResult {
    let capabilities = ServerCapabilities {
        position_encoding: Some(PositionEncodingKind::UTF16),
        text_document_sync: Some(TextDocumentSyncKind::INCREMENTAL.into()),
        completion_provider: Some(CompletionOptions {
            trigger_characters: Some(vec!["\"".to_owned(), ".".to_owned()]),
            ..CompletionOptions::default()
        }),
        hover_provider: Some(true.into()),
        definition_provider: Some(OneOf::Left(true)),
        inlay_hint_provider: Some(OneOf::Left(true)),
        code_action_provider: Some(true.into()),
        document_formatting_provider: Some(OneOf::Left(true)),
        ..ServerCapabilities::default()
    };
    let server_info =
        Some(ServerInfo { name: "epd".to_owned(), version: Some(env!("CARGO_PKG_VERSION").to_owned()) });
    InitializeResult { capabilities, server_info }
}

/// `None` for a file that is not ours.
pub fn diagnostics(view: &View<'_>) -> Option<Vec<Diagnostic>> {
    Some(view.document().findings()?.iter().map(|finding| diagnostic(view, finding)).collect())
}

fn diagnostic(view: &View<'_>, finding: &Finding) -> Diagnostic {
    let related = finding.related.iter().filter_map(|(place, label)| {
        Some(DiagnosticRelatedInformation { location: view.location(place)?, message: label.clone() })
    });
    Diagnostic {
        range: view.positions.range(&finding.range),
        severity: Some(match finding.severity {
            Severity::Warning => DiagnosticSeverity::WARNING,
            Severity::Error => DiagnosticSeverity::ERROR,
        }),
        source: Some("epd".to_owned()),
        message: finding.message.clone(),
        related_information: Some(related.collect()),
        ..Diagnostic::default()
    }
}

fn markdown(value: String) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value }
}

pub fn completion(view: &View<'_>, params: CompletionParams) -> Option<CompletionResponse> {
    let completion =
        view.document().completion(view.positions.offset(params.text_document_position.position))?;
    let range = view.positions.range(&completion.range);
    let item = |(index, candidate): (usize, Candidate)| CompletionItem {
        label: candidate.label,
        kind: Some(match candidate.category {
            Category::Key => CompletionItemKind::PROPERTY,
            Category::Keyword => CompletionItemKind::KEYWORD,
            Category::File => CompletionItemKind::MODULE,
            Category::Command => CompletionItemKind::FUNCTION,
            Category::Field => CompletionItemKind::FIELD,
            Category::Value => CompletionItemKind::VALUE,
            Category::Variable => CompletionItemKind::VARIABLE,
            Category::Part => CompletionItemKind::REFERENCE,
        }),
        detail: Some(candidate.detail).filter(|detail| !detail.is_empty()),
        documentation: (!candidate.doc.is_empty())
            .then(|| Documentation::MarkupContent(markdown(candidate.doc))),
        // By their labels, 10 V would come before 2.4 V.
        sort_text: Some(format!("{index:05}")),
        text_edit: Some(TextEdit::new(range, candidate.text).into()),
        ..CompletionItem::default()
    };
    Some(CompletionResponse::Array(completion.candidates.into_iter().enumerate().map(item).collect()))
}

pub fn hover(view: &View<'_>, params: HoverParams) -> Option<Hover> {
    let offset = view.positions.offset(params.text_document_position_params.position);
    let (text, range) = view.document().study()?.hover(offset)?;
    Some(Hover { contents: HoverContents::Markup(markdown(text)), range: Some(view.positions.range(&range)) })
}

pub fn definition(view: &View<'_>, params: GotoDefinitionParams) -> Option<GotoDefinitionResponse> {
    let offset = view.positions.offset(params.text_document_position_params.position);
    let places = view.document().study()?.definitions(offset);
    Some(GotoDefinitionResponse::Array(places.iter().filter_map(|place| view.location(place)).collect()))
}

pub fn hints(view: &View<'_>, params: InlayHintParams) -> Option<Vec<InlayHint>> {
    let hints = view.document().study()?.hints(view.positions.offsets(params.range));
    let hint = |hint: editor::Hint| InlayHint {
        position: view.positions.position(hint.offset),
        label: hint.bytes.into(),
        padding_left: Some(true),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_right: None,
        data: None,
    };
    Some(hints.into_iter().map(hint).collect())
}

pub fn actions(view: &View<'_>, params: CodeActionParams) -> Option<CodeActionResponse> {
    let (document, asked) = (view.document(), view.positions.offsets(params.range));
    let action = |edit: &Edit, fixed: Option<&Finding>| {
        let change = TextEdit::new(view.positions.range(&edit.range), edit.text.clone());
        CodeActionOrCommand::CodeAction(CodeAction {
            title: edit.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: fixed.map(|finding| vec![diagnostic(view, finding)]),
            is_preferred: fixed.map(|finding| finding.edits.len() == 1),
            edit: Some(WorkspaceEdit::new([(view.open.uri.clone(), vec![change])].into())),
            ..CodeAction::default()
        })
    };
    // Some editors ask at the cursor, and name the diagnostics of its whole line.
    let named = params.context.diagnostics.iter().map(|diagnostic| view.positions.offsets(diagnostic.range));
    let ranges: Vec<ops::Range<usize>> = named.chain([asked.clone()]).collect();
    let mut actions = Vec::new();
    for finding in document.findings()? {
        if ranges.iter().any(|range| range.start <= finding.range.end && finding.range.start <= range.end) {
            actions.extend(finding.edits.iter().map(|edit| action(edit, Some(&finding))));
        }
    }
    if let Some(study) = document.study() {
        actions.extend(
            study.raw_steps(asked).iter().filter_map(with_named_fields).map(|edit| action(&edit, None)),
        );
    }
    Some(actions)
}

/// `None` unless fields give exactly the same bytes.
fn with_named_fields(step: &RawStep<'_>) -> Option<Edit> {
    let RawStep { chip, registers, command, bytes, .. } = step;
    command.decode(chip, registers, bytes).problems().next().is_none().then_some(())?;
    let entries = fields::entries(chip, registers, command, bytes, |_| None)?;
    let map = if entries.is_empty() { String::new() } else { format!(", {{{}}}", entries.join(", ")) };
    Some(Edit {
        title: format!("Write the bytes of `{}` as named fields", command.name),
        range: step.range.clone(),
        text: format!("Send({}{map})", fields::quoted(&command.name)),
    })
}

/// A file that does not parse is left as it is. Its diagnostics say why.
pub fn formatting(view: &View<'_>, _: DocumentFormattingParams) -> Option<Vec<TextEdit>> {
    let document = Some(view.document()).filter(|document| document.is_description())?;
    let (old, new) = (document.text, editor::format(document.path, document.text).ok()?);
    // The lines that stay at either end are left out, so that the cursor stays too.
    let same = |(old, new): (&str, &str)| (old == new).then_some(old.len());
    let start: usize = old.split_inclusive('\n').zip(new.split_inclusive('\n')).map_while(same).sum();
    let ends = old[start..].split_inclusive('\n').rev().zip(new[start..].split_inclusive('\n').rev());
    let end: usize = ends.map_while(same).sum();
    let text = new[start..new.len() - end].replace('\n', if view.open.has_crlf { "\r\n" } else { "\n" });
    let edit = TextEdit::new(view.positions.range(&(start..old.len() - end)), text);
    Some((old != new).then_some(edit).into_iter().collect())
}
