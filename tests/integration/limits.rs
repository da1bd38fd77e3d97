//! Oversized programs get an error that names the limit; large ordinary ones work.

use crate::common::{Run, Sandbox};

/// Runs `program.rex`, with 4 GB of address space where that can be limited.
fn run_in(sandbox: &Sandbox) -> Run {
    if cfg!(unix) {
        sandbox.shell("ulimit -v 4000000; rexx program.rex")
    } else {
        sandbox.rexx(&["program.rex"])
    }
}

fn run(program: impl AsRef<[u8]>) -> Run {
    run_in(Sandbox::new().write("program.rex", program))
}

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    format!("{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn a_string_over_a_gibibyte_is_error_5() {
    let expressions = [
        "copies('ab', 999999999)",
        "left('a', 2000000000)",
        "right('a', 1e12)",
        "center('a', 2e9)",
        "insert('a', 'b', 2e9)",
        "space('a b c', 999999999)",
        "changestr('a', copies('a', 99999), copies('b', 99999))",
        "trunc(1e999999999, 999999999)",
        "format(1, 999999999, 999999999)",
        "d2x(1, 2e9)",
        "d2c(1, 2e9)",
        "charin('/dev/zero', , 2e9)",
        "linein('/dev/zero')",
    ];
    for expression in expressions {
        run(format!("say length({expression})")).fails_with(5, "1 GiB");
    }
}

#[test]
fn a_string_that_outgrows_the_limit_can_be_trapped_and_is_kept() {
    let program = "signal on syntax; s = copies('x', 2 ** 20); do forever; s = s || s; end; syntax: say rc sigl length(s)";
    assert_eq!(run(program).success(), "5 1 1073741824\n");
}

#[test]
fn running_out_of_memory_is_error_5() {
    let limited = |program: &str| {
        Sandbox::new().write("a.rex", program).shell("ulimit -v 400000; rexx a.rex")
    };
    limited("do i = 1; s.i = copies('x', 1000000) || i; end").fails_with(5, "memory");
    limited("do i = 1; s.i = copies('x', 100); end").fails_with(5, "memory");
    limited("do forever; queue copies('x', 100); end").fails_with(5, "memory");
    limited("call f; f: procedure; s = copies('x', 3000); call f").fails_with(5, "memory");
}

#[test]
fn under_a_small_limit_on_memory_a_program_runs_or_gets_error_5() {
    let limited = |program: &str| {
        Sandbox::new().write("a.rex", program).shell("ulimit -v 150000; rexx a.rex")
    };
    assert_eq!(limited("do i = 1 to 50000; s.i = i; end; say s.50000").success(), "50000\n");
    let growing = [
        "call value 'v'i, i",
        "interpret 'v'i '= 1'",
        "s.i.1 = i",
        "s.i.name = copies('x', 40)",
        "k = 'key'i; s.k.1 = i",
        "s. = 0; do j = 1; drop s.j; end",
        "s = copies('x', 999) s",
        "s = insert(copies('x', 9999), s)",
    ];
    for clause in growing {
        let program = format!("signal on syntax; do i = 1; {clause}; end; syntax: say rc");
        assert_eq!(limited(&program).success(), "5\n", "{clause}");
    }
    limited("call f; f: procedure; numeric digits 20; call f").fails_with(5, "memory");
}

#[test]
fn ten_million_digits_work_and_a_billion_are_refused() {
    assert_eq!(
        run("numeric digits 10000000; say length(1 / 3) right(2 / 3, 3)").success(),
        "10000002 667\n"
    );
    run("numeric digits 1e9").fails_with(33, "999999999");
}

#[test]
fn calls_nest_a_hundred_thousand_deep_in_every_way() {
    let sandbox = Sandbox::new();
    sandbox.write("outer.rex", "if arg(1) = 0 then return 0; return 1 + outer(arg(1) - 1)");
    sandbox.write("program.rex", "say f(100000) outer(100000); n = 0; step = 'n = n + 1; if n < 100000 then interpret step'; interpret step; say n; exit
        f: procedure; if arg(1) = 0 then return 0; return 1 + f(arg(1) - 1)");
    assert_eq!(run_in(&sandbox).success(), "100000 100000\n100000\n");
}

#[test]
fn endless_recursion_is_error_11() {
    run("call f; f: procedure; call f").fails_with(11, "250000");
    run("x = 'interpret x'; interpret x").fails_with(11, "250000");
    run("call program").fails_with(11, "limit");
    run(format!("f: return {}", nested("-(", "f()", ")", 1000))).fails_with(11, "limit");
}

#[test]
fn nesting_works_up_to_its_limit_and_is_error_11_past_it() {
    let programs = |depth: usize| {
        [
            format!("say {}", nested("(", "1", ")", depth)),
            format!("say {}", nested("0 | 1 & 1 = '' || 0 + 1 * 1 ** (", "1", ")", depth)),
            format!("say {}", nested("abs(", "1", ")", depth)),
            format!("say {}", nested("strip(", "1", ")", depth)),
            format!("say {}1", "+ ".repeat(depth)),
            format!("say 1{}", "~abs".repeat(depth)),
            nested("do 1;", "say 1", ";end", depth),
            nested("if 1 then ", "say 1", "", depth),
            nested("select; when 0 then nop; otherwise;", "say 1", ";end", depth),
            format!(
                "j = copies('[', {depth}) || copies(']', {depth}); call jsonparse j, 'd.'; say jsonbuild('d.') == j"
            ),
        ]
    };
    programs(2400).iter().for_each(|program| assert_eq!(run(program).success(), "1\n"));
    programs(100_000).iter().for_each(|program| run(program).fails_with(11, "2500"));
}

#[test]
fn long_flat_programs_work() {
    assert_eq!(run(format!("x = 1; say x{}", " + x".repeat(199_999))).success(), "200000\n");
    assert_eq!(run(format!("say length('a'{})", " 'b'".repeat(199_999))).success(), "399999\n");
    let branches: String = (1..=5000).map(|n| format!("if x = {n} then say {n}\nelse ")).collect();
    assert_eq!(run(format!("x = 5000\n{branches}nop")).success(), "5000\n");
    let calls: String = (0..50_000).map(|n| format!("sum = sum + r{n}()\n")).collect();
    let routines: String =
        (0..50_000).map(|n| format!("r{n}: procedure; v{n} = 1; return v{n}\n")).collect();
    assert_eq!(run(format!("sum = 0\n{calls}say sum; exit\n{routines}")).success(), "50000\n");
    assert_eq!(run(format!("{}say 1", "do; end; ".repeat(100_000))).success(), "1\n");
}

#[test]
fn large_data_works() {
    assert_eq!(
        run("call lineout 'f', copies('x', 1e8); say length(linein('f'))").success(),
        "100000000\n"
    );
    let marks = "s = 'a'T; m = text('301'U); do 200000; s = s || m; n = length(s); end; say n length(codepoints(s))";
    assert_eq!(run(marks).success(), "1 200000\n");
}
