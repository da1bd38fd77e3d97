//! Seeded properties of JSON, CSV, regular expressions, sorting, wrapping and the usage text.

use crate::common::Sandbox;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use rexx::Interpreter;

/// The variable RESULT after a program, which is given these strings as the list `in.`.
fn result(mut rexx: Interpreter, program: &str, inputs: &[String]) -> String {
    rexx.set_variable("in.0", inputs.len().to_string()).unwrap();
    for (index, input) in inputs.iter().enumerate() {
        rexx.set_variable(&format!("in.{}", index + 1), input).unwrap();
    }
    rexx.run("property", program, &[]).unwrap_or_else(|error| panic!("{error}\n{program}"));
    String::from_utf8(rexx.variable("result").unwrap()).unwrap()
}

fn joined(pieces: &'static [&'static str], most: usize) -> impl Strategy<Value = String> {
    vec(select(pieces), 0..=most).prop_map(|pieces| pieces.concat())
}

#[derive(Clone, Debug)]
enum Json {
    Scalar(&'static str),
    Array(Vec<Json>),
    /// Each key with its tail.
    Object(Vec<((&'static str, &'static str), Json)>),
}

fn json() -> impl Strategy<Value = Json> {
    const SCALARS: &[&str] = &["null", "true", "-1.50", "1e400", r#""""#, r#""7""#, r#""é\n\"""#];
    const KEYS: &[(&str, &str)] = &[("a", "A"), ("Bc", "BC"), ("7", "7"), ("é", "É")];
    select(SCALARS).prop_map(Json::Scalar).prop_recursive(3, 20, 4, |inner| {
        let keys = proptest::sample::subsequence(KEYS, 0..=4).prop_shuffle();
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map(Json::Array),
            (keys, vec(inner, 4))
                .prop_map(|(keys, values)| Json::Object(keys.into_iter().zip(values).collect())),
        ]
    })
}

impl Json {
    fn text(&self) -> String {
        let listed = |parts: Vec<String>| parts.join(",");
        match self {
            Json::Scalar(text) => text.to_string(),
            Json::Array(items) => format!("[{}]", listed(items.iter().map(Json::text).collect())),
            Json::Object(members) => {
                let member =
                    |((key, _), value): &((&str, _), Json)| format!("\"{key}\":{}", value.text());
                format!("{{{}}}", listed(members.iter().map(member).collect()))
            }
        }
    }

