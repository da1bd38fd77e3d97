//! In a document, `‸` is the cursor.

use serde_json::{Value, json};

use super::{Connection, each, spaced_uri};
use crate::common::Sandbox;

pub struct Client {
    pub connection: Connection,
    pub sandbox: Sandbox,
    /// The server's capabilities.
    pub offer: Value,
    cursor: Value,
}

impl Client {
    pub fn offering(capabilities: Value) -> Client {
        let sandbox = Sandbox::new();
        let connection = Connection::start(&sandbox, &["--lsp"]);
        let mut client = Client { connection, sandbox, offer: Value::Null, cursor: Value::Null };
        let reply = client.request("initialize", json!({ "capabilities": capabilities }));
        client.offer = reply["result"]["capabilities"].clone();
        client
    }

    /// A client that takes the richer form of every answer.
    pub fn capable() -> Client {
        let parameters = json!({ "parameterInformation": { "labelOffsetSupport": true } });
        let literals = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
        Client::offering(json!({ "textDocument": {
            "codeAction": { "codeActionLiteralSupport": literals, "isPreferredSupport": true },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true },
            "hover": { "contentFormat": ["markdown"] },
            "publishDiagnostics": { "versionSupport": true },
            "rename": { "prepareSupport": true },
            "signatureHelp": { "signatureInformation": parameters },
        } }))
    }

    pub fn with(marked: &str) -> Client {
        let mut client = Client::capable();
        client.open(marked);
        client
    }

    pub fn uri(&self, name: &str) -> String {
        spaced_uri(&self.sandbox, name)
    }

    pub fn request(&mut self, method: &str, parameters: Value) -> Value {
        self.connection.send(json!({ "id": 7, "method": method, "params": parameters }));
        self.connection.receive(|message| message["id"] == 7)
    }

    /// Sends a notification about the document, and gives the diagnostics that follow.
    pub fn tell(&mut self, method: &str, mut parameters: Value) -> Value {
        parameters["textDocument"]["uri"] = self.uri("main.rex").into();
        self.connection
            .send(json!({ "method": format!("textDocument/{method}"), "params": parameters }));
        let report =
            self.connection.receive(|one| one["method"] == "textDocument/publishDiagnostics");
        report["params"]["diagnostics"].clone()
    }

    pub fn open(&mut self, marked: &str) -> Value {
        let lines: Vec<&str> = marked.split('‸').next().unwrap().split('\n').collect();
        let column = lines.last().unwrap().encode_utf16().count();
        self.cursor = json!({ "line": lines.len() - 1, "character": column });
        self.tell("didOpen", json!({ "textDocument": { "text": marked.replace('‸', "") } }))
    }

    /// The result of a request at the cursor, or else its error's message.
    pub fn ask(&mut self, method: &str) -> Value {
        let parameters = json!({
            "textDocument": { "uri": self.uri("main.rex") },
            "position": self.cursor,
            "range": { "start": self.cursor, "end": self.cursor },
            "newName": "fresh",
        });
        let reply = self.request(&format!("textDocument/{method}"), parameters);
        reply.get("result").unwrap_or(&reply["error"]["message"]).clone()
    }

    pub fn ask_in(&mut self, marked: &str, method: &str) -> Value {
        self.open(marked);
        self.ask(method)
    }

    pub fn hover(&mut self, marked: &str) -> String {
        self.ask_in(marked, "hover")["contents"]["value"].as_str().unwrap_or_default().to_owned()
    }
}

pub fn range(line: u32, start: u32, end: u32) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

#[test]
fn diagnostics_follow_edits_with_emoji_and_crlf() {
    let mut client = Client::offering(json!({}));
    let found = client.open("\u{FEFF}say '😀' totl\r\nsay '😀é' (\r\ntotal = 1\r\n");
    assert_eq!(each(&found, "severity"), json!([1, 2]));
    assert_eq!(found[0]["range"]["start"]["line"], 1);
    assert_eq!(
        (&found[1]["code"], &found[1]["range"]),
        (&json!("unset-variable"), &range(0, 10, 14))
    );
    let changes = json!([{ "range": range(1, 10, 99), "text": "" }, { "range": range(0, 13, 13), "text": "a" }]);
    assert_eq!(client.tell("didChange", json!({ "contentChanges": changes })), json!([]));
    let whole = json!({ "contentChanges": [{ "text": "do\n" }] });
    assert_eq!(each(&client.tell("didChange", whole), "code"), json!(["14.1"]));
    assert_eq!(client.tell("didClose", json!({})), json!([]));
}

#[test]
fn columns_are_counted_as_the_client_asks() {
    for (encoding, column) in [("utf-8", 11), ("utf-32", 8), ("other", 9)] {
        let mut client =
            Client::offering(json!({ "general": { "positionEncodings": [encoding] } }));
        assert_eq!(client.open("say '😀' x")[0]["range"], range(0, column, column + 1));
    }
}

