use super::*;
use crate::lists::script::{self, Segment};
use proptest::prelude::*;
use std::collections::BTreeMap;

/// A list that may set the base for good, and that leaves these calls to the driver.
#[derive(Clone, Debug)]
struct List {
    sets_base: bool,
    callees: Vec<u32>,
}

fn script_of(list: &List, segment: u32) -> Arc<Script> {
    let mut steps = vec![Step::Segment(Segment::default())];
    steps.extend(list.sets_base.then_some(Step::Ran(Command::Base(1))));
    steps.extend(
        list.callees
            .iter()
            .map(|&name| Step::Called(Named::One(name).into())),
    );
    let is_plain = script::are_plain(&steps);
    Arc::new(Script {
        steps,
        hidden: vec![segment],
        stand_in: 0,
        depth: 0,
        is_plain,
        checked: 0.into(),
        batchless: 0.into(),
    })
}

/// Whether a call reaches a list that sets the base, and whether it reaches a loop.
fn reach(lists: &BTreeMap<u32, List>, name: u32, path: &mut Vec<u32>) -> (bool, bool) {
    let Some(list) = lists.get(&name) else {
        return (false, false);
    };
    if path.contains(&name) {
        return (false, true);
    }
    path.push(name);
    let below = list
        .callees
        .iter()
        .map(|&callee| reach(lists, callee, path));
    let found = below.fold((list.sets_base, false), |a, b| (a.0 || b.0, a.1 || b.1));
    path.pop();
    found
}

fn changes() -> impl Strategy<Value = Vec<(u32, Option<List>)>> {
    let list = (
        prop::bool::weighted(0.2),
        prop::collection::vec(1..8u32, 0..3),
    )
        .prop_map(|(sets_base, callees)| List { sets_base, callees });
    prop::collection::vec((1..8u32, prop::option::weighted(0.8, list)), 0..40)
}

proptest! {
    #[test]
    fn a_list_is_plain_only_while_all_that_it_reaches_is(changes in changes()) {
        let (mut table, mut lists) = (Table::default(), BTreeMap::new());
        for (name, list) in changes {
            lists.remove(&name);
            table.remove(name..=name);
            if let Some(list) = list {
                table.define(name, Ok(script_of(&list, 0))).unwrap();
                lists.insert(name, list);
            }
            for name in 1..8 {
                let (matters, loops) = reach(&lists, name, &mut Vec::new());
                let is_plain = table.is_plain(name, &mut Nesting::default());
                // A loop may be taken for one that matters, which only costs time.
                prop_assert!(is_plain != matters || loops && !is_plain, "list {name}");
            }
        }
    }

    #[test]
    fn each_segment_is_freed_once_and_only_when_its_list_is_gone(changes in changes()) {
        let (mut table, mut live, mut freed) = (Table::default(), BTreeMap::new(), Vec::new());
        let mut dead = Vec::new();
        for (segment, (name, list)) in (100..).zip(changes) {
            dead.extend(live.remove(&name));
            match &list {
                None => table.remove(name..=name),
                Some(list) if list.callees.is_empty() => {
                    table.define_leaves(name..=name, Leaf { segment, ends: false }).unwrap()
                }
                Some(list) => table.define(name, Ok(script_of(list, segment))).unwrap(),
            }
            live.extend(list.map(|_| (name, segment)));
            freed.extend(std::iter::from_fn(|| table.take_unused()).flatten());
            prop_assert_eq!(&freed, &dead);
        }
    }
}

#[test]
fn a_script_that_is_being_played_keeps_its_segments() {
    let mut table = Table::default();
    table
        .define(
            1,
            Ok(script_of(
                &List {
                    sets_base: true,
                    callees: vec![],
                },
                100,
            )),
        )
        .unwrap();
    let playing = table.find(1);
    table.remove(0..=u32::MAX);
    assert_eq!(table.take_unused(), None);
    drop(playing);
    assert_eq!(table.take_unused(), Some(vec![100]));
}
