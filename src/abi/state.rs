//! Batches, enables, errors and the attribute stack.

use super::values::get;
use crate::context::Context;
use crate::context::command::{Command, Event};
use crate::context::thread::{driver_if, with_context, with_known_context};
use crate::eval::target::Switch;
use crate::gl;

/// Most batches have nothing to do with evaluators, and their calls leave by a jump.
#[inline(always)]
fn bound_batch(event: Event, otherwise: impl FnOnce()) -> Option<()> {
    match driver_if(|context| context.follow_plain(event)) {
        Some(gl) => event.send(gl),
        None => otherwise(),
    }
    Some(())
}

#[inline(never)]
extern "C" fn begin(mode: u32) {
    with_context(|context| context.event(Event::Begin(mode)))
        .unwrap_or_else(|| pass!(glBegin(mode)));
}

#[inline(never)]
extern "C" fn end() {
    with_known_context(|context| context.event(Event::End)).unwrap_or_else(|| pass!(glEnd()));
}

#[inline]
fn switch(cap: u32, on: bool) -> Option<()> {
    if cap == gl::VERTEX_PROGRAM_ARB {
        return after_noting_shader();
    }
    let switch = Switch::parse(cap)?;
    with_context(|context| context.command(Command::Switch(switch, on)))
}

fn after_noting_shader() -> Option<()> {
    with_known_context(Context::note_shader);
    None
}

exports! {
    fn glBegin(mode: u32) { bound_batch(Event::Begin(mode), || begin(mode)) }
    fn glEnd() { bound_batch(Event::End, || end()) }
    fn glPushAttrib(mask: u32) { with_context(|context| context.event(Event::Push(mask))) }
    fn glPopAttrib() { with_context(|context| context.event(Event::Pop)) }
    fn glListBase(base: u32) { with_context(|context| context.event(Event::Base(base))) }

    fn glEnable(cap: u32) { switch(cap, true) }
    fn glDisable(cap: u32) { switch(cap, false) }
    fn glIsEnabled(cap: u32) -> u8 {
        let mut on = 0;
        // SAFETY: a switch has one value.
        Switch::parse(cap).and_then(|_| unsafe { get(cap, &raw mut on) }).map(|()| on)
    }

    #[hooked]
    fn glUseProgram(program: u32) { after_noting_shader() }
    #[hooked]
    fn glUseProgramObjectARB(program: u32) { after_noting_shader() }
    fn glGetError() -> u32 { with_known_context(Context::error) }
}
