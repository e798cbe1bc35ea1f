//! Batches, enables, errors and the attribute stack.

use super::values::get;
use crate::context::Context;
use crate::current::{driver_if, flush_state, passes, with_context, with_known_context};
use crate::eval::target::Switch;
use crate::gl;
use crate::loader::note_bypass;
use crate::state::command::Command;
use crate::usage::{Bypass, usage};

/// `glBegin` or `glEnd`. Most batches have nothing to do with evaluators, and go straight to the driver.
#[inline(always)]
fn begin_or_end(command: Command, otherwise: impl FnOnce()) -> Option<()> {
    let follow = |context: &mut Context| {
        context.track_batch(&command);
        true
    };
    match driver_if(follow) {
        Some(gl) => command.send(gl),
        None if passes(|context| context.try_gather(&command)) => {}
        None => otherwise(),
    }
    Some(())
}

#[inline(never)]
extern "C" fn begin(mode: u32) {
    with_context(|context| context.command(Command::Begin(mode)))
        .unwrap_or_else(|| pass!(glBegin(mode)));
}

#[inline(never)]
extern "C" fn end() {
    with_known_context(|context| context.command(Command::End)).unwrap_or_else(|| pass!(glEnd()));
}

/// Whether `switch` may have to look at a capability. Other calls go to the driver by a jump.
#[inline(always)]
fn needs_a_look(cap: u32) -> bool {
    (gl::AUTO_NORMAL..gl::MAP1_GRID_DOMAIN.code()).contains(&cap)
        || cap >= gl::PRIMITIVE_RESTART_NV
        || cap == gl::POLYGON_SMOOTH
}

#[inline(never)]
extern "C" fn switch(cap: u32, on: bool) {
    match cap {
        gl::POLYGON_SMOOTH if on => usage().note_polygon_edges(),
        gl::VERTEX_PROGRAM_ARB if on => usage().note_shader(),
        gl::PRIMITIVE_RESTART | gl::PRIMITIVE_RESTART_FIXED_INDEX | gl::PRIMITIVE_RESTART_NV
            if on =>
        {
            usage().note_primitive_restart()
        }
        _ if on && gl::MAP_VERTEX_ATTRIBS_NV.contains(&cap) => {
            note_bypass(Bypass::NV_MAPS);
            flush_state();
        }
        _ => {}
    }
    Switch::parse(cap)
        .and_then(|switch| with_context(|context| context.command(Command::Switch(switch, on))))
        .unwrap_or_else(|| {
            if on {
                pass!(glEnable(cap))
            } else {
                pass!(glDisable(cap))
            }
        });
}

exports! {
    fn glBegin(mode: u32) { begin_or_end(Command::Begin(mode), || begin(mode)) }
    fn glEnd() { begin_or_end(Command::End, || end()) }
    fn glPushAttrib(mask: u32) { with_context(|context| context.command(Command::Push(mask))) }
    fn glPopAttrib() { with_context(|context| context.command(Command::Pop)) }
    fn glListBase(base: u32) { with_context(|context| context.command(Command::ListBase(base))) }

    fn glEnable(cap: u32) { needs_a_look(cap).then(|| switch(cap, true)) }
    fn glDisable(cap: u32) { needs_a_look(cap).then(|| switch(cap, false)) }
    fn glIsEnabled(cap: u32) -> u8 {
        let mut on = 0;
        // SAFETY: a switch has one value.
        Switch::parse(cap).and_then(|_| unsafe { get(cap, &raw mut on) }).map(|()| on)
    }
    #[hooked]
    fn glPolygonMode(face: u32, mode: u32) {
        if mode != gl::FILL {
            usage().note_polygon_edges();
        }
        if passes(|context| context.is_gathering()) {
            with_known_context(Context::before_glu_call);
        }
        None
    }
    fn glGetError() -> u32 { with_known_context(Context::error) }
}
