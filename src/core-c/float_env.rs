//! Keeps the program's floating-point traps and rounding mode away from our arithmetic.

/// While this lives, no exception traps, rounding is to nearest and denormals are kept.
pub struct DefaultFloatEnv(Option<arch::Word>);

impl DefaultFloatEnv {
    #[inline]
    pub fn enter() -> Self {
        let saved = arch::read();
        let differs = saved & arch::CONTROL_BITS != arch::DEFAULT;
        if differs {
            arch::write(saved & !arch::CONTROL_BITS | arch::DEFAULT);
        }
        Self(differs.then_some(saved))
    }
}

impl Drop for DefaultFloatEnv {
    #[inline]
    fn drop(&mut self) {
        if let Some(saved) = self.0 {
            arch::write(saved);
        }
    }
}

#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod arch {
    use std::arch::asm;

    pub type Word = u32;
    pub const CONTROL_BITS: Word = 0xFFC0;
    pub const DEFAULT: Word = 0x1F80;

    pub fn read() -> Word {
        let mut word = 0;
        // SAFETY: stores MXCSR in `word`.
        unsafe { asm!("stmxcsr [{}]", in(reg) &raw mut word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: the word is the default that Rust assumes, or the caller's own on the way out.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &raw const word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod arch {
    use std::arch::asm;

    pub type Word = u64;
    /// Flush-to-zero, the rounding mode and the trap enables.
    pub const CONTROL_BITS: Word = 0x01C0_9F00;
    pub const DEFAULT: Word = 0;

    pub fn read() -> Word {
        let word;
        // SAFETY: reads FPCR.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: the word is the default that Rust assumes, or the caller's own on the way out.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}

#[cfg(all(target_arch = "arm", target_abi = "eabihf"))]
mod arch {
    use std::arch::asm;

    pub type Word = u32;
    /// Flush-to-zero, the rounding mode and the trap enables.
    pub const CONTROL_BITS: Word = 0x01C0_9F00;
    pub const DEFAULT: Word = 0;

    pub fn read() -> Word {
        let word;
        // SAFETY: reads FPSCR.
        unsafe { asm!("vmrs {}, fpscr", out(reg) word, options(nostack)) };
        word
    }

    pub fn write(word: Word) {
        // SAFETY: the word is the default that Rust assumes, or the caller's own on the way out.
        unsafe { asm!("vmsr fpscr, {}", in(reg) word, options(nostack)) };
    }
}

/// Elsewhere we compute under the program's settings.
#[cfg(not(any(
    target_arch = "x86",
    target_arch = "x86_64",
    target_arch = "aarch64",
    all(target_arch = "arm", target_abi = "eabihf")
)))]
mod arch {
    pub type Word = u32;
    pub const CONTROL_BITS: Word = !0;
    pub const DEFAULT: Word = 0;

    pub fn read() -> Word {
        DEFAULT
    }

    pub fn write(_: Word) {}
}

#[cfg(test)]
#[cfg(any(
    target_arch = "x86",
    target_arch = "x86_64",
    target_arch = "aarch64",
    all(target_arch = "arm", target_abi = "eabihf")
))]
mod tests {
    use super::DefaultFloatEnv;
    use std::{ffi::c_int, hint::black_box};

    unsafe extern "C" {
        fn fesetround(mode: c_int) -> c_int;
    }
    const TO_NEAREST: c_int = 0;
    const TOWARD_ZERO: c_int = if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        0xC00
    } else {
        0xC0_0000
    };

    #[inline(never)]
    fn a_third() -> u32 {
        black_box(black_box(1f32) / black_box(3f32)).to_bits()
    }

    #[test]
    fn we_round_to_nearest_and_give_the_programs_mode_back() {
        // SAFETY: until the mode is put back, the only arithmetic is hidden from the compiler.
        unsafe { fesetround(TOWARD_ZERO) };
        let guard = DefaultFloatEnv::enter();
        let inside = a_third();
        drop(guard);
        let after = a_third();
        // SAFETY: this is the default.
        unsafe { fesetround(TO_NEAREST) };
        assert_eq!((inside, after), (0x3EAA_AAAB, 0x3EAA_AAAA));
    }
}
