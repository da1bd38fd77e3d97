//! The nightly job in `examples/`, against a mock of its API on the loopback address.
#![cfg(unix)] // It needs curl, gzip and Unix permissions.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::os::unix::fs::PermissionsExt;
use std::thread::JoinHandle;

use serde_json::{Value, json};

use crate::common::{REXX, Run, Sandbox, project};

/// Answers one request with this status. Returns the URL, and a thread that gives the head and the
/// body of the request.
fn mock(status: &'static str) -> (String, JoinHandle<(String, Value)>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    let serve = move || {
        let (mut peer, mut head) = (BufReader::new(listener.accept().unwrap().0), String::new());
        while peer.read_line(&mut head).unwrap() > "\r\n".len() {}
        let length = head.lines().find_map(|line| line.strip_prefix("Content-Length: "));
        let mut body = vec![0; length.unwrap().parse().unwrap()];
        peer.read_exact(&mut body).unwrap();
        let reply = format!("HTTP/1.1 {status}\r\nContent-Length: 10\r\n\r\n{{\"id\": 42}}");
        peer.get_mut().write_all(reply.as_bytes()).unwrap();
        (head, serde_json::from_slice(&body).unwrap())
    };
    (url, std::thread::spawn(serve))
}

/// Runs the job on two logs, and an archive that has an old day and a folder of something else.
fn run_job(sandbox: &Sandbox, api: &str) -> Run {
    sandbox.shell("mkdir -p logs archive/2001-02-03/deep archive/0-notes").success();
    let config = json!({
        "logs": "logs", "archive": "archive", "keepDays": 30,
        "zone": "UTC", "site": "Köln/shop 1", "api": api,
    });
    sandbox.write("config.json", config.to_string());
    sandbox.write("logs/it's.log", "one\n").write("logs/web.log", "two\nthree\n");
    let mut command = sandbox.command(REXX);
    command.arg(project("examples/nightly.rex")).arg("config.json");
    Run::of_command(command.env("API_TOKEN", "sesame").env("no_proxy", "*"))
}

#[test]
fn the_nightly_job_rotates_prunes_and_reports() {
    let (sandbox, (api, server)) = (Sandbox::new(), mock("201 Created"));
    assert_eq!(run_job(&sandbox, &api).success(), "Filed report 42\n");

    let (head, report) = server.join().unwrap();
    assert!(head.starts_with("POST /sites/K%C3%B6ln%2Fshop%201/reports "), "{head}");
    assert!(head.contains("Authorization: Bearer sesame\r\n"), "{head}");
    let rotated = json!([{ "name": "it's.log", "bytes": 4 }, { "name": "web.log", "bytes": 10 }]);
    assert_eq!((&report["rotated"], &report["deleted"]), (&rotated, &json!(["2001-02-03"])));

    let day = &report["started"].as_str().unwrap()[..10];
    let left = sandbox.shell(&format!("ls logs; ls archive; gzip -dc archive/{day}/*"));
    assert_eq!(left.success(), format!("0-notes\n{day}\nreport.json\none\ntwo\nthree\n"));
    let mode = |name: &str| sandbox.path(name).metadata().unwrap().permissions().mode() & 0o777;
    assert_eq!((mode(&format!("archive/{day}")), mode("archive/report.json")), (0o700, 0o600));
}

#[test]
fn the_nightly_job_fails_but_keeps_its_report_if_the_api_refuses_it() {
    let (sandbox, (api, _server)) = (Sandbox::new(), mock("503 Service Unavailable"));
    let run = run_job(&sandbox, &api);
    assert!(run.status == Some(1) && run.errors.contains("nightly: cannot post"), "{run:?}");
    assert!(sandbox.read("archive/report.json").contains("web.log"));
}
