//! The program's allocator, and its only `unsafe` code.
//!
//! Typesetting makes many small objects, on which mimalloc saves a quarter of the time. But it holds on to
//! large blocks after their use, which would nearly double the memory that a long record takes.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};

use mimalloc::MiMalloc;

/// In bytes. A larger block is the system's.
const LARGEST_SMALL: usize = 8 << 10;

pub struct BySize;

fn is_small(size: usize) -> bool {
    size <= LARGEST_SMALL
}

// SAFETY: the caller must give a block's present size to `dealloc` and `realloc`, so each block goes back to the
// allocator that made it. All else is passed on as it came.
unsafe impl GlobalAlloc for BySize {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { if is_small(layout.size()) { MiMalloc.alloc(layout) } else { System.alloc(layout) } }
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe {
            if is_small(layout.size()) { MiMalloc.alloc_zeroed(layout) } else { System.alloc_zeroed(layout) }
        }
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe {
            if is_small(layout.size()) {
                MiMalloc.dealloc(block, layout)
            } else {
                System.dealloc(block, layout)
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        match (is_small(layout.size()), is_small(size)) {
            (true, true) => unsafe { MiMalloc.realloc(block, layout, size) },
            (false, false) => unsafe { System.realloc(block, layout, size) },
            // SAFETY: the caller vouches that the new size suits the alignment. The old block stays if there is no new one.
            _ => unsafe {
                let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                if !moved.is_null() {
                    moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                    self.dealloc(block, layout);
                }
                moved
            },
        }
    }
}

#[cfg(test)]
mod tests {
    use super::LARGEST_SMALL;

    #[test]
    fn a_block_keeps_its_contents_and_alignment_from_one_allocator_to_the_other() {
        #[repr(align(256))]
        struct Aligned(usize);

        let (mut block, border) = (Vec::new(), LARGEST_SMALL / size_of::<Aligned>());
        for length in [1, border, border + 1, 9 * border, border + 1, border, 2, 3 * border, 1] {
            block.truncate(length);
            block.shrink_to_fit();
            block.reserve_exact(length - block.len());
            block.extend((block.len()..length).map(Aligned));
            assert!(block.as_ptr().is_aligned());
            assert!(block.iter().map(|item| item.0).eq(0..length));
        }
    }
}
