//! What the client can take, and what the server offers it in return.
//!
//! Every kind of symbol and completion item that the server sends is in the protocol's first
//! version, and it sends no tags, snippets, links or `documentChanges`. Those need no capability.

use serde_json::{Value, json};

use super::markup::HelpFormat;
use super::positions::PositionEncoding;

/// The protocol's number for sending a document's changes as ranges, not as its whole text.
const INCREMENTAL_SYNC: u8 = 2;

/// The command by which a client that takes no code action literals applies a quick fix.
pub const APPLY_FIX: &str = "rexx.applyFix";

/// The kind of every code action.
pub const QUICK_FIX: &str = "quickfix";

const TOKEN_TYPES: &[&str] =
    &["comment", "function", "keyword", "number", "operator", "string", "variable"];
const TOKEN_MODIFIERS: &[&str] = &["definition", "modification", "defaultLibrary"];

/// The form in which a client takes quick fixes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FixForm {
    /// A code action holds its edit.
    Literal,
    /// The client runs [`APPLY_FIX`], and the server then asks it to apply the edit.
    Command,
    /// The client has no way to apply an edit.
    Unsupported,
}

/// The capabilities of the client that bear on what the server sends.
pub struct ClientCapabilities {
    pub unit: PositionEncoding,
    pub hover_format: HelpFormat,
    pub completion_format: HelpFormat,
    pub signature_format: HelpFormat,
    pub fix_form: FixForm,
    pub takes_preferred_fixes: bool,
    pub takes_label_offsets: bool,
    pub takes_nested_symbols: bool,
    pub takes_diagnostic_versions: bool,
    pub max_folds: usize,
    /// The legend's token types, which are those that both sides know.
    pub token_types: Vec<&'static str>,
    /// The legend's token modifiers, which are those that both sides know.
    pub token_modifiers: Vec<&'static str>,
    prepares_renames: bool,
}

impl ClientCapabilities {
    /// Reads the `capabilities` of an `initialize` request. One that is missing or malformed is
    /// taken to be absent.
    pub fn read(given: &Value) -> ClientCapabilities {
        let at = |path: &str| given["textDocument"].pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| at(path) == true;
        let format = |path: &str| HelpFormat::first_of(strings(at(path)));
        let known = |path: &str, ours: &[&'static str]| -> Vec<&'static str> {
            let is_known =
                |name: &&str| at(path).is_null() || strings(at(path)).any(|one| one == *name);
            ours.iter().copied().filter(is_known).collect()
        };
        let mut units = strings(&given["general"]["positionEncodings"]);
        let fix_form = if at("/codeAction/codeActionLiteralSupport").is_object() {
            FixForm::Literal
        } else if given["workspace"]["applyEdit"] == true {
            FixForm::Command
        } else {
            FixForm::Unsupported
        };
        let max_folds = at("/foldingRange/rangeLimit").as_u64();
        ClientCapabilities {
            unit: units.find_map(PositionEncoding::named).unwrap_or_default(),
            hover_format: format("/hover/contentFormat"),
            completion_format: format("/completion/completionItem/documentationFormat"),
            signature_format: format("/signatureHelp/signatureInformation/documentationFormat"),
            fix_form,
            takes_preferred_fixes: has("/codeAction/isPreferredSupport"),
            takes_label_offsets: has(
                "/signatureHelp/signatureInformation/parameterInformation/labelOffsetSupport",
            ),
            takes_nested_symbols: has("/documentSymbol/hierarchicalDocumentSymbolSupport"),
            takes_diagnostic_versions: has("/publishDiagnostics/versionSupport"),
            max_folds: max_folds.and_then(|limit| limit.try_into().ok()).unwrap_or(usize::MAX),
            token_types: known("/semanticTokens/tokenTypes", TOKEN_TYPES),
            token_modifiers: known("/semanticTokens/tokenModifiers", TOKEN_MODIFIERS),
            prepares_renames: has("/rename/prepareSupport"),
        }
    }

    /// Returns the server's capabilities, in the forms that this client understands.
    pub fn offer(&self) -> Value {
        let legend =
            json!({ "tokenTypes": self.token_types, "tokenModifiers": self.token_modifiers });
        let mut offer = json!({
            "positionEncoding": self.unit.name(),
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL_SYNC, "save": true },
            "completionProvider": { "triggerCharacters": ["~"] },
            "definitionProvider": true,
            "documentFormattingProvider": true,
            "documentHighlightProvider": true,
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "hoverProvider": true,
            "referencesProvider": true,
            "renameProvider": true,
            "semanticTokensProvider": { "legend": legend, "full": true },
            "signatureHelpProvider": { "triggerCharacters": ["(", ","] },
        });
        if self.prepares_renames {
            offer["renameProvider"] = json!({ "prepareProvider": true });
        }
        match self.fix_form {
            FixForm::Literal => {
                offer["codeActionProvider"] = json!({ "codeActionKinds": [QUICK_FIX] });
            }
            FixForm::Command => {
                offer["codeActionProvider"] = true.into();
                offer["executeCommandProvider"] = json!({ "commands": [APPLY_FIX] });
            }
            FixForm::Unsupported => {}
        }
        offer
    }
}

fn strings(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().filter_map(Value::as_str)
}
