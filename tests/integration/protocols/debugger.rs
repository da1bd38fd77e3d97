use serde_json::{Value, json};

use super::{Connection, each};
use crate::common::Sandbox;

const PROGRAM: &str = "\
total = 0
do i = 1 to 3
  total = total + twice(i)
end
say 'total' total
exit 3

twice: procedure
  parse arg n
  if n > 0 then,
    doubled = 2 * n
  return doubled
";

pub struct Client {
    pub connection: Connection,
    pub sandbox: Sandbox,
    count: u64,
}

impl Client {
    pub fn of(program: &str) -> Client {
        Client::announcing(json!({}), program)
    }

    pub fn announcing(conventions: Value, program: &str) -> Client {
        let sandbox = Sandbox::new();
        sandbox.write("main.rex", program);
        let mut client =
            Client { connection: Connection::start(&sandbox, &["--dap"]), sandbox, count: 0 };
        client.ask("initialize", conventions);
        client.event("initialized");
        client
    }

    /// The body of the response, or else its message.
    #[track_caller]
    pub fn ask(&mut self, command: &str, arguments: Value) -> Value {
        self.count += 1;
        self.connection.send(json!({ "seq": self.count, "type": "request", "command": command, "arguments": arguments }));
        let response = self.connection.receive(|message| message["request_seq"] == self.count);
        response[if response["success"] == true { "body" } else { "message" }].clone()
    }

    #[track_caller]
    pub fn event(&mut self, name: &str) -> Value {
        self.connection.receive(|message| message["event"] == name)["body"].clone()
    }

    pub fn set_breakpoints(&mut self, file: &str, breakpoints: Value) -> Value {
        let arguments =
            json!({ "source": { "path": self.sandbox.path(file) }, "breakpoints": breakpoints });
        self.ask("setBreakpoints", arguments)["breakpoints"].clone()
    }

    pub fn launch(&mut self, mut arguments: Value) -> &mut Client {
        arguments["program"] = json!(self.sandbox.path("main.rex"));
        assert_eq!(self.ask("launch", arguments), json!({}));
        self.ask("configurationDone", Value::Null);
        self
    }

    /// Waits for a stop, and gives its reason and each frame's name and line.
    #[track_caller]
    pub fn stop(&mut self) -> String {
        let reason = self.event("stopped")["reason"].as_str().unwrap().to_owned();
        let frames = self.ask("stackTrace", json!({}))["stackFrames"].clone();
        let frame =
            |frame: &Value| format!(" {}:{}", frame["name"].as_str().unwrap(), frame["line"]);
        reason + &frames.as_array().unwrap().iter().map(frame).collect::<String>()
    }

    #[track_caller]
    pub fn go(&mut self, command: &str) -> String {
        self.ask(command, json!({}));
        self.stop()
    }

    pub fn type_in(&mut self, text: &str) -> Value {
        let answer = self.ask("evaluate", json!({ "expression": text, "context": "repl" }));
        answer.get("result").unwrap_or(&answer).clone()
    }

    pub fn type_in_frame(&mut self, frame: u32, text: &str) -> Value {
        let asked = json!({ "expression": text, "context": "repl", "frameId": frame });
        let answer = self.ask("evaluate", asked);
        answer.get("result").unwrap_or(&answer).clone()
    }

    pub fn children(&mut self, parent: &Value) -> Value {
        self.ask("variables", json!({ "variablesReference": parent["variablesReference"] }))["variables"].clone()
    }

    pub fn scope(&mut self, frame: u32) -> Value {
        self.ask("scopes", json!({ "frameId": frame }))["scopes"][0].clone()
    }

    /// What has been shown so far in one category.
    pub fn output(&self, category: &str) -> String {
        let bodies = self.connection.waiting.iter().map(|message| &message["body"]);
        let pieces = bodies.filter(|body| body["category"] == category);
        let whole: String = pieces.map(|body| body["output"].as_str().unwrap()).collect();
        crate::common::text(whole.as_bytes())
    }

    pub fn exit_code(&mut self) -> Value {
        self.event("terminated");
        self.event("exited")["exitCode"].clone()
    }
}

#[test]
fn steps_go_in_over_and_out() {
    let mut client = Client::of(PROGRAM);
    assert_eq!(client.launch(json!({ "stopOnEntry": true })).stop(), "entry main.rex:1");
    for (command, place) in [
        ("next", "main.rex:2"),
        ("next", "main.rex:3"),
        ("next", "main.rex:2"),
        ("stepIn", "main.rex:3"),
        ("stepIn", "TWICE:9 main.rex:3"),
        ("next", "TWICE:10 main.rex:3"),
        ("stepOut", "main.rex:2"),
    ] {
        assert_eq!(client.go(command), format!("step {place}"));
    }
    client.ask("continue", json!({}));
    assert_eq!((client.exit_code(), client.output("stdout")), (json!(3), "total 12\n".into()));
    client.ask("disconnect", json!({}));
    assert_eq!(client.connection.status(), Some(0));
}

