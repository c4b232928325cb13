//! QC-Stern without a heap.

#![no_std]
#![forbid(unsafe_code)]