    /// Makes one edit somewhere, and gives the Rexx that makes it at `path`.
    fn edit(&mut self, path: &str, route: &[Index], action: u8) -> String {
        match (self, route) {
            (Json::Array(items), [next, route @ ..]) if !items.is_empty() => {
                let index = next.index(items.len());
                if route.is_empty() && action == 0 {
                    items.remove(index);
                    return format!("call SysStemDelete '{path}', {}", index + 1);
                }
                items[index].edit(&format!("{path}.{}", index + 1), route, action)
            }
            (Json::Object(members), [next, route @ ..]) if !members.is_empty() => {
                let index = next.index(members.len());
                let path = format!("{path}.{}", members[index].0.1);
                if route.is_empty() && action == 0 {
                    let is_scalar = matches!(members.remove(index).1, Json::Scalar(_));
                    return format!("drop {path}{}", if is_scalar { "" } else { ".0" });
                }
                members[index].1.edit(&path, route, action)
            }
            (Json::Array(items), _) if action < 2 => {
                items.push(Json::Scalar("5"));
                format!("{path}.0 += 1; {path}.{} = 5", items.len())
            }
            (Json::Object(members), _) if action < 2 => {
                members.push((("NEW", "NEW"), Json::Scalar("5")));
                format!("{path}.new = 5")
            }
            (old, _) => {
                let is_typed = matches!(old, Json::Scalar("true" | "-1.50" | "1e400"));
                *old = Json::Scalar("\"x\"");
                format!(
                    "{path} = 'x'; {}",
                    if is_typed { format!("drop {path}.!type") } else { "".into() }
                )
            }
        }
    }
}

/// Clusters, each with a byte that is in the same classes of [`ATOMS`].
const CLUSTERS: &[(&str, &str)] = &[
    ("a", "a"),
    ("q", "q"),
    ("q\u{303}", "Q"),
    ("é", "e"),
    ("कि", "k"),
    ("٣", "3"),
    ("🇪🇸", "#"),
    ("👩‍👧", "%"),
    (" ", " "),
];

/// Parts of a pattern for clusters, and for their bytes.
const ATOMS: &[(&str, &str)] = &[
    (".", "."),
    (r"\w", r"\w"),
    (r"\W", r"\W"),
    (r"\d", r"\d"),
    (r"\p{L}", "[a-zA-Z]"),
    ("[^q]", "[^qQ]"),
    ("[a-z]", "[aqQ]"),
    ("q", "q"),
    ("q\u{303}", "Q"),
    ("é", "e"),
    ("🇪🇸", "#"),
    (r"(?:\b)", r"(?:\b)"),
    ("(?:^|a)", "(?:^|a)"),
    ("(?:$| )", "(?:$| )"),
];

fn patterns() -> impl Strategy<Value = [String; 2]> {
    let repeated = (select(ATOMS), select(&["", "", "*", "+?", "?", "{2}"][..]))
        .prop_map(|((wide, narrow), times)| [wide, narrow].map(|atom| format!("{atom}{times}")));
    repeated.prop_recursive(2, 6, 2, |inner| {
        (inner.clone(), select(&["", "|"][..]), inner).prop_map(|(one, link, other)| {
            [0, 1].map(|it| format!("({}{link}{})", one[it], other[it]))
        })
    })
}

const TAIL_PARTS: &[&str] =
    &["0", "1", "2", "10", "01", "A", "B", "a", "", "!X", "!KEY", "!TYPE", "!POS", "!LEN"];

const FIELD_PIECES: &[&str] =
    &["a", "é", ",", ";", "\"", "\n", "\r", " ", "\t", "=", "sep=", "\u{FEFF}"];

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 150,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn json_comes_back_with_its_edit(value in json(), route in vec(any::<Index>(), 0..3), action in 0..3u8) {
        let mut whole = Json::Object(vec![(("top", "TOP"), value)]);
        let before = whole.text();
        let Json::Object(members) = &mut whole else { unreachable!() };
        let edit = members[0].1.edit("d.top", &route, action);
        let program = format!("call jsonparse in.1, 'd.'; old = jsonbuild('d.'); {edit}; result = old jsonbuild('d.')");
        let expected = format!("{before} {}", whole.text());
        prop_assert_eq!(result(Interpreter::new(), &program, &[before]), expected, "{}", edit);
    }