#[test]
fn a_breakpoint_moves_to_a_clause_and_stops_once_each_time() {
    let mut client = Client::of(PROGRAM);
    let set = client.set_breakpoints("main.rex", json!([{ "line": 7 }, { "line": 99 }]));
    assert_eq!(
        (each(&set, "line"), each(&set, "verified")),
        (json!([9, null]), json!([true, false]))
    );
    assert_eq!(client.launch(json!({})).stop(), "breakpoint TWICE:9 main.rex:3");
    client.set_breakpoints("main.rex", json!([{ "line": 5 }]));
    assert_eq!(client.go("continue"), "breakpoint main.rex:5");
    let mut client = Client::of("do i = 1 to 2\n  if i > 0 then nop; nop\nend");
    client.set_breakpoints("main.rex", json!([{ "line": 2 }]));
    client.launch(json!({})).stop();
    client.go("continue");
    assert_eq!(client.type_in("i"), "2");
}

#[test]
fn a_breakpoint_can_have_a_condition_a_count_or_a_message() {
    let mut client = Client::of(PROGRAM);
    let breakpoints = json!([
        { "line": 3, "condition": "i = 2" },
        { "line": 12, "hitCondition": "3" },
        { "line": 10, "logMessage": "n is {n}" },
        { "line": 5, "condition": "total / 0" },
    ]);
    client.set_breakpoints("main.rex", breakpoints);
    assert_eq!(client.launch(json!({})).stop(), "breakpoint main.rex:3");
    assert_eq!((client.type_in("i"), client.output("console")), (json!("2"), "n is 1\n".into()));
    client.go("continue");
    assert_eq!(client.type_in("doubled"), "6");
    assert_eq!(client.go("continue"), "breakpoint main.rex:5");
    assert!(client.output("console").contains("condition failed. Error 42.3"));
}

#[test]
fn a_hit_count_chooses_among_the_hits() {
    for (count, hits) in
        [("== 2", "2\n"), ("%2", "2\n4\n"), ("< 2", "1\n"), ("> 3", "4\n"), ("x", "")]
    {
        let mut client = Client::of("do i = 1 to 4\n  nop\nend");
        let breakpoint = json!({ "line": 2, "hitCondition": count, "logMessage": "{i}" });
        assert_eq!(
            client.set_breakpoints("main.rex", json!([breakpoint]))[0]["verified"],
            count != "x"
        );
        client.launch(json!({})).exit_code();
        assert_eq!(client.output("console"), hits, "{count}");
    }
}

#[test]
fn external_routines_have_breakpoints_and_their_own_variables() {
    let mut client = Client::of("mine = 1\ninterpret 'call other 5'\nnop");
    client.sandbox.write("other.rex", "parse arg theirs\nreturn");
    client.set_breakpoints("other.rex", json!([{ "line": 2 }]));
    assert_eq!(client.launch(json!({})).stop(), "breakpoint other.rex:2 main.rex:2");
    let (inner, outer) = (client.scope(2), client.scope(1));
    assert_eq!(each(&client.children(&inner), "name"), json!(["THEIRS"]));
    assert_eq!(each(&client.children(&outer), "name"), json!(["MINE"]));
    assert_eq!(
        client.ask("evaluate", json!({ "expression": "mine", "frameId": 1 }))["result"],
        "1"
    );
    assert_eq!(client.go("stepOut"), "step main.rex:3");
}

#[test]
fn stems_are_trees_whose_items_can_be_set() {
    let program = "row. = 0; row.10.name = \"O'Hara\"; row.2.name = 'é' || '0a'x; row.2 = -1.5\n\
                   do i = 1 to 250; big.i = i; end; i = 2\nsay row.2.name x";
    let mut client = Client::of(program);
    client.set_breakpoints("main.rex", json!([{ "line": 3 }]));
    client.launch(json!({})).stop();
    let scope = client.scope(1);
    let top = client.children(&scope);
    assert_eq!(each(&top, "value"), json!(["250 items", "2", "3 items, otherwise 0"]));
    let rows = client.children(&top[2]);
    assert_eq!(
        (each(&rows, "name"), &rows[0]["value"]),
        (json!(["2", "2.", "10."]), &json!("-1.5"))
    );
    assert_eq!(client.children(&rows[2])[0]["value"], "'O''Hara'");
    let page = json!({ "variablesReference": top[0]["variablesReference"], "filter": "indexed", "start": 99, "count": 2 });
    assert_eq!(each(&client.ask("variables", page)["variables"], "name"), json!(["100", "101"]));
    let pointed = client.ask("evaluate", json!({ "expression": "row.i.name", "context": "hover" }));
    assert_eq!(pointed["result"], "'é' || '0A'x");
    let change = json!({ "variablesReference": rows[1]["variablesReference"], "name": "NAME", "value": "i * 4" });
    assert_eq!(client.ask("setVariable", change)["value"], "8");
    let change =
        json!({ "variablesReference": scope["variablesReference"], "name": "X", "value": "'set'" });
    client.ask("setVariable", change);
    client.ask("continue", json!({}));
    assert_eq!((client.exit_code(), client.output("stdout")), (json!(0), "8 set\n".into()));
}

