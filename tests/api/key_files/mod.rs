//! Key and signature files as people save them.

mod encoded;
mod forms;
mod keys;
mod kinds;
mod signatures;
mod typed;
