//! QC-Stern in TLS and COSE.
