//! Asks the host's processor for memory before a kernel needs it.
//!
//! A picture is larger than the nearer caches, and so much else happens between two of its rows that the processor does
//! not foresee the next. Without help, a tube spends most of its time waiting for the row that it draws.

/// Starts to bring `values` into the cache, and does not wait for them. It changes nothing but speed.
#[inline]
pub fn prefetch<T: bytemuck::NoUninit>(values: &[T]) {
    prefetch_bytes(bytemuck::cast_slice(values));
}

#[cfg(target_arch = "x86_64")]
#[inline]
fn prefetch_bytes(bytes: &[u8]) {
    use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};

    const CACHE_LINE_BYTES: usize = 64;

    fearless_simd::kernel!(
        #[inline]
        fn request(sse2: Sse2, bytes: &[u8]) {
            for cache_line in bytes.chunks(CACHE_LINE_BYTES) {
                _mm_prefetch::<_MM_HINT_T1>(cache_line.as_ptr().cast());
            }
        }
    );

    if let Some(sse2) = fearless_simd::Level::baseline().as_sse2() {
        request(sse2, bytes);
    }
}

/// Stable Rust has no such instruction for other processors.
#[cfg(not(target_arch = "x86_64"))]
fn prefetch_bytes(_: &[u8]) {}