#[test]
fn markdown_goes_only_to_a_client_that_can_show_it() {
    for (format, start) in [("markdown", "```rexx\nABS("), ("plaintext", "ABS(")] {
        let completion = json!({ "completionItem": { "documentationFormat": [format] } });
        let text = json!({ "hover": { "contentFormat": [format] }, "completion": completion });
        let mut client = Client::offering(json!({ "textDocument": text }));
        assert!(client.hover("say a‸bs(1)").starts_with(start));
        let items = client.ask("completion");
        let item = items.as_array().unwrap().iter().find(|item| item["label"] == "abs").unwrap();
        let help = item["documentation"].get("value").unwrap_or(&item["documentation"]);
        assert!(help.as_str().unwrap().starts_with(start));
    }
}

#[test]
fn a_quick_fix_gives_the_rexx_way() {
    let mut client = Client::with("n = 1\nif ‸n != 2 then nop");
    let (fix, uri) = (&client.ask("codeAction")[0], client.uri("main.rex"));
    assert_eq!(fix["edit"]["changes"][uri], json!([{ "range": range(1, 5, 6), "newText": "\\" }]));
}

#[test]
fn hover_explains_functions_routines_and_instructions() {
    let mut client = Client::capable();
    assert!(client.hover("say sub‸str('a', 1").contains("SUBSTR(string, start[, length, pad])"));
    assert!(client.hover("parse ‸arg x").contains("Takes a string apart"));
    assert!(client.hover("if 1 then ‸arg x").contains("Short for PARSE UPPER ARG"));
    assert!(client.hover("‸say = 1").starts_with("Set on line 1"));
    assert_eq!(
        client.hover("call ‸add\nexit -- bye\n/* Adds. */\nadd: procedure\nparse arg a, b c"),
        "```rexx\n/* Adds. */\nadd(a, b c)\n```"
    );
}

#[test]
fn signature_help_follows_the_commas_of_an_unfinished_call() {
    let mut client = Client::capable();
    for (marked, parameter) in [
        ("say substr(max(1, 2), ‸", "start"),
        ("say substr('a,b', (1 + ‸", "start"),
        ("say 'a'~substr(1, ‸", "length"),
        ("call f 1, ‸\nexit\nf: use arg first, second", "second"),
    ] {
        let help = client.ask_in(marked, "signatureHelp");
        let signature = &help["signatures"][0];
        let active = &signature["parameters"][help["activeParameter"].as_u64().unwrap() as usize];
        let [start, end] = [0, 1].map(|end| active["label"][end].as_u64().unwrap() as usize);
        assert_eq!(&signature["label"].as_str().unwrap()[start..end], parameter, "{marked}");
    }
    assert_eq!(client.ask_in("say length(1) ‸", "signatureHelp"), Value::Null);
}

#[test]
fn completion_offers_what_is_in_view() {
    let mut client = Client::offering(json!({}));
    let mut offers = |marked: &str, label: &str| {
        each(&client.ask_in(marked, "completion"), "label")
            .as_array()
            .unwrap()
            .contains(&label.into())
    };
    let program = "outer = 1; call Work; exit\nWork: procedure; myRow.1 = 2; say m‸";
    assert!(["myRow.", "Work", "max", "say"].iter().all(|label| offers(program, label)));
    assert!(!offers(program, "outer") && !offers(program, "m"));
    assert!(offers("SAY SUB‸", "SUBSTR") && offers("i = 1; say a.‸", "i"));
    assert!(offers("signal ‸\nout: exit", "out") && !offers("signal ‸", "max"));
    assert!(!offers("say 'm‸'", "max") && !offers("-- m‸", "max") && !offers("say 1‸", "max"));
}

#[test]
fn definitions_are_found_in_this_file_and_others() {
    let mut client = Client::offering(json!({}));
    client.sandbox.write("a b/tool.rex", "return 1").write("a b/lib.rex", "::requires 'deep'");
    client.sandbox.write("a b/deep.rex", "::requires 'lib'\n::routine area public");
    for (marked, file, place) in [
        ("call ‸f\nexit\nf: return", "main.rex", range(2, 0, 1)),
        ("say ‸tool()", "tool.rex", range(0, 0, 0)),
        ("::requires ‸'lib.rex'", "lib.rex", range(0, 0, 0)),
        ("say ‸area()\n::requires 'lib.rex'", "deep.rex", range(1, 10, 14)),
    ] {
        assert_eq!(
            client.ask_in(marked, "definition"),
            json!({ "uri": client.uri(file), "range": place })
        );
    }
}

#[test]
fn references_and_rename_respect_procedure() {
    let mut client =
        Client::with("‸n = 1; call f; exit\nf: procedure; n = 2; return\ng: say '😀' n");
    let (places, uri) = (json!([range(0, 0, 1), range(2, 12, 13)]), client.uri("main.rex"));
    assert_eq!(each(&client.ask("references"), "range"), places);
    assert_eq!(each(&client.ask("documentHighlight"), "kind"), json!([3, 2]));
    assert_eq!(each(&client.ask("rename")["changes"][uri], "range"), places);
    let refusal = client.ask_in("‸n = 1; interpret 'say' x", "prepareRename");
    assert_eq!(refusal, "INTERPRET on line 1 may use N by its name.");
}

