//! An allocator that keeps a copy of what the recording thread frees, and of what it holds.

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::RefCell;
use std::mem::ManuallyDrop;

/// What was in the heap while some work ran.
#[derive(Default)]
pub struct Record {
    /// Each block as it was when freed.
    pub freed: Vec<Vec<u8>>,
    /// Blocks in use, sampled whenever one is allocated or freed.
    pub held: std::collections::HashSet<Vec<u8>>,
    live: Vec<(*mut u8, usize)>,
}

impl Record {
    fn sample(&mut self) {
        for &(block, len) in &self.live {
            // SAFETY: the live blocks are still allocated, and their thread is here.
            self.held.insert(unsafe { std::slice::from_raw_parts(block, len) }.to_vec());
        }
    }
}

thread_local! {
    // Without a destructor, this is usable at any point of a thread's life.
    static RECORD: RefCell<ManuallyDrop<Option<Record>>> = const { RefCell::new(ManuallyDrop::new(None)) };
}

pub fn record<T>(work: impl FnOnce() -> T) -> (T, Record) {
    RECORD.with_borrow_mut(|record| **record = Some(Record::default()));
    let result = work();
    (result, RECORD.with_borrow_mut(|record| record.take()).unwrap())
}

/// The record is borrowed while it is updated, so its own allocations pass unrecorded.
fn update(change: impl FnOnce(&mut Record)) {
    RECORD.with(|record| {
        if let Ok(Some(record)) =
            record.try_borrow_mut().as_deref_mut().map(|record| record.as_mut())
        {
            change(record);
        }
    });
}

struct Recorder;

#[global_allocator]
static ALLOCATOR: Recorder = Recorder;

// SAFETY: every block comes from, and goes back to, the system's allocator with its own layout.
// The default `realloc` frees the old block through `dealloc`, so a moved buffer is seen too.
unsafe impl GlobalAlloc for Recorder {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller upholds the contract. Zeroing makes the whole block readable.
        let block = unsafe { System.alloc_zeroed(layout) };
        update(|record| {
            record.sample();
            record.live.push((block, layout.size()));
        });
        block
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        update(|record| {
            record.live.retain(|&(live, _)| live != block);
            record.sample();
            // SAFETY: the block is still allocated.
            record.freed.push(unsafe { std::slice::from_raw_parts(block, layout.size()) }.to_vec());
        });
        // SAFETY: the caller upholds the contract.
        unsafe { System.dealloc(block, layout) }
    }
}
