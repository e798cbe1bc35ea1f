//! Calls lists.

use super::script::{Prelude, SHARED, Script, Step};
use super::table::Found;
use crate::context::command::{Command, Event};
use crate::context::executor::Executor;
use std::sync::atomic::Ordering::Relaxed;

/// As in Mesa, a list may call others 64 deep.
const NESTING: u32 = 64;
/// A list that calls itself twice would take 2^64 calls to reach that limit everywhere. After this
/// many refusals, no further list is called until the outermost returns.
const REFUSALS: u32 = 1 << 16;

/// Bounds one outermost call.
#[derive(Default)]
pub struct Nesting {
    depth: u32,
    refusals: u32,
}

impl Nesting {
    pub fn enter(&mut self, list: impl FnOnce(&mut Self)) {
        if self.depth > NESTING {
            self.refusals = self.refusals.saturating_add(1);
        } else if self.refusals < REFUSALS {
            self.depth += 1;
            list(self);
            self.depth -= 1;
        }
    }
}

/// The lists that a command calls. The base is read once, as in Mesa.
pub fn callees(command: &Command, base: u32) -> impl Iterator<Item = u32> + Clone {
    let (base, offsets) = match command {
        Command::Call(name) => (0, std::slice::from_ref(name)),
        Command::CallMany(offsets) => (base, &offsets[..]),
        _ => (0, &[][..]),
    };
    offsets.iter().map(move |offset| base.wrapping_add(*offset))
}

impl Executor {
    pub fn call(&mut self, command: &Command) {
        self.call_within(command, &mut Nesting::default());
        self.leave_lists();
    }

    /// Plays steps of the list that is being compiled.
    pub fn catch_up(&mut self, steps: &[Step]) {
        self.play(steps, &mut Nesting::default());
        self.leave_lists();
    }

    fn leave_lists(&mut self) {
        self.mirror_pops();
        if !self.in_batch {
            self.native_batch = None;
        }
    }

    fn concerns_us(&self) -> impl Fn(&Script) -> bool + use<> {
        let in_batch = self.in_batch;
        move |script| in_batch || !script.quiet || script.calls
    }

    fn call_within(&mut self, command: &Command, nesting: &mut Nesting) {
        let foreign = self.group.foreign.load(Relaxed);
        if let Command::CallMany(offsets) = command {
            self.freshen();
            self.mirror_pops();
            let is_drivers = |found| {
                matches!(found, Found::Quiet | Found::Empty)
                    || matches!(found, Found::Unknown) && !foreign
            };
            // Text is drawn this way, and drivers have short cuts for it.
            if self.group.all(
                callees(command, self.state.list_base),
                self.concerns_us(),
                is_drivers,
            ) {
                return nesting.enter(|_| self.gl.call_lists(offsets));
            }
        }
        for name in callees(command, self.state.list_base).filter(|&name| name != 0) {
            nesting.enter(|nesting| match self.group.find(name, self.concerns_us()) {
                Found::Script(script) if script.name == SHARED => {
                    self.call_segment(name, Prelude::Nothing);
                    self.play(&script.steps[1..], nesting);
                }
                Found::Script(script) => {
                    self.play(&script.steps, nesting);
                    if !script.whole && !self.in_batch {
                        self.group.settle(self.gl);
                    }
                }
                Found::Empty | Found::Hidden => {}
                Found::Unknown if foreign => {
                    self.call_segment(name, Prelude::Mirror);
                    self.stale = true;
                }
                Found::Quiet | Found::Unknown => self.gl.glCallList(name),
            });
        }
    }

    fn play(&mut self, steps: &[Step], nesting: &mut Nesting) {
        for step in steps {
            match *step {
                Step::Segment(name, prelude) => self.call_segment(name, prelude),
                Step::Run(ref command) if command.is_call() => self.call_within(command, nesting),
                Step::Run(ref command) => self.run(command),
                Step::Repeat(channel, value) => {
                    value.send(self.gl, channel);
                    self.note_current(channel, value);
                }
                _ => self.follow(step, nesting),
            }
        }
    }

    #[inline]
    fn call_segment(&mut self, name: u32, prelude: Prelude) {
        if !self.in_batch {
            self.native_batch = None;
            match prelude {
                Prelude::Nothing => {}
                Prelude::Mirror if self.caps.evaluator => self.mirror(),
                Prelude::Batch | Prelude::Mirror => {
                    self.freshen();
                    self.prepare_batch(true);
                }
            }
        }
        self.gl.glCallList(name);
    }

    /// Follows what the driver did within a segment.
    pub fn follow(&mut self, step: &Step, nesting: &mut Nesting) {
        match *step {
            Step::Event(event) => self.track(event),
            Step::Current(channel, value) | Step::Repeat(channel, value) => {
                self.note_current(channel, value)
            }
            Step::Follow(ref command) => {
                self.track_command(command);
                for name in callees(command, self.state.list_base) {
                    nesting.enter(|nesting| self.follow_call(name, nesting));
                }
            }
            Step::Segment(..) | Step::Run(_) | Step::Pins(_) | Step::PinAll | Step::Keep(_) => {}
        }
    }

    fn follow_call(&mut self, name: u32, nesting: &mut Nesting) {
        if let Found::Script(script) = self.group.find_drivers(name, self.concerns_us()) {
            // Of a list that is split, the driver has only the first segment under its name.
            let within = script.steps[1..]
                .iter()
                .take_while(|step| !matches!(step, Step::Segment(..)));
            within.for_each(|step| self.follow(step, nesting));
        }
    }

    /// Whether a batch would be open after a command, without carrying it out.
    pub fn foresee_batch(&self, command: &Command, in_batch: bool) -> bool {
        let mut future = (in_batch, self.state.list_base);
        self.foresee(command, &mut future, &mut Nesting::default());
        future.0
    }

    fn foresee(&self, command: &Command, future: &mut (bool, u32), nesting: &mut Nesting) {
        for name in callees(command, future.1) {
            nesting.enter(|nesting| {
                let Found::Script(script) = self.group.find(name, |_| true) else {
                    return;
                };
                for step in &script.steps {
                    match *step {
                        Step::Event(Event::Begin(_)) => future.0 = true,
                        Step::Event(Event::End) => future.0 = false,
                        Step::Event(Event::Base(base)) if !future.0 => future.1 = base,
                        Step::Run(ref inner) | Step::Follow(ref inner) => {
                            self.foresee(inner, future, nesting)
                        }
                        _ => {}
                    }
                }
            });
        }
    }
}
