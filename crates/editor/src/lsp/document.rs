//! A file that the client has open, and what has been worked out about it.

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use rexx_analysis::navigation::{NameIndex, Occurrence};
use rexx_analysis::{AnalysisContext, Diagnostic, Edit, FileResolver};
use rexx_error::{Source, Span};
use rexx_parser::{Dialect, Lexeme, Parsed, Saved};
use rexx_runtime::Registry;
use rexx_unicode::encoding::Encoding;
use serde_json::{Value, json};

use super::capabilities::ClientCapabilities;
use super::positions::LineIndex;
use super::protocol::{Change, ErrorCode, PositionParameters, ResponseError, parameters};
use super::settings::ServerSettings;
use crate::uri;

const BYTE_ORDER_MARK: &str = "\u{FEFF}";

/// The text of a file as the client has it.
pub struct Document {
    pub version: Option<i64>,
    /// Whether the client has yet to get its diagnostics.
    pub is_unchecked: bool,
    uri: String,
    text: LineIndex,
    client: Rc<ClientCapabilities>,
    analysis: OnceCell<Result<Analysis, String>>,
}

impl Document {
    pub fn new(
        uri: String,
        text: String,
        version: Option<i64>,
        client: Rc<ClientCapabilities>,
    ) -> Document {
        let text = LineIndex::new(Arc::new(Source::new("", text.into_bytes())), client.unit, 0);
        Document { version, is_unchecked: true, uri, text, client, analysis: OnceCell::new() }
    }

    pub fn change(&mut self, Change { range, text }: Change) {
        let mut bytes = self.text.source().text().to_vec();
        let replaced = range.map_or(0..bytes.len(), |range| self.text.span(range).range());
        bytes.splice(replaced, text.into_bytes());
        self.text = LineIndex::new(Arc::new(Source::new("", bytes)), self.text.unit(), 0);
        self.forget();
    }

    /// Discards the cached analysis, after a change to this file or to one that it may depend on.
    pub fn forget(&mut self) {
        (self.analysis, self.is_unchecked) = (OnceCell::new(), true);
    }

    /// Returns the client's text, including any byte order mark and sequence numbers.
    pub fn text(&self) -> &LineIndex {
        &self.text
    }

    pub fn analysis(&self, settings: &Rc<ServerSettings>) -> Result<&Analysis, ResponseError> {
        let analysis = self.analysis.get_or_init(|| {
            let (bytes, unit) = (self.text.source().text(), self.text.unit());
            let lead =
                if bytes.starts_with(BYTE_ORDER_MARK.as_bytes()) { BYTE_ORDER_MARK } else { "" };
            // The client has decoded the file.
            let decoded = Dialect { encoding: Some(Encoding::Utf8), ..settings.setup.dialect };
            let saved = rexx_parser::open("", bytes.to_vec(), decoded)
                .map_err(|fault| Diagnostic::error(&fault).message)?;
            let lines = LineIndex::new(saved.source.clone(), unit, unit.count(lead.as_bytes()));
            Ok(Analysis::new(self.uri.clone(), saved, lines, settings.clone(), self.client.clone()))
        });
        analysis.as_ref().map_err(|message| ErrorCode::RequestFailed.with_message(message))
    }
}

/// The analysis of one version of a program. It must be made and dropped inside
/// [`rexx_parser::with_room`].
pub struct Analysis {
    pub uri: String,
    pub path: Option<PathBuf>,
    pub saved: Saved,
    pub lines: LineIndex,
    pub parsed: Parsed,
    pub files: FileResolver,
    pub settings: Rc<ServerSettings>,
    pub client: Rc<ClientCapabilities>,
    index: OnceCell<NameIndex>,
    diagnostics: OnceCell<Vec<Diagnostic>>,
}

impl Analysis {
    fn new(
        uri: String,
        saved: Saved,
        lines: LineIndex,
        settings: Rc<ServerSettings>,
        client: Rc<ClientCapabilities>,
    ) -> Analysis {
        let path = uri::path(&uri);
        let files = settings.setup.files(path.clone());
        let parsed = settings.setup.context(&files).parse(&saved.source);
        let (index, diagnostics) = Default::default();
        Analysis { uri, path, saved, lines, parsed, files, settings, client, index, diagnostics }
    }

    /// Analyses another file, reading it from disk.
    pub fn of_file(&self, path: &Path) -> Option<Analysis> {
        let saved =
            rexx_parser::open("", std::fs::read(path).ok()?, self.settings.setup.dialect).ok()?;
        let lines = LineIndex::new(saved.source.clone(), self.lines.unit(), 0);
        Some(Analysis::new(uri::of(path), saved, lines, self.settings.clone(), self.client.clone()))
    }

    pub fn context(&self) -> AnalysisContext<'_> {
        self.settings.setup.context(&self.files)
    }

    pub fn registry(&self) -> &'static Registry {
        self.settings.setup.registry
    }

    pub fn index(&self) -> &NameIndex {
        self.index.get_or_init(|| NameIndex::of(self.registry(), &self.saved.source, &self.parsed))
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        let diagnose = || rexx_analysis::diagnose(&self.saved, &self.parsed, &self.context());
        self.diagnostics.get_or_init(diagnose)
    }

    pub fn written(&self, span: Span) -> std::borrow::Cow<'_, str> {
        String::from_utf8_lossy(&self.saved.source.text()[span.range()])
    }

    /// The lexemes that start before an offset.
    pub fn lexemes_before(&self, offset: u32) -> &[Lexeme] {
        let lexemes = &self.parsed.lexemes;
        &lexemes[..lexemes.partition_point(|lexeme| lexeme.span.start < offset)]
    }

    /// The offset of the position in a request.
    pub fn cursor(&self, request: &Value) -> Result<u32, ResponseError> {
        Ok(self.lines.offset(parameters::<PositionParameters>(request)?.position))
    }

    /// The name at the position in a request.
    pub fn name_at(&self, request: &Value) -> Result<Option<&Occurrence>, ResponseError> {
        Ok(self.index().at(self.cursor(request)?))
    }

    pub fn location(&self, span: Span) -> Value {
        json!({ "uri": self.uri, "range": self.lines.range(span) })
    }

    pub fn workspace_edit(&self, edits: &[Edit]) -> Value {
        let edit =
            |edit: &Edit| json!({ "range": self.lines.range(edit.span), "newText": edit.text });
        json!({ "changes": { &self.uri: edits.iter().map(edit).collect::<Value>() } })
    }
}
