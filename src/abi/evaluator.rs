//! Maps, and points on them.

use super::dispatch::flush_held_calls;
use super::values::{Answer, read, writer};
use crate::current::{passes, with_context, with_known_context};
use crate::eval::Dim;
use crate::eval::grid::Coord;
use crate::eval::map::Domain;
use crate::eval::target::Target;
use crate::state::command::{Command, MapCall};

/// The ends of the domain, the stride and the order along one axis.
type Along<T> = (T, T, i32, i32);

/// # Safety
/// Unless the call is in error, `points` holds the control points.
#[inline(always)]
unsafe fn map<T: Copy + Into<f64>>(
    target: u32,
    u: Along<T>,
    v: Option<Along<T>>,
    points: *const T,
) -> Option<()> {
    let Some(target) = Target::parse(target) else {
        // The driver may know the target from an extension.
        flush_held_calls();
        return None;
    };
    let domain = |along: Along<T>| Domain(along.0.into() as f32, along.1.into() as f32);
    with_context(|context| {
        let strides = [u.2, v.map_or(4, |v| v.2)];
        let call = MapCall {
            dim: if v.is_some() { Dim::Two } else { Dim::One },
            target,
            domains: [domain(u), v.map_or(Domain::UNIT, domain)],
            strides,
            orders: [u.3, v.map_or(1, |v| v.3)],
            has_points: !points.is_null(),
        };
        context.map(
            &call,
            #[inline(always)]
            move |i, j, size| {
                let first = points.wrapping_add(i * strides[0] as usize + j * strides[1] as usize);
                let mut point = [0.0, 0.0, 0.0, 1.0];
                for (k, value) in point[..size].iter_mut().enumerate() {
                    // SAFETY: the call has been checked, and this is one of its control points.
                    *value = unsafe { first.add(k).read_unaligned() }.into() as f32;
                }
                point
            },
        )
    })?
    .then_some(())
}

#[inline(always)]
fn coord(dim: Dim, double: bool, [u, v]: [f64; 2]) -> Option<()> {
    #[inline(never)]
    fn slow_path(dim: Dim, double: bool, u: f64, v: f64) -> Option<()> {
        let at = [u, v];
        with_known_context(|context| context.command(Command::Coord(Coord { dim, double, at })))
    }
    let at = [u, v];
    let is_queued = passes(|context| context.try_queue_point(Coord { dim, double, at }));
    is_queued
        .then_some(())
        .or_else(|| slow_path(dim, double, u, v))
}

/// # Safety
/// `at` is null, or holds `N` values.
#[inline(always)]
unsafe fn coord_at<T: Copy + Into<f64>, const N: usize>(at: *const T) -> Option<()> {
    if at.is_null() {
        return Some(());
    }
    // SAFETY: the caller vouches for the length.
    let [u, v, ..] = unsafe { read::<T, N>(at) };
    coord(Dim::BOTH[N - 1], size_of::<T>() == size_of::<f64>(), [u, v])
}

/// # Safety
/// `out` is null, or has room for the answer.
unsafe fn get_map<T: Answer>(target: u32, query: u32, out: *mut T) -> Option<()> {
    let target = Target::parse(target)?;
    // SAFETY: the caller vouches for the room.
    with_context(|context| context.describe_map(target, query, unsafe { writer(out) }))
}

exports! {
    fn glMap1f(target: u32, u1: f32, u2: f32, stride: i32, order: i32, points: *const f32) {
        // SAFETY: the program's own arguments.
        unsafe { map(target, (u1, u2, stride, order), None, points) }
    }
    fn glMap1d(target: u32, u1: f64, u2: f64, stride: i32, order: i32, points: *const f64) {
        // SAFETY: the program's own arguments.
        unsafe { map(target, (u1, u2, stride, order), None, points) }
    }
    fn glMap2f(target: u32, u1: f32, u2: f32, ustride: i32, uorder: i32,
               v1: f32, v2: f32, vstride: i32, vorder: i32, points: *const f32) {
        // SAFETY: the program's own arguments.
        unsafe { map(target, (u1, u2, ustride, uorder), Some((v1, v2, vstride, vorder)), points) }
    }
    fn glMap2d(target: u32, u1: f64, u2: f64, ustride: i32, uorder: i32,
               v1: f64, v2: f64, vstride: i32, vorder: i32, points: *const f64) {
        // SAFETY: the program's own arguments.
        unsafe { map(target, (u1, u2, ustride, uorder), Some((v1, v2, vstride, vorder)), points) }
    }

    fn glEvalCoord1f(u: f32) { coord(Dim::One, false, [u.into(), 0.0]) }
    fn glEvalCoord1d(u: f64) { coord(Dim::One, true, [u, 0.0]) }
    fn glEvalCoord2f(u: f32, v: f32) { coord(Dim::Two, false, [u.into(), v.into()]) }
    fn glEvalCoord2d(u: f64, v: f64) { coord(Dim::Two, true, [u, v]) }
    fn glEvalCoord1fv(at: *const f32) {
        // SAFETY: the program's own argument.
        unsafe { coord_at::<_, 1>(at) }
    }
    fn glEvalCoord1dv(at: *const f64) {
        // SAFETY: the program's own argument.
        unsafe { coord_at::<_, 1>(at) }
    }
    fn glEvalCoord2fv(at: *const f32) {
        // SAFETY: the program's own argument.
        unsafe { coord_at::<_, 2>(at) }
    }
    fn glEvalCoord2dv(at: *const f64) {
        // SAFETY: the program's own argument.
        unsafe { coord_at::<_, 2>(at) }
    }

    fn glGetMapiv(target: u32, query: u32, out: *mut i32) {
        // SAFETY: the program's own arguments.
        unsafe { get_map(target, query, out) }
    }
    fn glGetMapfv(target: u32, query: u32, out: *mut f32) {
        // SAFETY: the program's own arguments.
        unsafe { get_map(target, query, out) }
    }
    fn glGetMapdv(target: u32, query: u32, out: *mut f64) {
        // SAFETY: the program's own arguments.
        unsafe { get_map(target, query, out) }
    }
}
