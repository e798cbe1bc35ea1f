//! Exports that look at a call, and then pass it on by a jump.
//!
//! glibc takes a caller's scope, namespace and `RPATH` from the return address. A wrapper that
//! called the real function would put its own address there.

use std::ffi::c_void;

/// How a call goes on once we have seen it.
pub enum Leave {
    /// To this function, with the same arguments and the same return address.
    JumpTo(*mut c_void),
    /// Back to the caller, with this result. Only for a function that has arguments.
    Answer(*mut c_void),
}

impl Leave {
    /// The function to jump to. An answer travels as the argument of one that returns it.
    ///
    /// # Safety
    /// `first` is where the trampoline keeps the call's first argument.
    pub unsafe fn target(self, first: *mut usize) -> *mut c_void {
        extern "C" fn echo(answer: *mut c_void) -> *mut c_void {
            answer
        }
        match self {
            Self::JumpTo(function) => function,
            Self::Answer(answer) => {
                // SAFETY: a function's arguments are its own to change.
                unsafe { first.cast::<*mut c_void>().write(answer) };
                echo as *mut c_void
            }
        }
    }
}

/// `trampoline!(fn name(argument: Type, ...) => route)` exports `name`, which takes up to three
/// arguments of a word or less. `route` gets them and the caller's return address, and gives a
/// [`Leave`]. On a processor that has no assembly here, nothing is exported.
macro_rules! trampoline {
    (fn $name:ident($($argument:ident: $type:ty),*) => $route:path) => {
        const _: () = {
            #[allow(dead_code, reason = "not every processor has the export")]
            unsafe extern "C" fn enter(
                words: *mut usize,
                caller: *const std::ffi::c_void,
            ) -> *mut std::ffi::c_void {
                const { assert!(<[&str]>::len(&[$(stringify!($argument)),*]) <= 3) };
                #[allow(unused, reason = "a function may have no arguments")]
                let mut places = 0..;
                // SAFETY: the trampoline keeps each argument in a word, low byte first, and they
                // are the program's own arguments to this function.
                unsafe {
                    $(let $argument = words.add(places.next().unwrap_or(0)).cast::<$type>().read();)*
                    $route($($argument,)* caller).target(words)
                }
            }

            #[cfg(target_endian = "little")]
            #[cfg(any(
                target_arch = "x86_64",
                target_arch = "x86",
                target_arch = "aarch64",
                target_arch = "arm"
            ))]
            #[unsafe(naked)]
            #[unsafe(no_mangle)]
            unsafe extern "C" fn $name($($argument: $type),*) -> *mut std::ffi::c_void {
                // Each calls `enter(words, caller)`, takes the arguments up again, and jumps to its result.
                #[cfg(target_arch = "x86_64")]
                std::arch::naked_asm!(
                    "push rdx
                     push rsi
                     push rdi
                     mov rdi, rsp
                     mov rsi, [rsp + 24]
                     call {}
                     pop rdi
                     pop rsi
                     pop rdx
                     jmp rax",
                    sym enter
                );
                #[cfg(target_arch = "x86")]
                std::arch::naked_asm!(
                    "lea eax, [esp + 4]
                     push eax
                     push dword ptr [eax - 4]
                     push eax
                     call {}
                     add esp, 12
                     jmp eax",
                    sym enter
                );
                #[cfg(target_arch = "aarch64")]
                std::arch::naked_asm!(
                    "stp x0, x1, [sp, -32]!
                     stp x2, x30, [sp, 16]
                     mov x0, sp
                     mov x1, x30
                     bl {}
                     mov x16, x0
                     ldp x2, x30, [sp, 16]
                     ldp x0, x1, [sp], 32
                     br x16",
                    sym enter
                );
                #[cfg(target_arch = "arm")]
                std::arch::naked_asm!(
                    "push {{r0, r1, r2, lr}}
                     mov r0, sp
                     mov r1, lr
                     bl {}
                     mov r12, r0
                     pop {{r0, r1, r2, lr}}
                     bx r12",
                    sym enter
                );
            }
        };
    };
}
pub(crate) use trampoline;
