//! The language server sends only what a client says that it can take.

use serde_json::{Value, json};

use super::each;
use super::language_server::{Client, range};

const FIXABLE: &str = "n = 1\nif ‸n != 2 then nop";

fn taking(text_document: Value) -> Client {
    Client::offering(json!({ "textDocument": text_document }))
}

#[test]
fn preparing_a_rename_is_offered_only_to_a_client_that_asks() {
    assert_eq!(Client::capable().offer["renameProvider"], json!({ "prepareProvider": true }));
    for text_document in [json!({}), json!({ "rename": { "prepareSupport": false } }), json!(3)] {
        assert_eq!(taking(text_document).offer["renameProvider"], true);
    }
}

#[test]
fn parameters_are_named_for_a_client_without_label_offsets() {
    let help = taking(json!({})).ask_in("say substr(‸", "signatureHelp");
    let labels = each(&help["signatures"][0]["parameters"], "label");
    assert_eq!(labels, json!(["string", "start", "length", "pad"]));
}

#[test]
fn label_offsets_are_in_utf16_whatever_the_encoding_of_positions() {
    let information = json!({ "parameterInformation": { "labelOffsetSupport": true } });
    let mut client = Client::offering(json!({
        "general": { "positionEncodings": ["utf-8"] },
        "textDocument": { "signatureHelp": { "signatureInformation": information } },
    }));
    let help = client.ask_in("call f ‸1\nexit\nf: use arg größe, n", "signatureHelp");
    assert_eq!(each(&help["signatures"][0]["parameters"], "label"), json!([[2, 7], [9, 10]]));
}

#[test]
fn symbols_are_flat_for_a_client_that_cannot_nest_them() {
    let mut client = taking(json!({}));
    let symbols = client.ask_in("f: nop\n::routine r\ninner: nop", "documentSymbol");
    assert_eq!(each(&symbols, "name"), json!(["f", "r", "inner"]));
    assert_eq!(each(&symbols, "containerName"), json!([null, null, "r"]));
    let location = json!({ "uri": client.uri("main.rex"), "range": range(0, 0, 6) });
    assert_eq!(symbols[0], json!({ "name": "f", "kind": 12, "location": location }));
}

#[test]
fn a_fix_is_a_command_for_a_client_without_code_action_literals() {
    let mut client = Client::offering(json!({ "workspace": { "applyEdit": true } }));
    assert_eq!(client.offer["codeActionProvider"], true);
    let command = client.ask_in(FIXABLE, "codeAction")[0].clone();
    assert_eq!(client.offer["executeCommandProvider"]["commands"], json!([command["command"]]));
    assert_eq!(
        client.request("workspace/executeCommand", command).get("result"),
        Some(&Value::Null)
    );
    let request = client.connection.receive(|message| message["method"] == "workspace/applyEdit");
    assert_eq!(
        request["params"]["edit"]["changes"][client.uri("main.rex")],
        json!([{ "range": range(1, 5, 6), "newText": "\\" }])
    );
    client.connection.send(json!({ "id": request["id"], "result": { "applied": true } }));
    let unknown = client.request("workspace/executeCommand", json!({ "command": "potato" }));
    assert_eq!(unknown["error"]["code"], -32602);
}

#[test]
fn a_client_that_cannot_apply_a_fix_is_offered_none() {
    let mut client = taking(json!({}));
    assert_eq!(client.offer.get("codeActionProvider"), None);
    assert_eq!(client.ask_in(FIXABLE, "codeAction"), json!([]));
}

#[test]
fn a_fix_is_marked_as_preferred_only_for_a_client_that_asks() {
    assert!(Client::with(FIXABLE).ask("codeAction")[0]["isPreferred"].is_boolean());
    let mut client = taking(json!({ "codeAction": { "codeActionLiteralSupport": {} } }));
    let fix = &client.ask_in(FIXABLE, "codeAction")[0];
    assert_eq!((&fix["kind"], fix.get("isPreferred")), (&json!("quickfix"), None));
}

#[test]
fn fixes_are_left_out_when_other_kinds_of_action_are_asked_for() {
    let mut client = Client::with(FIXABLE);
    for (kind, count) in [("quickfix", 1), ("", 1), ("source.organizeImports", 0)] {
        let asked = json!({
            "textDocument": { "uri": client.uri("main.rex") },
            "range": range(1, 0, 0),
            "context": { "diagnostics": [], "only": [kind] },
        });
        let reply = client.request("textDocument/codeAction", asked);
        assert_eq!(reply["result"].as_array().unwrap().len(), count, "{kind}");
    }
}

#[test]
fn help_comes_in_the_format_that_the_client_prefers() {
    let helps = |formats: Value| {
        let mut client = taking(json!({
            "hover": { "contentFormat": formats },
            "signatureHelp": { "signatureInformation": { "documentationFormat": formats } },
        }));
        let hover = client.ask_in("say a‸bs(1)", "hover")["contents"].clone();
        let help = client.ask_in("say abs(‸", "signatureHelp");
        (hover, help["signatures"][0]["documentation"].clone())
    };
    let (hover, signature) = helps(json!(["markdown", "plaintext"]));
    assert!(hover["kind"] == "markdown" && signature["kind"] == "markdown");
    let (hover, signature) = helps(json!(["plaintext", "markdown"]));
    assert!(hover["kind"] == "plaintext" && signature.is_string());
    let (hover, signature) = helps(Value::Null);
    assert!(hover.as_str().unwrap().starts_with("```rexx") && signature.is_string());
}

#[test]
fn diagnostics_have_a_version_only_for_a_client_that_reads_it() {
    for (mut client, version) in [(Client::capable(), json!(4)), (taking(json!({})), Value::Null)] {
        let opened = json!({ "textDocument": { "uri": "untitled:a", "text": "", "version": 4 } });
        client.connection.send(json!({ "method": "textDocument/didOpen", "params": opened }));
        let report = client.connection.receive(|message| message["params"]["uri"] == "untitled:a");
        assert_eq!(report["params"]["version"], version);
    }
}

#[test]
fn a_limit_on_folds_keeps_the_longest() {
    let mut client = taking(json!({ "foldingRange": { "rangeLimit": 1 } }));
    let folds = client.ask_in("do\nnop\nend\ndo\nnop\nnop\nend", "foldingRange");
    assert_eq!(each(&folds, "startLine"), json!([3]));
}

#[test]
fn tokens_have_only_the_types_and_modifiers_that_the_client_knows() {
    let known = json!({ "tokenTypes": ["class", "variable"], "tokenModifiers": ["modification"] });
    let mut client = taking(json!({ "semanticTokens": known }));
    assert_eq!(
        client.offer["semanticTokensProvider"]["legend"],
        json!({ "tokenTypes": ["variable"], "tokenModifiers": ["modification"] })
    );
    let tokens = client.ask_in("n = abs(m)", "semanticTokens/full");
    assert_eq!(tokens["data"], json!([0, 0, 1, 0, 1, 0, 8, 1, 0, 0]));
}