    #[test]
    fn json_has_every_variable_or_an_error_names_one(
        tails in proptest::collection::btree_set(vec(select(TAIL_PARTS), 1..4), 1..5),
        parsed in select(&["", "[1, [2]]", r#"{"a": {"b": null}, "1": []}"#][..]),
        count in select(&["", "d.0 = 1", "d.0 = 0", "d. = 0"][..]),
    ) {
        let tails: Vec<String> = tails.iter().map(|parts| parts.join(".")).collect();
        let setup = if parsed.is_empty() { count.into() } else { format!("call jsonparse '{parsed}', 'd.'") };
        let program = |options: &str| format!("{setup}
            do n = 1 to in.0; t = in.n; d.t = '<'n'>'; end
            signal on syntax; result = jsonbuild('d.', , '{options}'); exit
            syntax: result = rc condition('D')");
        let flat = result(Interpreter::new(), &program("flat"), &tails);
        let flat: serde_json::Value = serde_json::from_str(&flat).unwrap();
        let nested = result(Interpreter::new(), &program(""), &tails);
        let is_refused = nested.starts_with("40 ") && nested.contains(" D.") && nested.contains("cannot be written");
        prop_assert!(is_refused || serde_json::from_str::<serde_json::Value>(&nested).is_ok(), "{}", nested);
        for (tail, number) in tails.iter().zip(1..) {
            let value = format!("<{number}>");
            prop_assert_eq!(flat[tail].as_str(), Some(&*value));
            // A value replaces a parsed array or object, with all that was parsed into it.
            let is_replaced = !parsed.is_empty() && tails.iter().any(|it| tail.starts_with(&format!("{it}.")));
            prop_assert!(is_refused || is_replaced || nested.contains(&value), "{} is not in {}", tail, nested);
        }
    }

    #[test]
    fn csv_is_read_as_it_was_written(
        fields in vec(joined(FIELD_PIECES, 4), 1..12),
        width in 1..4usize,
        separator in select(&[",", ";", "TAB"][..]),
        encoding in select(&["UTF-8 BOM", "UTF-16LE BOM", "UTF-32BE BOM"][..]),
    ) {
        // Even in quotes, such a first line announces a separator.
        prop_assume!(!(fields[0].starts_with("sep=") && fields[0].len() == 5));
        let sandbox = Sandbox::new();
        let program = format!(
            "f = '{}'; call stream f, 'C', 'OPEN WRITE ENCODING {encoding}'; result = ''
            do first = 1 to in.0 by {width}
              drop r.; r.0 = 0; call SysStemCopy 'in.', 'r.', first, 1, min({width}, in.0 + 1 - first)
              call csvout f, 'r.', 'raw separator {separator}'
            end
            call lineout f; all = ''
            do while csvin(f, 'r.', 'separator {separator}') > 0
              do n = 1 to r.0; all = all'<'r.n'>'; end; all = all'/'
            end
            result = all",
            sandbox.path("t.csv").display()
        );
        let is_kept = |row: &&[String]| row.len() == 1 || row.iter().any(|it| !it.trim_matches([' ', '\t']).is_empty());
        let shown = |row: &[String]| format!("<{}>/", row.join("><"));
        let expected: String = fields.chunks(width).filter(is_kept).map(shown).collect();
        prop_assert_eq!(result(Interpreter::new(), &program, &fields), expected);
    }

    #[test]
    fn a_pattern_treats_clusters_as_it_does_bytes(
        [wide, narrow] in patterns(),
        subject in vec(select(CLUSTERS), 0..8),
        copies in select(&[1, 1, 30][..]),
    ) {
        let program = format!("s = copies(in.2, {copies}); found = regexmatch('('in.1')', s, 'm.', 2)
            result = regexreplace(in.1, s, '<$0>') found; if found then result = result m.!pos m.!len m.1");
        let (text, bytes): (String, String) = subject.into_iter().unzip();
        let mut expected = String::new();
        for byte in result(Interpreter::new(), &program, &[narrow, bytes]).split_inclusive(|_| true) {
            expected += CLUSTERS.iter().find(|it| it.1 == byte).map_or(byte, |it| it.0);
        }
        prop_assert_eq!(result(Interpreter::unicode(), &program, &[wide, text]).replace('3', "٣"), expected);
    }

    #[test]
    fn stemsort_is_a_stable_sort(
        keys in vec(joined(&["prefix-", "a", "\0", "é"], 4), 0..30),
        is_descending: bool,
    ) {
        let mut lines: Vec<_> = keys.iter().zip(1..).map(|(key, number)| format!("k{key} {number}")).collect();
        let order = if is_descending { "descending" } else { "" };
        let program = format!("call stemsort 'in.', 'word 1 {order}'; result = ''; do n = 1 to in.0; result = result || in.n; end");
        let sorted = result(Interpreter::new(), &program, &lines);
        lines.sort_by(|one, other| {
            let order = one.split(' ').next().cmp(&other.split(' ').next());
            if is_descending { order.reverse() } else { order }
        });
        prop_assert_eq!(sorted, lines.concat());
    }

    #[test]
    fn sorting_agrees_with_comparing(
        numbers in vec("-?[019]{1,3}(\\.[019]{0,2})?(E-?(1|130))?", 0..20),
        words in vec(joined(&["a", "A", "ä", "c", "h", "z", "-", " ", "\u{301}"], 4), 0..20),
        locale in select(&["root", "sv", "cs", "da", "de-u-co-phonebk"][..]),
    ) {
        let check = |options: &str, is_wrong: &str, items: &[String]| {
            let program = format!("call stemsort 'in.', '{options}'; result = in.0
                do n = 2 to in.0; m = n - 1; if {is_wrong} then result = in.m in.n; end");
            result(Interpreter::new(), &program, items)
        };
        prop_assert_eq!(check("numeric", "in.m > in.n", &numbers), numbers.len().to_string());
        let is_wrong = format!("collate(in.m, in.n, '{locale}') > 0");
        prop_assert_eq!(check(&format!("locale {locale}"), &is_wrong, &words), words.len().to_string());
    }

    #[test]
    fn wrapped_lines_fit_and_lose_only_blanks(
        text in joined(&["a", "word", " ", "-", "日本", "。", "ｶﾞ", "🇪🇸", "é", "\n"], 20),
        columns in 2..12usize,
    ) {
        let program = format!("all = ''; do n = 1 to wrap(in.1, 'l.', {columns}); all = all || l.n
              if unicode(l.n, 'Width') > {columns} then all = all 'wide!'
              do side = 1 to 3; fitted = fit(l.n, 3, word('L R C', side))
                if unicode(fitted, 'Width') \\= 3 then all = all 'unfit!'
              end
            end
            result = space(all, 0)");
        let expected = text.replace([' ', '\n'], "");
        prop_assert_eq!(result(Interpreter::unicode(), &program, &[text]), expected);
    }

    #[test]
    fn options_are_read_as_the_usage_text_declares_them(
        layouts in [0..4usize, 0..4usize, 0..4usize],
        uses in vec((0..4usize, 0..4usize, joined(&["x", " ", "é", "-", "1"], 2)), 0..5),
    ) {
        const NAMES: [&str; 3] = ["alpha", "big-size", "count"];
        // The first is a flag, and the last has a default.
        let mut values = ["0", "", "7"].map(String::from);
        let (mut usage, mut arguments, mut operands) = ("Usage: t".to_owned(), vec![], String::new());
        for (index, (name, layout)) in NAMES.iter().zip(layouts).enumerate() {
            let value = if index == 0 { "" } else { ["=N", " N", " <n>", "=n"][layout] };
            let (indent, link) = [("", ", "), ("  ", " "), ("\t", " | "), ("   ", ",")][layout];
            let default = if index == 2 { "[default: 7]" } else { "" };
            usage += &format!("\n{indent}-{}{link}--{name}{value}  Some help {default}", &name[..1]);
        }
        for (index, form, value) in uses {
            let (value, Some(name)) = (format!("v{value}"), NAMES.get(index)) else {
                operands += "<operand>";
                arguments.push("operand".to_owned());
                continue;
            };
            let spelled = [format!("-{}", &name[..1]), format!("--{name}")][form % 2].clone();
            match (index, form) {
                (0, _) => arguments.push(spelled),
                (_, 0 | 1) => arguments.extend([spelled, value.clone()]),
                _ => arguments.push(format!("{spelled}{}{value}", "=".repeat(form % 2))),
            }
            values[index] = if index == 0 { "1".into() } else { value };
        }
        let sandbox = Sandbox::new();
        sandbox.write("usage", usage).write("t.rex", "all = ''
            do n = 1 to getoptions(charin('usage', 1, chars('usage')), 'o.'); all = all'<'o.n'>'; end
            say o.alpha'/'o.big_size'/'o.count all");
        let run = crate::common::Run::of(sandbox.command(crate::common::REXX).arg("t.rex").args(arguments).output().unwrap());
        prop_assert_eq!(run.success(), format!("{} {operands}\n", values.join("/")));
    }
}
