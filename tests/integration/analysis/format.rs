//! The formatter.

use super::support::{alone, formatted, tree};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rexx_analysis::AnalysisContext;
use rexx_parser::Dialect;
use rexx_unicode::encoding::Encoding;

#[track_caller]
fn assert_formats(before: &str, after: &str) {
    assert_eq!(String::from_utf8(formatted(before.as_bytes()).unwrap()).unwrap(), after);
}

/// Asserts that the text comes back when all its indentation has been taken away.
#[track_caller]
fn assert_is_the_style(text: &str) {
    assert_formats(
        &text.lines().map(|line| format!("{}  \n", line.trim())).collect::<String>(),
        text,
    );
}

#[test]
fn groups_and_routines_are_indented_by_two() {
    assert_is_the_style(
        "\
/* top */
do i = 1 to 3
  -- inside
  do forever; leave
  end
  -- last
end i

/* about f */
f: procedure
  say 'a',
    'b'
  return
::routine g public
  nop
again:
  return
::requires 'tools'
",
    );
}

#[test]
fn then_and_else_line_up_with_their_if() {
    assert_is_the_style(
        "\
if a then do
  nop
end
else if b then
  nop
else
  if c
  then nop
  else
    do
      nop
    end
if a then,
  nop
select
  when a then do
    nop
  end
  when b then
    nop
  otherwise
    nop
    nop
end
",
    );
}

#[test]
fn blanks_between_tokens_stay() {
    assert_formats("   say  a(1)b (2) 'c'/**/'d'  x=1\t\n", "say  a(1)b (2) 'c'/**/'d'  x=1\n");
}

#[test]
fn a_continued_clause_keeps_its_shape() {
    assert_formats("do\nsay max(1,,\n        2)\nend\n", "do\n  say max(1,,\n          2)\nend\n");
}

#[test]
fn comments_beside_code_keep_their_column() {
    assert_formats(
        "do       /* a */\nnop      /* b */\n         /* c */\nsay 1234  -- d\nnop /* e */\nend\n",
        "do       /* a */\n  nop    /* b */\n         /* c */\n  say 1234 -- d\n  nop /* e */\nend\n",
    );
}

#[test]
fn long_comments_strings_and_notes_are_not_touched() {
    let text = "/* REXX */\ndo\n/* one  \n   two */\nsay 'a  \n b'\nend\nexit\n   )panel  \n  Usage: it's  \n";
    assert_formats(text, text);
}

#[test]
fn comments_that_the_program_may_read_are_not_touched() {
    assert_formats(
        "do\nsay sourceline(3)\n/* help */  \nend\n",
        "do\n  say sourceline(3)\n/* help */  \nend\n",
    );
}

#[test]
fn a_program_with_an_error_is_refused() {
    assert_eq!(formatted(b"do\nnop\n").unwrap_err().code().major, 14);
}

#[test]
fn a_file_keeps_the_form_in_which_it_was_saved() {
    let encoded = |name: &str, text: String| Encoding::named(name).unwrap().encode(&text).0;
    let records = |text: &str, end: &str| -> String {
        text.lines().zip(1..).map(|(line, number)| format!("{line:72}{number:08}{end}")).collect()
    };
    type Save<'a> = &'a dyn Fn(&str) -> Vec<u8>;
    let forms: [(Option<&str>, Save); 10] = [
        (None, &|text| text.replace('\n', "\r\n").into()),
        (None, &|text| text.replace('\n', "\r").trim_end().into()),
        (None, &|text| format!("\u{FEFF}{text}\x1A\x1A").into()),
        (None, &|text| encoded("latin1", text.into())),
        (None, &|text| encoded("UTF-16LE", format!("\u{FEFF}{text}"))),
        (None, &|text| encoded("UTF-16BE", text.into())),
        (None, &|text| records(text, "\n").into()),
        (Some("UTF-16"), &|text| encoded("UTF-16LE", format!("\u{FEFF}{text}"))),
        (Some("IBM1047"), &|text| encoded("IBM1047", text.replace('\n', "\u{85}"))),
        (Some("IBM037"), &|text| encoded("IBM037", records(text, ""))),
    ];
    for (index, (encoding, save)) in forms.into_iter().enumerate() {
        let dialect = Dialect { encoding: encoding.and_then(Encoding::named), or_sign: None };
        let saved = rexx_parser::open("", save(" do\nsay 'é'\n end\n"), dialect).unwrap();
        let bytes = rexx_analysis::format_file(&saved, &AnalysisContext { dialect, ..alone() });
        assert_eq!(bytes.unwrap(), save("do\n  say 'é'\nend\n"), "form {index}");
    }
}

#[test]
fn code_is_never_pushed_into_the_sequence_numbers() {
    let long = format!("say '{}'", "a".repeat(65));
    let records =
        |line: &str| format!("{:72}00000010\n{line:72}00000020\n{:72}00000030\n", "do", "end");
    assert_formats(&records(&long), &records(&format!(" {long}")));
}

/// What may stand between two tokens, where a blank is meant.
fn gap() -> impl Strategy<Value = &'static str> {
    prop::sample::select(
        &[" ", " ", "   ", "\t", " /* c */ ", ",\n", " , -- c\n     ", " /* c\n  d */ "][..],
    )
}

fn clause_end() -> impl Strategy<Value = &'static str> {
    prop::sample::select(
        &[
            "\n",
            "\n",
            "\r\n    ",
            "; ",
            "  \n\n\t",
            "    /* r */\n      /* s */\n ",
            " -- r\n",
            "\n;",
            "\n /* c */ ",
        ][..],
    )
}

/// The text, with a gap for each blank and a clause end for each semicolon.
fn spaced(text: String) -> impl Strategy<Value = String> {
    let part = |character: char| match character {
        ' ' => gap().prop_map(str::to_owned).boxed(),
        ';' => clause_end().prop_map(str::to_owned).boxed(),
        _ => Just(character.to_string()).boxed(),
    };
    text.chars().map(part).collect::<Vec<_>>().prop_map(|parts| parts.concat())
}

fn statement() -> impl Strategy<Value = String> {
    let simple = prop::sample::select(
        &["nop;", "say a 'b'c (d);", "x = f(1) | | y;", "'ls' a;", "return;", "lab: nop;"][..],
    );
    simple.prop_map(str::to_owned).prop_recursive(4, 24, 3, |inner| {
        (inner.clone(), inner, 0..6).prop_map(|(first, second, form)| match form {
            0 => format!("do;{first}{second}end;"),
            1 => format!("do i = 1 to 2;{first}end i;"),
            2 => format!("if a then {first}"),
            3 => format!("if a;then;{first}else {second}"),
            4 => format!("if a then;{first}else;{second}"),
            _ => format!("select;when a then {first}otherwise;{second}end;"),
        })
    })
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn the_tree_stays_and_a_second_pass_changes_nothing(
        program in prop::collection::vec(statement(), 1..4).prop_flat_map(|parts| spaced(parts.concat()))
    ) {
        let once = formatted(program.as_bytes()).unwrap();
        prop_assert_eq!(tree(&once), tree(program.as_bytes()));
        prop_assert_eq!(String::from_utf8(formatted(&once).unwrap()), String::from_utf8(once));
    }
}
