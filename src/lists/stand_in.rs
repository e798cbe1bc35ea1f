//! Finishes a list: gives the driver its stand-in, and the table its script.

use super::group::Group;
use super::script::{self, Named, Script, Step};
use super::table::{Found, Leaf};
use crate::gl;
use crate::loader::usage;
use crate::state::Executor;
use crate::state::command::Command;
use crate::sys::memory::{Fallible, TryVec};
use triomphe::Arc;

/// The last segment is closed. Gives the script, if the list needs one.
pub fn finish(
    executor: &mut Executor,
    group: &Group,
    name: u32,
    steps: Vec<Step>,
    depth: u8,
) -> Option<Arc<Script>> {
    let (gl, first) = (executor.gl(), segments(&steps).next().unwrap_or(name));
    // Without memory to note a hidden name, its list stays in the driver for good.
    let mut hidden = Vec::new();
    let mut hide = || group.hide(gl).inspect(|&name| _ = hidden.try_push(name));
    let is_hidden = group.read(|table| table.names.is_hidden(name));
    let stand_in = if is_hidden { hide().unwrap_or(0) } else { name };
    if stand_in != first && stand_in != 0 {
        executor.update_driver();
        let define = |executor: &mut Executor| compile(executor, group, stand_in, &steps, hide);
        // gl4es draws a mesh as it compiles it, and refuses many that are valid.
        if executor.caps().workarounds.evaluates_while_compiling && steps.len() > 1 {
            executor.hiding_errors(define);
        } else {
            define(executor);
        }
        group.settle(gl);
    }
    let is_plain = !is_hidden && script::are_plain(&steps);
    let is_idle = |step: &Step| !matches!(step, Step::Called(_) | Step::Ran(Command::Vertex(_)));
    let defined = if is_plain && steps.iter().all(is_idle) {
        let is_end = |step: &Step| matches!(step, Step::Ran(Command::End));
        let segment = if first == name { 0 } else { first };
        let ends = steps.iter().any(is_end);
        let defined = group.define_leaves(name..=name, Leaf { segment, ends });
        defined.map(|()| None)
    } else {
        let own = segments(&steps).filter(|&segment| segment != name);
        own.for_each(|segment| _ = hidden.try_push(segment));
        let script = Script {
            steps,
            hidden,
            stand_in,
            depth,
            is_plain,
            checked: 0.into(),
            batchless: 0.into(),
        };
        group.define(name, script).map(Some)
    };
    if !executor.in_batch() {
        group.sweep(gl);
    }
    if defined.is_err() {
        // The driver has the list, and we no longer know what it does.
        group.write(true, |table| table.is_foreign = true);
    }
    defined
        .inspect_err(|&failure| executor.check(Err(failure)))
        .ok()?
}

fn segments(steps: &[Step]) -> impl Iterator<Item = u32> {
    steps.iter().filter_map(|step| match step {
        Step::Segment(segment) => Some(segment.name),
        _ => None,
    })
}

/// When a list has a batch with a point or a call in it, Mesa changes how it will play every list
/// below that one. It then garbles their repeated vertices, and Mesa 22 crashes on a list that is
/// undefined or calls itself. So the batches go into parts, and such calls stay above those.
fn compile(
    executor: &mut Executor,
    group: &Group,
    name: u32,
    steps: &[Step],
    mut hide: impl FnMut() -> Fallible<u32>,
) {
    let stays_above = |step: &Step| match step {
        Step::Segment(segment) => segment.draws || usage().may_make_unseen_draws(),
        Step::Call(callees) => group.read(|table| table.plain_depth(callees)) != Some(0),
        _ => false,
    };
    let has_batch = |steps: &[Step]| {
        let begins = |step| matches!(step, &Step::Run(Command::Begin(_)));
        steps.iter().any(begins)
    };
    // Each part's name, and the steps that it stands for.
    let (mut parts, mut start) = (Vec::new(), 0);
    if executor.caps().workarounds.loopback_spreads_to_called_lists
        && has_batch(steps)
        && steps.iter().any(stays_above)
    {
        for part in steps.split(stays_above) {
            if has_batch(part)
                && parts.try_reserve(1).is_ok()
                && let Ok(name) = hide()
            {
                executor.gl().glNewList(name, gl::COMPILE);
                send_all(executor, group, part);
                executor.gl().glEndList();
                parts.push((name, start..start + part.len()));
            }
            start += part.len() + 1;
        }
    }
    executor.gl().glNewList(name, gl::COMPILE);
    let mut next = 0;
    for (part, range) in parts {
        send_all(executor, group, &steps[next..range.start]);
        executor.gl().separate_calls();
        executor.gl().glCallList(part);
        executor.gl().separate_calls();
        next = range.end;
    }
    send_all(executor, group, &steps[next..]);
    executor.gl().glEndList();
}

fn send_all(executor: &mut Executor, group: &Group, steps: &[Step]) {
    for (place, step) in steps.iter().enumerate() {
        if place > 0
            && executor.caps().workarounds.merges_consecutive_list_calls
            && matches!(step, Step::Segment(_) | Step::Call(_))
        {
            executor.gl().separate_calls();
        }
        send(executor, group, step);
        // After a call, here of an empty list, Mesa keeps a batch's calls just as they come, as it
        // does after a point. But a loop then stays open.
        if let (Step::Run(Command::Begin(mode)), true) = (
            step,
            executor
                .caps()
                .workarounds
                .list_call_in_batch_avoids_vertex_buffer,
        ) {
            let is_plain = |step: &&Step| matches!(step, Step::Run(Command::Vertex(_)));
            let next = steps[place + 1..].iter().find(|step| !is_plain(step));
            if *mode != gl::LINE_LOOP || !matches!(next, Some(Step::Run(Command::End))) {
                group.call_marker(executor.gl());
            }
        }
    }
}

fn send(executor: &mut Executor, group: &Group, step: &Step) {
    let gl = executor.gl();
    match step {
        Step::Segment(segment) => gl.glCallList(segment.name),
        Step::Run(command) => executor.compile(command),
        Step::Call(callees) => match callees.named {
            Named::One(name) => match group.read(|table| table.find(name)) {
                Found::Hidden => {}
                Found::Script(script, _) => gl.glCallList(script.stand_in),
                _ => gl.glCallList(name),
            },
            Named::Many(_) => callees.send(gl),
        },
        // gl4es set the grid when it compiled the segment, and evaluates the meshes now.
        Step::Ran(grid @ Command::Grid(_))
            if executor.caps().workarounds.evaluates_while_compiling =>
        {
            executor.compile(grid)
        }
        Step::Ran(_) | Step::Called(_) => {}
    }
}
