//! Calls lists.

use super::group::Group;
use super::script::{Callees, Nesting, Segment, Step};
use super::table::Found;
use crate::state::Executor;
use crate::state::command::Command;

/// `glCallList` or `glCallLists`. The driver is not compiling.
pub fn call(executor: &mut Executor, group: &Group, callees: &Callees) {
    let mut player = Player { executor, group };
    player.call(callees, &mut Nesting::default());
    player.finish();
}

/// Plays steps of the list that is being compiled, between two of its segments.
pub fn run(executor: &mut Executor, group: &Group, steps: &[Step]) {
    let mut player = Player { executor, group };
    player.play(steps, true, &mut Nesting::default());
    player.finish();
}

/// Follows a step that the driver has run as it compiled it.
pub fn follow(executor: &mut Executor, group: &Group, step: &Step) {
    Player { executor, group }.follow(step, &mut Nesting::default());
}

struct Player<'a> {
    executor: &'a mut Executor,
    group: &'a Group,
}

impl Player<'_> {
    fn finish(mut self) {
        self.executor.rest();
        self.executor.mend_pops();
        self.separate_calls();
    }

    #[inline]
    fn separate_calls(&mut self) {
        if self.executor.caps().workarounds.defers_list_calls && !self.executor.in_batch()
            || self
                .executor
                .caps()
                .workarounds
                .merges_consecutive_list_calls
                && self.executor.attributes().list_base != 0
        {
            self.executor.gl().separate_calls();
        }
    }

    fn base(&mut self, callees: &Callees) -> u32 {
        if callees.are_offsets() {
            self.executor.attributes().list_base
        } else {
            0
        }
    }

    fn call(&mut self, callees: &Callees, nesting: &mut Nesting) {
        let base = self.base(callees);
        let in_batch = self.executor.in_batch();
        // Text is drawn this way, and drivers have short cuts for it.
        if callees.are_offsets()
            && !in_batch
            && self
                .group
                .read(|t| callees.names(base).all(|name| t.is_plain(name, nesting)))
        {
            self.executor.yield_to_driver();
            self.executor.mend_pops();
            nesting.enter(|_| callees.send(self.executor.gl()));
            return;
        }
        for name in callees.names(base).filter(|&name| name != 0) {
            nesting.enter(|nesting| self.call_one(name, nesting));
        }
    }

    fn call_one(&mut self, name: u32, nesting: &mut Nesting) {
        let whole = Segment {
            name,
            sets_current: true,
            ..Segment::default()
        };
        match self
            .group
            .read(|table| (table.find(name), table.is_foreign))
        {
            (Found::Script(script, true), _) if script.is_plain && !self.executor.in_batch() => {
                self.call_segment(whole, false)
            }
            (Found::Script(script, calls_only_plain), _) => {
                self.play(&script.steps, calls_only_plain, nesting);
                if !script.hidden.is_empty() && !self.executor.in_batch() {
                    self.group.settle(self.executor.gl());
                }
            }
            (Found::Leaf(leaf), _) => {
                let name = self.group.plain_list(name).unwrap_or(name);
                self.call_segment(Segment { name, ..whole }, false);
                if leaf.ends {
                    self.executor.follow(&Command::End);
                }
            }
            (Found::Hidden, _) => {}
            (Found::Unknown, is_foreign) => {
                self.call_segment(whole, is_foreign);
                if is_foreign {
                    self.executor.doubt_all();
                }
            }
        }
    }

    fn play(&mut self, steps: &[Step], calls_only_plain: bool, nesting: &mut Nesting) {
        // The segment may have begun the batch that its callees were called in, or have ended it.
        let mut in_batch = false;
        for step in steps {
            match step {
                Step::Segment(segment) => {
                    in_batch = self.executor.in_batch();
                    self.call_segment(*segment, !calls_only_plain);
                }
                Step::Run(Command::Begin(mode)) => self.executor.begin(*mode, true),
                Step::Run(command) => self.executor.run(command),
                Step::Call(callees) => self.call(callees, nesting),
                Step::Called(_) if calls_only_plain && !in_batch && !self.executor.in_batch() => {}
                Step::Ran(_) | Step::Called(_) => self.follow(step, nesting),
            }
        }
    }

    #[inline]
    fn call_segment(&mut self, segment: Segment, callee_may_evaluate: bool) {
        if segment.sets_current {
            self.executor.yield_to_driver();
        } else {
            self.executor.flush();
        }
        if segment.evaluates || callee_may_evaluate {
            self.executor.update_driver();
        } else {
            self.executor.mend_pops();
        }
        self.separate_calls();
        self.executor.gl().glCallList(segment.name);
    }

    /// The driver plays a script's stand-in, and so runs all of its steps.
    fn follow(&mut self, step: &Step, nesting: &mut Nesting) {
        match step {
            Step::Segment(_) => {}
            Step::Run(command) | Step::Ran(command) => self.executor.follow(command),
            Step::Call(callees) | Step::Called(callees) => {
                for name in callees.names(self.base(callees)) {
                    nesting.enter(|nesting| self.follow_call(name, nesting));
                }
            }
        }
    }

    fn follow_call(&mut self, name: u32, nesting: &mut Nesting) {
        match self
            .group
            .read(|table| (table.find(name), table.is_foreign))
        {
            (Found::Script(script, _), _) => script
                .steps
                .iter()
                .for_each(|step| self.follow(step, nesting)),
            (Found::Leaf(leaf), _) if leaf.ends => self.executor.follow(&Command::End),
            (Found::Unknown, true) => self.executor.doubt_all(),
            _ => {}
        }
    }
}
