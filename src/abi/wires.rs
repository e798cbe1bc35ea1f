//! Wires: functions that tell us of a call, and pass it on without knowing its signature.
//!
//! Many programs look up every function that there is, and call few of them. Handing out a wire
//! lets the census go by the calls. A wire takes the most arguments of either kind that any such
//! function has; the registers and stack words that a call leaves unused are copied with the rest.

use super::routes::interrupt;
use crate::driver::jump;
use crate::loader::dl::Address;
use crate::loader::usage::Habit;
use std::ffi::c_void;
use std::ptr::null_mut;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicPtr, Ordering::*};

/// Elsewhere an unused argument may be no harmless thing to copy.
const IS_SOUND: bool = cfg!(any(
    target_arch = "x86_64",
    target_arch = "x86",
    target_arch = "aarch64",
    target_arch = "arm"
));

type Word = usize;
type Wire = unsafe extern "C" fn(Word, Word, Word, Word, Word, Word, Word, f64, f64, f64, f64);

struct End {
    real: AtomicPtr<c_void>,
    habit: OnceLock<Habit>,
}

/// The whole registry of OpenGL has about 450 such functions.
static ENDS: [End; 512] = [const {
    End {
        real: AtomicPtr::new(null_mut()),
        habit: OnceLock::new(),
    }
}; 512];

/// `pass` and its numbered entrances. The number travels where it moves no other argument.
macro_rules! passing {
    ($($arg:ident: $type:ty),*) => {
        #[allow(clippy::too_many_arguments)]
        #[inline(never)]
        unsafe extern "C" fn pass($($arg: $type,)* number: f32) {
            let end = &ENDS[number.to_bits() as usize % ENDS.len()];
            match end.habit.get() {
                Some(Habit::UnheardBatchCalls | Habit::UnheardDraws) => _ = interrupt::<()>(),
                habit => habit.into_iter().for_each(|habit| habit.note()),
            }
            // SAFETY: the real function finds the program's arguments where the program put them.
            unsafe { jump!(end.real.load(Relaxed), ($($arg: $type),*)) }
        }

        #[allow(clippy::too_many_arguments)]
        unsafe extern "C" fn numbered<const N: u32>($($arg: $type),*) {
            // SAFETY: the program's own arguments.
            unsafe { pass($($arg,)* f32::from_bits(N)) }
        }
    };
}

passing!(a: Word, b: Word, c: Word, d: Word, e: Word, f: Word, g: Word, x: f64, y: f64, z: f64, w: f64);

/// Arrays of eight, nested as deep as there are weights.
macro_rules! eights {
    ($first:expr;) => { numbered::<{ $first }> as Wire };
    ($first:expr; $weight:literal $($rest:literal)*) => {[
        eights!($first; $($rest)*), eights!($first + $weight; $($rest)*),
        eights!($first + 2 * $weight; $($rest)*), eights!($first + 3 * $weight; $($rest)*),
        eights!($first + 4 * $weight; $($rest)*), eights!($first + 5 * $weight; $($rest)*),
        eights!($first + 6 * $weight; $($rest)*), eights!($first + 7 * $weight; $($rest)*),
    ]};
}

#[allow(clippy::identity_op)]
static WIRES: [[[Wire; 8]; 8]; 8] = eights!(0; 64 8 1);

/// A wire to a function that returns nothing, and whose call shows a habit.
pub fn wire(real: Address, habit: Habit) -> Option<Address> {
    if !IS_SOUND || habit == Habit::Evaluates {
        return None;
    }
    let place = ENDS.iter().position(|end| {
        let was = end
            .real
            .compare_exchange(null_mut(), real.as_ptr(), AcqRel, Acquire);
        was.is_ok() || was == Err(real.as_ptr())
    })?;
    // A driver may give one function for all the names that it does not know.
    let is_right = *ENDS[place].habit.get_or_init(|| habit) == habit;
    Address::new(WIRES.as_flattened().as_flattened()[place] as *mut c_void).filter(|_| is_right)
}