#[test]
fn the_console_runs_instructions_and_survives_errors() {
    let mut client = Client::of("say n\nexit\nthere: say 'there'\ntwice: return 2 * arg(1)");
    client.launch(json!({ "stopOnEntry": true })).stop();
    assert_eq!(
        (client.type_in("n = 4; say 'hi'"), client.output("stdout")),
        (json!(""), "hi\n".into())
    );
    assert_eq!(client.type_in("twice(n) + 1"), "9");
    assert_eq!(client.type_in("arg(1)"), "''");
    assert!(client.type_in("1 / 0").as_str().unwrap().starts_with("Error 42.3"));
    assert!(client.type_in("say (").as_str().unwrap().starts_with("Error 3"));
    client.type_in("signal there");
    assert_eq!(client.go("next"), "step main.rex:3");
}

#[test]
fn errors_and_conditions_stop_where_they_arise() {
    let mut client =
        Client::of("signal on syntax\nsay 1 / 0\nsyntax: 'exit 4'\ncall f\nf: say 'a' + 1");
    client.ask("setExceptionBreakpoints", json!({ "filters": ["untrapped", "ERROR"] }));
    assert_eq!(client.launch(json!({})).stop(), "exception main.rex:3");
    assert_eq!(client.ask("exceptionInfo", json!({}))["description"], "exit 4");
    assert_eq!(client.go("continue"), "exception F:5 main.rex:4");
    assert_eq!(client.ask("exceptionInfo", json!({}))["exceptionId"], "Error 41.1");
    client.ask("continue", json!({}));
    assert_eq!(client.exit_code(), 256 - 41);
    assert!(client.output("stderr").contains("main.rex:5"));
    let mut client = Client::of("signal on syntax\nsay 1 / 0\nsyntax: nop");
    client.ask("setExceptionBreakpoints", json!({ "filters": ["SYNTAX"] }));
    assert_eq!(client.launch(json!({})).stop(), "exception main.rex:2");
}

#[test]
fn a_program_and_its_commands_have_the_console_for_input_and_output() {
    let program = "parse pull name; say name arg(1) value('WHO', , 'ENVIRONMENT')\n'echo out; echo err >&2; cat'";
    let mut client = Client::of(program);
    client.launch(json!({ "args": ["a", "b"], "env": { "WHO": "me" } })).type_in("Zoë");
    client.type_in("^D");
    assert_eq!(client.exit_code(), 0);
    assert_eq!(
        (&*client.output("stdout"), &*client.output("stderr")),
        ("Zoë a b me\nout\n", "err\n")
    );
    let mut client = Client::of("say linein() copies('😀', 50000)");
    client.sandbox.write("sub/typed", "from a file\n");
    client.launch(json!({ "cwd": "sub", "input": "typed", "noDebug": true })).exit_code();
    assert!(client.output("stdout") == format!("from a file {}\n", "😀".repeat(50_000)));
}

#[test]
fn a_running_program_can_be_paused_terminated_or_abandoned() {
    let program =
        "signal on halt; say 'go'\ndo forever; nop; end\nhalt: signal on halt; do forever; end";
    let mut client = Client::of(program);
    client.launch(json!({})).event("output");
    assert_eq!(client.go("pause"), "pause main.rex:2");
    client.set_breakpoints("main.rex", json!([{ "line": 3 }]));
    assert_eq!(client.go("terminate"), "breakpoint main.rex:3");
    client.set_breakpoints("main.rex", json!([]));
    client.ask("continue", json!({}));
    assert_eq!(client.ask("stackTrace", json!({})), "The program is not stopped.");
    client.ask("disconnect", json!({}));
    assert_eq!(client.exit_code(), 252);
}

#[test]
fn malformed_requests_are_refused_and_the_adapter_goes_on() {
    let mut client = Client::of("nop");
    for body in ["{not json", "[]", r#"{"seq": "x", "command": 3}"#] {
        client.connection.send(body);
        assert_eq!(
            client.connection.receive(|message| message["request_seq"] == 0)["success"],
            false
        );
    }
    assert!(
        client
            .ask("launch", json!({ "program": "missing.rex" }))
            .as_str()
            .unwrap()
            .contains(crate::common::NO_SUCH_FILE)
    );
    assert_eq!(client.set_breakpoints("missing.rex", json!([{ "line": 0 }]))[0]["verified"], false);
    client.launch(json!({ "stopOnEntry": true })).stop();
    for (command, arguments) in [
        ("potato", json!({})),
        ("launch", json!({ "program": "main.rex" })),
        ("setBreakpoints", json!({ "source": 1 })),
        ("scopes", json!({ "frameId": 0 })),
        ("variables", json!({ "variablesReference": 0 })),
        ("setVariable", json!({ "variablesReference": 9, "name": "", "value": "" })),
        ("evaluate", json!({ "expression": "x", "frameId": 7 })),
        ("exceptionInfo", Value::Null),
    ] {
        assert!(client.ask(command, arguments).is_string(), "{command}");
    }
    assert_eq!(client.ask("stackTrace", Value::Null)["totalFrames"], 1);
}
