//! A stem holds what a map from the bytes of its tails would, however the tails are made.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use rexx_value::{Stem, Str, StringType, Tail, Value};

fn string(text: &str) -> Value {
    Str::new(text.as_bytes(), StringType::Bytes).unwrap().into()
}

fn part() -> impl Strategy<Value = String> {
    prop_oneof![
        6 => (-2..40i64).prop_map(|whole| whole.to_string()),
        1 => (0..63u32, -1..2i64, any::<bool>())
            .prop_map(|(bits, off, is_negative)| (((1 << bits) + off) * if is_negative { -1 } else { 1 }).to_string()),
        4 => "|A|NAME|01|-0|-|1x|1\\.2|A\\.1|\\.|a{13,16}|a{30,33}|a{62,65}|9{19,20}",
    ]
}

/// The tail, made in one of the ways that the evaluator makes them.
fn tail(parts: &[String], way: u8) -> Tail {
    let held = |part: &String| {
        if way & 1 == 0 { string(part) } else { Value::preread(string(part).into_str()) }
    };
    match (&parts.iter().map(held).collect::<Vec<_>>()[..], way >> 1) {
        (_, 0) => Tail::of_bytes(parts.join(".").as_bytes()).unwrap(),
        ([only], 1) => Tail::of_value(only),
        ([first, second], 1) if let Some(tail) = Tail::of_pair(first, second) => tail,
        (values, _) => Tail::of_parts(values.iter()).unwrap(),
    }
}

fn assert_holds(stem: &Stem, expected: &BTreeMap<String, i64>, prefix: &str) {
    let spell = |tail: &Str| tail.text().unwrap().to_owned();
    let mut tails: Vec<String> =
        stem.tails_under(prefix.as_bytes()).unwrap().iter().map(spell).collect();
    tails.sort();
    assert!(tails.iter().eq(expected.keys().filter(|tail| tail.starts_with(prefix))));
    for (name, value) in expected {
        assert_eq!(
            stem.get(&Tail::of_bytes(name.as_bytes()).unwrap()).unwrap().as_int(),
            Some(*value),
            "{name}"
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 600,
        rng_seed: RngSeed::Fixed(7),
        failure_persistence: None,
        ..Default::default()
    })]

    #[test]
    fn equal_bytes_make_equal_tails(parts in prop::collection::vec(part(), 1..10)) {
        let spelled = tail(&parts, 0);
        prop_assert_eq!(spelled.spelling().unwrap().bytes().to_vec(), parts.join(".").into_bytes());
        for way in 1..6 {
            prop_assert_eq!(&tail(&parts, way), &spelled);
        }
    }

    #[test]
    fn what_is_set_and_dropped_is_what_is_found(
        steps in prop::collection::vec((prop::collection::vec(part(), 1..4), 0..6u8, prop::bool::weighted(0.2)), 1..150),
    ) {
        let (mut stem, mut expected) = (Stem::default(), BTreeMap::new());
        for (number, (parts, way, drops)) in (0..).zip(&steps) {
            if *drops {
                stem.remove(&tail(parts, *way)).unwrap();
                expected.remove(&parts.join("."));
            } else {
                stem.set(tail(parts, *way), Value::int(number, StringType::Bytes)).unwrap();
                expected.insert(parts.join("."), number);
            }
        }
        for prefix in ["", "3.", "-1.", "A", "A.1.", "A.1", ".3.", "01.2.", "A.1.A."] {
            assert_holds(&stem, &expected, prefix);
        }
    }
}

#[test]
fn tables_filled_in_any_order_keep_everything() {
    let orders: [fn(i64) -> i64; 3] = [|step| step, |step| 3599 - step, |step| step * 1021 % 3600];
    let shapes: [fn(i64) -> String; 5] = [
        |at| format!("{at}"),
        |at| format!("{}.{}", at / 60, at % 60),
        |at| format!("{}.{}", at % 60, at / 60),
        |at| format!("{}.{}.F{}", at / 120, at / 2 % 60, at % 2),
        |at| format!("KEY{}.{}", at / 4, at % 4),
    ];
    for (order, shape) in orders.iter().flat_map(|order| shapes.map(|shape| (order, shape))) {
        let (mut stem, mut expected) = (Stem::default(), BTreeMap::new());
        for at in (0..3600).map(order) {
            stem.set(
                Tail::of_bytes(shape(at).as_bytes()).unwrap(),
                Value::int(at, StringType::Bytes),
            )
            .unwrap();
            expected.insert(shape(at), at);
        }
        assert_holds(&stem, &expected, "");
    }
}