#[test]
fn the_outline_and_folds_survive_errors() {
    let mut client =
        Client::with("/* a\nb */\nf: do 2\nsay (\nend\nreturn\n::routine r\ninner: nop");
    let symbols = client.ask("documentSymbol");
    assert_eq!(each(&symbols, "name"), json!(["f", "r"]));
    assert_eq!(each(&symbols[1]["children"], "name"), json!(["inner"]));
    let folds = client.ask("foldingRange");
    assert_eq!(
        (each(&folds, "startLine"), each(&folds, "endLine")),
        (json!([0, 2, 2, 6]), json!([1, 5, 3, 7]))
    );
}

#[test]
fn a_keyword_is_coloured_only_where_it_is_one() {
    let tokens = Client::with("say say /*😀\r\n*/ a.end").ask("semanticTokens/full");
    let expected = [
        [0, 0, 3, 2, 0],
        [0, 4, 3, 6, 0],
        [0, 4, 4, 0, 0],
        [1, 0, 2, 0, 0],
        [0, 3, 1, 6, 0],
        [0, 2, 3, 6, 0],
    ];
    assert_eq!(tokens["data"], json!(expected.concat()));
}

#[test]
fn formatting_edits_only_the_lines_that_change() {
    let mut client = Client::with("\u{FEFF}do 2\r\nsay '😀'\r\nend\r\n");
    assert_eq!(
        client.ask("formatting"),
        json!([{ "range": range(1, 0, 8), "newText": "  say '😀'" }])
    );
    assert!(
        client.ask_in("nop\nsay (", "formatting").as_str().unwrap().starts_with("Line 2 cannot")
    );
}

#[test]
fn every_request_is_answered_wherever_a_program_is_cut_off() {
    let program = "\u{FEFF}f: parse arg a.é, (b)\r\nif x~left(2) then call 'g' 1,\n/*😀*/ 2\n\
                   select; when a.1e+2 then signal on error; end i\n::routine r\nsay s[1] '41'x\x1A";
    let mut client = Client::capable();
    for (end, _) in program.char_indices() {
        client.open(&format!("{}‸", &program[..end]));
        for method in [
            "hover",
            "signatureHelp",
            "definition",
            "references",
            "codeAction",
            "foldingRange",
            "documentSymbol",
            "semanticTokens/full",
        ] {
            assert!(!client.ask(method).is_string(), "{method} at {end}");
        }
        assert!(!client.ask("rename").is_null() && !client.ask("formatting").is_null());
    }
    client.open(&format!("say {}1‸", "(".repeat(2400)));
    assert!(client.ask("completion").is_array() && client.ask("foldingRange").is_array());
}

#[test]
fn malformed_messages_get_an_error_and_the_server_goes_on() {
    let mut client = Client::with("say ‸length(1)");
    let mut code = |bytes: String| {
        client.connection.send_bytes(bytes);
        client.connection.receive(|message| message["error"].is_object())["error"]["code"].clone()
    };
    let framed = |body: &str| format!("Content-Length: {}\r\n\r\n{body}", body.len());
    assert_eq!(code(framed("{not json")), -32700);
    assert_eq!(code(framed(&"[".repeat(100_000))), -32700);
    assert_eq!(code("Content-Length: 99999999999999\r\n\r\n".into()), -32700);
    assert_eq!(code("Content-Length: 2\r\n\r\n{\"id\": 1}".into()), -32700);
    assert_eq!(code(framed("[1]")), -32600);
    assert_eq!(code(framed(r#"{"id": 1}"#)), -32600);
    assert_eq!(code(framed(r#"{"id": 1, "method": "potato"}"#)), -32601);
    assert_eq!(code(framed(r#"{"id": 1, "method": "textDocument/hover", "params": 3}"#)), -32602);
    client.connection.send(json!({ "method": "textDocument/didChange", "params": [] }));
    client.connection.receive(|message| message["method"] == "window/logMessage");
    assert!(client.ask("hover").is_object());
    client.cursor = json!({ "line": u32::MAX, "character": u32::MAX });
    assert_eq!(client.ask("definition"), Value::Null);
}

#[test]
fn the_status_tells_whether_a_shutdown_came_first() {
    let mut client = Client::offering(json!({}));
    client.request("shutdown", Value::Null);
    assert_eq!(client.request("textDocument/hover", Value::Null)["error"]["code"], -32600);
    client.connection.send(json!({ "method": "exit" }));
    assert_eq!(client.connection.status(), Some(0));
    let mut connection = Connection::start(&client.sandbox, &["--lsp", "--stdio"]);
    connection.send(json!({ "id": "a", "method": "shutdown" }));
    assert_eq!(connection.receive(|_| true)["error"]["code"], -32002);
    assert_eq!(connection.status(), Some(1));
}
