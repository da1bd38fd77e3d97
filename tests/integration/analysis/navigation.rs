//! References and renaming. In a program, `‸` is the cursor and `·` marks each other reference.

use std::sync::Arc;

use rexx_analysis::navigation::{NameIndex, rename};
use rexx_analysis::{AnalysisContext, Fix};
use rexx_error::Source;

fn alone() -> AnalysisContext<'static> {
    AnalysisContext {
        registry: rexx::registry(),
        unicode: false,
        dialect: Default::default(),
        has_more_digits: false,
        externals: &(),
    }
}

/// The source, the cursor and all marked offsets.
fn read(marked: &str) -> (Arc<Source>, u32, Vec<u32>) {
    let (mut text, mut cursor, mut marks) = (String::new(), 0, Vec::new());
    for character in marked.chars() {
        match character {
            '‸' | '·' => marks.push(text.len() as u32),
            _ => text.push(character),
        }
        cursor = if character == '‸' { text.len() as u32 } else { cursor };
    }
    (Arc::new(Source::new("", text.into())), cursor, marks)
}

#[track_caller]
fn assert_references(marked: &str) {
    let (source, _, marks) = read(marked);
    let index = NameIndex::of(rexx::registry(), &source, &alone().parse(&source));
    for &mark in &marks {
        let found = index.references(index.at(mark).unwrap());
        assert_eq!(found.iter().map(|name| name.span.start).collect::<Vec<_>>(), marks, "{marked}");
    }
}

fn renamed(marked: &str, name: &str) -> String {
    let (source, cursor, _) = read(marked);
    rename(&source, &alone(), cursor, name).map_or_else(
        |refusal| refusal,
        |edits| {
            let fix = Fix { title: String::new(), edits, is_certain: true };
            String::from_utf8(fix.applied_to(source.text())).unwrap()
        },
    )
}

#[test]
fn procedure_hides_a_variable_and_expose_shares_it() {
    assert_references("·n = 1; call a; call b; exit; a: procedure; n = 2; return; b: ·N += 1");
    assert_references("·n = 1; call a; exit; a: procedure expose ·n; say (·n); return");
    assert_references("n = 1; call a; exit; a: procedure; ·n = 2; call b; return; b: say ·n");
    assert_references("n = 1; call a; exit; a: procedure; call b; return; b: procedure expose ·n");
}

#[test]
fn a_shared_helper_joins_only_the_variables_that_it_uses() {
    let program = "call a; call b; exit; h: return; a: procedure; ·n = 1; call h; return; \
                   b: procedure; n = 2; call h; return";
    assert_references(program);
    assert_references(&program.replace("h:", "h: say ·n;").replace("n = 2", "·n = 2"));
}

#[test]
fn a_variable_follows_signals_traps_and_running_on() {
    assert_references(
        "n = 0; call a; exit; a: procedure; ·n = 1; more: say ·n; signal z; z: ·n = 2",
    );
    assert_references("signal on halt; call a; exit; a: procedure; ·n = 1; return; halt: say ·n");
    assert_references("g = 'm n'; ·n = 1; call a; exit; a: procedure expose (g); say ·n");
}

#[test]
fn stems_tails_and_loop_names_are_found() {
    assert_references("do ·i = 1 to 2; a.·i.1.·i = i.1; if a.i2 then leave ·i; end ·i");
    assert_references("·a. = 0; a = ·a.1; address system 'ls' with output stem ·a.; drop ·a.");
    assert_references("·größe = 1; say x.·GRÖSSE");
}

#[test]
fn labels_belong_to_their_routine_and_a_quoted_name_passes_them() {
    assert_references("call ·f; say ·f(1) 'F'(1) f; ·f : return; ::routine r; f: call f");
    assert_references("call ·r; exit; ::routine ·r; return ·'r'()");
}

#[test]
fn a_broken_clause_keeps_its_references() {
    assert_references("·n = 1\nsay length(·n +\ndo 2\nsay ·n");
}

#[test]
fn renaming_changes_every_reference() {
    assert_eq!(renamed("‸a.1 = 0; say a.i a", "row."), "row.1 = 0; say row.i a");
    assert_eq!(
        renamed("‸i = 1; say a.i; exit; f: procedure; i = 2; j = value(i)", "j"),
        "j = 1; say a.j; exit; f: procedure; i = 2; j = value(i)"
    );
    assert_eq!(
        renamed("signal on error; call on halt name error; ‸error: exit", "oops"),
        "signal on error name oops; call on halt name oops; oops: exit"
    );
    assert_eq!(renamed("‸n = 1; say value(n, , 'ENVIRONMENT')", "m").matches('m').count(), 2);
}

#[test]
fn renaming_is_refused_where_a_name_may_be_used_unseen() {
    for (program, reason) in [
        ("‸n = 1; call f; exit\nf: interpret x", "INTERPRET on line 2"),
        ("‸n = 1; say value(x)", "VALUE on line 1"),
        ("‸n = 1; say x~symbol", "SYMBOL on line 1"),
        ("‸n = 1; say value('a.n')", "The string on line 1"),
        ("‸a.0 = 0; 'EXECIO * DISKR f (STEM A.'", "The string on line 1"),
        ("‸a.0 = 0; s = 'a.'; call other s", "The string on line 1"),
        ("g = 'n'; ‸n = 1; call f; exit; f: procedure expose (g)", "The string on line 1"),
        ("g = h(); ‸n = 1; call f; exit; f: procedure expose (g)", "The list in parentheses"),
        ("signal value x; ‸f: exit", "The computed name"),
        ("say rec.‸name", "No clause sets NAME"),
        ("‸rc = 1", "Rexx itself sets RC"),
        ("say ‸length(1)", "LENGTH is a built-in function"),
        ("::routine ‸r public", "R is PUBLIC"),
        ("‸n = 1\nsay (", "Line 2 has an error"),
    ] {
        assert!(
            renamed(program, "z9").starts_with(reason),
            "{program}: {}",
            renamed(program, "z9")
        );
    }
}

#[test]
fn a_new_name_that_would_change_the_program_is_refused() {
    for (program, name, reason) in [
        ("‸n = 1; say rec.m", "m", "M is already used"),
        ("‸n = 1; call f; exit; f: procedure expose m", "m", "M is already used"),
        ("‸n = 1; say value('m')", "m", "The string"),
        ("say length(1); ‸f: exit", "length", "LENGTH is already used"),
        ("‸n = 1; do i = 1 to n; end", "while", "With the name while"),
        ("‸n = 1; say '41'n", "x", "With the name x"),
        ("‸n = 1", "a.b", "\"a.b\" is not a valid name"),
        ("‸n = 1", "1a", "\"1a\" is not a valid name"),
        ("‸n = 1", "result", "Rexx itself"),
    ] {
        assert!(
            renamed(program, name).starts_with(reason),
            "{program}: {}",
            renamed(program, name)
        );
    }
}
