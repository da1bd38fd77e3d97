//! Arithmetic and the clock where the process matters: little memory, and time zones.

use crate::common::Sandbox;

#[test]
#[cfg(target_os = "linux")]
fn a_number_too_long_for_memory_is_error_5() {
    let sandbox = Sandbox::new();
    for expression in [
        "1 / 3",
        "1e999999990 + 1",
        "1e999999990 * 1",
        "1e999999990 // 7",
        "d2x(1e999999990)",
        "2 ** 1e999999990",
        "1e400000000 + 0",
        "format(1, 900000000)",
        "trunc(1, 900000000)",
        "d2c(1, 900000000)",
        "RxCalcSqrt(2)",
        "RxCalcPi()",
    ] {
        let program =
            format!("numeric digits 999999999; signal on syntax; x = {expression}; syntax: say rc");
        let run = sandbox.write("long.rex", program).shell("ulimit -v 400000; rexx ./long.rex");
        assert_eq!(run.output, "5\n", "{expression}: {run:?}");
    }
}

#[test]
fn a_time_zone_may_be_a_rule_with_or_without_its_dates() {
    let sandbox = Sandbox::new();
    // The middle of January, March and July in 2025.
    let offset = |time| format!("time('O', {time}, 'T') / 3600000000");
    sandbox.write(
        "zone.rex",
        format!("say {}", [1736942400, 1742040000, 1752580800].map(offset).join(" ")),
    );
    for (zone, hours) in [
        ("CET-1CEST", "1 2 2\n"),
        (":CET-1CEST", "1 2 2\n"),
        ("CET-1CEST-3", "1 3 3\n"),
        ("CET-1CEST,M3.5.0", "1 1 2\n"),
        ("CET-1CEST,M3.5.0,M10.5.0/3", "1 1 2\n"),
        (":<+0530>-5:30", "5.5 5.5 5.5\n"),
        ("Nowhere", "0 0 0\n"),
    ] {
        assert_eq!(
            sandbox.rexx_with_variables(&[("TZ", zone)], &["zone.rex"]).success(),
            hours,
            "{zone}"
        );
    }
}
