//! Memory for histograms, whose scattered updates wait mostly on page tables and cache misses.

use std::io;
use std::ops::{Deref, DerefMut, Range};

use bytemuck::Pod;
use memmap2::{MmapMut, MmapOptions};

const HUGE_PAGE: usize = 2 << 20;

/// A zeroed array; on huge pages if it is large and the system has them.
pub enum Pages<T> {
    Small(Vec<T>),
    Large(MmapMut, Range<usize>),
}

impl<T: Pod> Pages<T> {
    pub fn zeroed(len: usize) -> io::Result<Self> {
        let bytes = len.saturating_mul(size_of::<T>());
        if bytes < HUGE_PAGE / 4 {
            return Ok(Self::Small(vec![T::zeroed(); len]));
        }
        // Clearing a whole huge page would take longer than it saves.
        if bytes < HUGE_PAGE / 2 {
            return Ok(Self::Large(MmapOptions::new().len(bytes).populate().map_anon()?, 0..bytes));
        }
        // The margin lets the array start and end on whole huge pages; untouched, it costs nothing.
        let map = MmapMut::map_anon(bytes.saturating_add(2 * HUGE_PAGE))?;
        let start = map.as_ptr().align_offset(HUGE_PAGE);
        // Only a hint: small pages work too.
        #[cfg(target_os = "linux")]
        let _ = map.advise(memmap2::Advice::HugePage);
        Ok(Self::Large(map, start..start + bytes))
    }
}

impl<T: Pod> Deref for Pages<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        match self {
            Self::Small(values) => values,
            Self::Large(map, range) => bytemuck::cast_slice(&map[range.clone()]),
        }
    }
}

impl<T: Pod> DerefMut for Pages<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        match self {
            Self::Small(values) => values,
            Self::Large(map, range) => bytemuck::cast_slice_mut(&mut map[range.clone()]),
        }
    }
}

/// Prefetches into L2, which can have several times as many misses in flight as L1. Any address is
/// allowed.
#[inline(always)]
pub fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch never faults or changes memory.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: every AArch64 processor has PRFM, and it never faults or changes memory.
    unsafe {
        std::arch::asm!("prfm pstl2keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    #[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
    let _ = address;
}
