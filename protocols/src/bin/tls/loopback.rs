//! One connection on loopback: the handshake, a request and its reply.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::sync::Arc;
use std::thread;
use std::time::Duration;

use protocols::Result;
use rustls::{ClientConfig, ClientConnection, ServerConfig, ServerConnection, StreamOwned};

/// The name by which the client calls the server.
pub const HOST: &str = "localhost";
pub const REQUEST: &str = "ping";
pub const REPLY: &str = "pong";

/// The longest wait for the other side, which may be an unoptimised build on a busy machine.
const TIMEOUT: Duration = Duration::from_secs(60);

/// How the connection ended on each side.
#[derive(Debug)]
pub struct Outcome {
    pub client: io::Result<()>,
    pub server: io::Result<()>,
}

/// Runs both sides. Only a failure to set them up is an error; the rest is in the [`Outcome`].
pub fn exchange(client: ClientConfig, server: ServerConfig) -> Result<Outcome> {
    // The connection waits in the listener's queue, so accepting it cannot block.
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let client_socket = TcpStream::connect_timeout(&listener.local_addr()?, TIMEOUT)?;
    let (server_socket, peer) = listener.accept()?;
    if peer != client_socket.local_addr()? {
        return Err("another program connected to the server's port".into());
    }
    for socket in [&client_socket, &server_socket] {
        socket.set_read_timeout(Some(TIMEOUT))?;
        socket.set_write_timeout(Some(TIMEOUT))?;
    }

    let client = ClientConnection::new(Arc::new(client), HOST.try_into()?)?;
    let server = ServerConnection::new(Arc::new(server))?;
    // Each side closes its socket as it ends, which ends the other's wait.
    let server = thread::spawn(|| answer(StreamOwned::new(server, server_socket)));
    let client = ask(StreamOwned::new(client, client_socket));
    Ok(Outcome { client, server: server.join().or(Err("the server's thread panicked"))? })
}

fn ask(mut stream: StreamOwned<ClientConnection, TcpStream>) -> io::Result<()> {
    stream.write_all(REQUEST.as_bytes())?;
    stream.conn.send_close_notify();
    stream.flush()?;
    receive(&mut stream, REPLY)
}

fn answer(mut stream: StreamOwned<ServerConnection, TcpStream>) -> io::Result<()> {
    receive(&mut stream, REQUEST)?;
    stream.write_all(REPLY.as_bytes())?;
    stream.conn.send_close_notify();
    stream.flush()
}

/// Reads up to the peer's `close_notify`.
fn receive(stream: &mut impl Read, expected: &str) -> io::Result<()> {
    let received = io::read_to_string(stream)?;
    if received != expected {
        return Err(io::Error::other(format!("received {received:?}, not {expected:?}")));
    }
    Ok(())
}
