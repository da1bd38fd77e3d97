//! CSV as people save it.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::common::{REXX, Run, Sandbox};
use rexx_unicode::encoding::Encoding;

const LIST: &str = "do while csvin(argv(1), 'r.', argv(2)) > 0
    line = r.1; do n = 2 to r.0; line = line'/'r.n; end; say line; end";

fn read(content: impl AsRef<[u8]>, options: &str) -> Run {
    Sandbox::new()
        .write("list.rxu", LIST)
        .write("t.csv", content)
        .rexx(&["list.rxu", "t.csv", options])
}

fn encoded(text: &str, name: &str) -> Vec<u8> {
    Encoding::named(name).unwrap().try_encode(text).unwrap().0
}

#[test]
fn every_way_of_saving_gives_the_same_records() {
    let table =
        "Name~Note~Sum¶Zoë~\"a~b \"\"q\"\"\"~1,5 €¶¶~~¶Li~~2¶".replace("1,5 €", "\"1,5 €\"");
    let forms = [
        ("", "UTF-8"),
        ("\u{FEFF}", "UTF-8"),
        ("\u{FEFF}", "UTF-16LE"),
        ("\u{FEFF}", "UTF-16BE"),
        ("", "UTF-16LE"),
        ("", "windows-1252"),
        ("sep=~¶", "UTF-8"),
        ("\"sep=~\"¶", "UTF-8"),
        ("\u{FEFF}¶~~¶", "UTF-8"),
    ];
    for (start, encoding) in forms {
        for (separator, end) in [(",", "\n"), (";", "\r\n"), ("\t", "\r"), ("|", "\r\n")] {
            let text = format!("{start}{table}").replace('~', separator).replace('¶', end);
            assert_eq!(
                read(encoded(&text, encoding), "header").success(),
                format!("Zoë/a{separator}b \"q\"/1,5 €\nLi//2\n"),
                "{text:?} in {encoding}"
            );
        }
    }
}

#[test]
fn a_spreadsheets_dos_and_macintosh_formats_are_read() {
    for (encoding, end) in [("IBM850", "\r\n"), ("macintosh", "\r")] {
        let text = format!("Jürgen;Köln{end}Hélène;Genève{end}");
        assert_eq!(read(encoded(&text, encoding), "").success(), "Jürgen/Köln\nHélène/Genève\n");
    }
}

