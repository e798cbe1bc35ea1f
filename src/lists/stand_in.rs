//! Finishes a list: gives the driver its stand-in, and the table its script.

use super::group::Group;
use super::script::{self, Callees, Script, Step};
use super::table::{Found, Leaf};
use crate::gl;
use crate::state::Executor;
use crate::state::command::Command;
use crate::sys::memory::{Fallible, TryVec, share};

/// The last segment is closed. `then` gets the steps once the driver has compiled all that it must.
pub fn finish(
    executor: &mut Executor,
    group: &Group,
    name: u32,
    steps: Vec<Step>,
    depth: u8,
    then: impl FnOnce(&mut Executor, &[Step]),
) {
    let (gl, first) = (executor.gl(), segments(&steps).next().unwrap_or(name));
    // Without memory to note a hidden name, its list stays in the driver for good.
    let mut hidden = Vec::new();
    let mut hide = || group.hide(gl).inspect(|&name| _ = hidden.try_push(name));
    let is_hidden = group.read(|table| table.names.is_hidden(name));
    let stand_in = if is_hidden { hide().ok() } else { Some(name) };
    if let Some(stand_in) = stand_in.filter(|&stand_in| stand_in != first) {
        executor.update_driver();
        compile(executor, group, stand_in, &steps, hide);
        group.settle(gl);
    }
    let is_plain = !is_hidden && script::are_plain(&steps);
    let is_idle = |step: &Step| !matches!(step, Step::Called(_) | Step::Ran(Command::Plain(_)));
    let defined = if is_plain && steps.iter().all(is_idle) {
        let ends = steps
            .iter()
            .any(|step| matches!(step, Step::Ran(Command::End)));
        let leaf = Leaf {
            segment: if first == name { 0 } else { first },
            ends,
        };
        group.write(false, |table| table.define_leaves(name..=name, leaf))
    } else {
        segments(&steps)
            .filter(|&n| n != name)
            .for_each(|n| _ = hidden.try_push(n));
        let stand_in = stand_in.unwrap_or(0);
        let script = share(Script {
            steps,
            hidden,
            stand_in,
            depth,
            is_plain,
            checked: 0.into(),
        });
        let kept = script.clone();
        let defined = group.write(!is_plain, |table| table.define(name, script));
        group.sweep(gl);
        if let Ok(script) = kept {
            then(executor, &script.steps);
        }
        defined
    };
    if defined.is_err() {
        // The driver has the list, and we no longer know what it does.
        group.write(true, |table| table.is_foreign = true);
    }
    executor.check(defined);
    if !executor.in_batch() {
        group.sweep(gl);
    }
}

fn segments(steps: &[Step]) -> impl Iterator<Item = u32> {
    steps.iter().filter_map(|step| match step {
        Step::Segment(segment) => Some(segment.name),
        _ => None,
    })
}

fn compile(
    executor: &mut Executor,
    group: &Group,
    name: u32,
    steps: &[Step],
    mut hide: impl FnMut() -> Fallible<u32>,
) {
    // If a list has a batch with a point or a call in it, Mesa 22 visits all the lists below it, and
    // crashes on one that is undefined or calls itself. Such calls get a list above the batches.
    let is_unsafe = |step: &Step| matches!(step, Step::Call(callees) if group.read(|t| t.plain_depth(callees)) != Some(0));
    let has_batch = || {
        steps
            .iter()
            .any(|step| matches!(step, Step::Run(Command::Begin(_))))
    };
    let mut parts = Vec::new();
    if executor.caps().mesa && has_batch() && steps.iter().any(is_unsafe) {
        let made = steps.split_inclusive(is_unsafe).try_for_each(|part| {
            let call = part.last().filter(|last| is_unsafe(last));
            let name = hide()?;
            define(
                executor,
                group,
                name,
                &part[..part.len() - usize::from(call.is_some())],
            );
            parts.try_push((name, call))
        });
        if made.is_ok() {
            executor.gl().glNewList(name, gl::COMPILE);
            for (part, call) in parts {
                executor.gl().glCallList(part);
                call.into_iter()
                    .for_each(|call| send(executor, group, call));
            }
            return executor.gl().glEndList();
        }
    }
    define(executor, group, name, steps);
}

fn define(executor: &mut Executor, group: &Group, name: u32, steps: &[Step]) {
    executor.gl().glNewList(name, gl::COMPILE);
    steps.iter().for_each(|step| send(executor, group, step));
    executor.gl().glEndList();
}

fn send(executor: &mut Executor, group: &Group, step: &Step) {
    let gl = executor.gl();
    match step {
        Step::Segment(segment) => gl.glCallList(segment.name),
        Step::Run(command) => executor.compile(command),
        Step::Call(Callees::One(name)) => match group.read(|table| table.find(*name)) {
            Found::Hidden => {}
            Found::Script(script, _) => gl.glCallList(script.stand_in),
            _ => gl.glCallList(*name),
        },
        Step::Call(callees) => callees.send(gl),
        // gl4es set the grid when it compiled the segment, and evaluates the meshes now.
        Step::Ran(grid @ Command::Grid(_)) if executor.caps().gl4es => executor.compile(grid),
        Step::Ran(_) | Step::Called(_) => {}
    }
}
