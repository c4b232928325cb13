//! Holds each connection to what should become of it, and says what did.

use std::io::{self, Write, stdout};

use protocols::Result;

use crate::loopback::{Outcome, REPLY, REQUEST};

/// Both sides must have authenticated and exchanged their data.
pub fn accepted(what: &str, outcome: Outcome) -> Result<()> {
    if outcome.client.is_err() || outcome.server.is_err() {
        return Err(format!("{what}: the connection failed: {outcome:?}").into());
    }
    writeln!(stdout(), "  {what}: authenticated, then sent {REQUEST:?} and received {REPLY:?}")?;
    Ok(())
}

pub enum Side {
    Client,
    Server,
}

/// `side` must have failed for just this `reason`, and the other must have got no data either.
pub fn refused(
    what: &str,
    side: Side,
    reason: impl Into<rustls::Error>,
    outcome: Outcome,
) -> Result<()> {
    let reason: rustls::Error = reason.into();
    let (name, own, other) = match side {
        Side::Client => ("client", &outcome.client, &outcome.server),
        Side::Server => ("server", &outcome.server, &outcome.client),
    };
    if tls_error(own) != Some(&reason) || other.is_ok() {
        return Err(format!("{what}: the {name} had to fail with {reason:?}: {outcome:?}").into());
    }
    writeln!(stdout(), "  {what}: refused by the {name} ({reason})")?;
    Ok(())
}

/// The error from rustls, if that is what ended a side.
pub fn tls_error(result: &io::Result<()>) -> Option<&rustls::Error> {
    result.as_ref().err()?.get_ref()?.downcast_ref()
}