#[test]
fn a_file_is_read_in_the_encoding_that_guessencoding_names() {
    for (encoding, rows) in [
        ("windows-1250", "Łukasz Wąsowski;Łódź\nMałgorzata Żółć;Gdańsk\nSPÓŁKA;Kraków\n"),
        ("windows-1254", "İBRAHİM IŞIK;İstanbul\nÇağla Öztürk;Şanlıurfa\n"),
        ("windows-1252", "Jürgen Müller;Köln\nFrançois;Besançon\n"),
        ("ISO-2022-JP", "山田太郎;東京都港区\n"),
    ] {
        for plain_rows in [0, 16_380, 40_000] {
            if plain_rows > 0 && encoding == "ISO-2022-JP" {
                continue;
            }
            let text = "a;b\n".repeat(plain_rows) + rows;
            let bytes = encoded(&text, encoding);
            assert_eq!(Encoding::guess(&bytes).name(), encoding);
            assert!(read(bytes, "").success() == text.replace(';', "/"), "{encoding} {plain_rows}");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_handled_halt_at_any_byte_loses_nothing() {
    // The first line leaves the separator in doubt, so CSVIN has to wait for the second.
    let text = "\u{FEFF}a,b;c\n1;\"é\r\n\ny\"\r\n2;z\n";
    let program = "call on halt; call lineout 'pid', getpid(); call lineout 'pid'
        do while csvin(, 'r.', 'header') > 0; say r.1'/'c2x(r.c); end; exit
        halt: call lineout 'halted', ''; call lineout 'halted'; return";
    std::thread::scope(|scope| {
        for cut in 0..text.len() {
            let (start, rest) = text.as_bytes().split_at(cut);
            scope.spawn(move || {
                let sandbox = Sandbox::new();
                sandbox.write("p.rex", program).write("start", start).write("rest", rest);
                let script = "await() { n=0; until [ -s $1 ] || [ $((n += 1)) -gt 300 ]; do sleep 0.1; done; }
                    { cat start; await pid; sleep 0.3; kill -TERM $(cat pid); await halted; cat rest; } | rexx p.rex";
                assert_eq!(sandbox.shell(script).success(), "1/C3A90D0A0A79\n2/7A\n", "at {cut}");
                assert!(sandbox.path("halted").exists());
            });
        }
    });
}

#[test]
fn the_separator_is_found_among_other_signs() {
    assert_eq!(read("Name;Sum\nA;1,5\nB;2,5", "header").success(), "A/1,5\nB/2,5\n");
    assert_eq!(read("id,tags\n1,a|b|c\n2,d;e\n", "").success(), "id/tags\n1/a|b|c\n2/d;e\n");
    assert_eq!(read("Note\na;b\nc\nd\n", "header").success(), "a;b\nc\nd\n");
    assert_eq!(read("\"a\";1,5\n\"b\";2,5\n", "").success(), "a/1,5\nb/2,5\n");
    assert_eq!(read("5\" disk,2\n\x1A", "").success(), "5\" disk/2\n");
    assert_eq!(read("", "header").success(), "");
}

#[test]
fn a_line_end_within_quotes_is_kept() {
    assert_eq!(read("\"a\r\n\r\nb\",\"c\rd\"\r\ne,f", "").success(), "a\r\n\r\nb/c\rd\ne/f\n");
}

#[test]
fn the_encoding_may_show_late_or_be_given() {
    let late = format!("{}Zoë,2\n", "a,1\n".repeat(30_000));
    assert!(read(encoded(&late, "windows-1252"), "").success().ends_with("a/1\nZoë/2\n"));
    let russian = "Фамилия;Город\nИванов;Москва\n";
    assert_eq!(read(encoded(russian, "windows-1251"), "header").success(), "Иванов/Москва\n");
    for japanese in ["山田太郎,東京都港区\n", "アイスクリーム,ケーキ\n"] {
        assert_eq!(read(encoded(japanese, "Shift_JIS"), "").success(), japanese.replace(',', "/"));
    }
    assert_eq!(read(encoded("Łódź,1", "IBM852"), "encoding cp852").success(), "Łódź/1\n");
    assert_eq!(read(encoded("Name,Age\u{85}Ann,7\u{85}", "IBM037"), "header").success(), "Ann/7\n");
}

#[test]
fn a_fault_names_its_line_and_its_cause() {
    let faults: [(&[u8], &str); 10] = [
        (b"1,5;2,5\n3,5;4,5\n", "line 1 of \"t.csv\": the separator could be \",\" or \";\""),
        (b"a,b\n\n\"x\ny\",\"z\nc,d\n", "line 4 of \"t.csv\": a quote is never closed"),
        (b"a,b\r1,2\r3,\"4", "line 3 of \"t.csv\": a quote is never closed"),
        (b"a,b\n1,\"x\n2,\"y\"\n", "line 2 of \"t.csv\": a quote is never closed"),
        (b"a,b\n\"5\" disk,2\n", "line 2 of \"t.csv\": a quote is never closed, or text follows"),
        (b"a,b\n\xC3\xA9,1\n\xE9,2\n", "line 3 of \"t.csv\": 'E9'X is not UTF-8"),
        (b"a,b\n\xC3\xA9\xC3\xA9\xE9,2\n", "line 2 of \"t.csv\": 'E9'X is not UTF-8"),
        (b"a,b\n\xE9,\xE9\n\xC3\xA9,2\n", "line 3 of \"t.csv\": it is UTF-8, and an earlier"),
        (b"a, b\n1, \"x, y\"\n", "line 2 of \"t.csv\": a blank comes before an opening quote"),
        (b"Sales;;\nName;A;B\nx;1;2\n", "line 1 of \"t.csv\": the header has one name"),
    ];
    faults.iter().for_each(|(content, text)| read(content, "header").fails_with(23, text));
}

#[test]
fn a_record_has_a_limit() {
    read(format!("a,b\n1,\"{}", format!("{}\n", "x".repeat(9999)).repeat(1700)), "")
        .fails_with(23, "line 2 of \"t.csv\": the record passes the limit of 16 MiB");
    let endless = Sandbox::new().rexx(&["-e", "call csvin '/dev/zero', 'r.', 'encoding utf8'"]);
    endless.fails_with(23, "16 MiB");
}

#[test]
fn a_missing_file_is_not_an_empty_one() {
    let run = Sandbox::new().rexx(&["-e", "say csvin('none.csv', 'r.')"]);
    run.fails_with(48, &format!("CSVIN cannot read \"none.csv\": {}", crate::common::NO_SUCH_FILE));
}

#[test]
fn a_stream_larger_than_memory_is_read() {
    let sandbox = Sandbox::new();
    sandbox.write("count.rex", "do n = 0 while csvin('', 'r.') > 0; end; say n");
    let script = format!(
        "yes 'a,{}' | head -n 2000 | (ulimit -v 150000; rexx count.rex)",
        "x".repeat(100_000)
    );
    assert_eq!(sandbox.shell(&script).success(), "2000\n");
}

#[test]
fn a_record_on_a_pipe_is_read_as_soon_as_it_is_whole() {
    let sandbox = Sandbox::new();
    sandbox.write("list.rxu", LIST);
    let mut child = sandbox.command(REXX).arg("list.rxu").stdin(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (record, answer) in [("a;b\n", "a/b"), ("c;\"d\"\r\n", "c/d")] {
        child.stdin.as_mut().unwrap().write_all(record.as_bytes()).unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), answer);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn restricted_mode_reads_but_does_not_write() {
    let sandbox = Sandbox::new();
    let program = "call csvin 't.csv', 'r.'; call csvout '', 'r.', 'LF'; call csvout 'new', 'r.'";
    let run = sandbox.write("t.csv", "a;b").rexx(&["-r", "-e", program]);
    run.fails_with(95, "writing");
    assert_eq!((&*run.output, sandbox.path("new").exists()), ("a,b\n", false));
}
