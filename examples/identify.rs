//! Runs both ends of the identification protocol over a loopback TCP connection.
//!
//! `cargo run --release --example identify [SET]`
//!
//! SET is a parameter set, such as `QcStern128f`. The default is `QcStern128`.

use std::error::Error;
use std::io::{Read, Write};
use std::net::{Ipv4Addr, TcpListener, TcpStream};
use std::process::ExitCode;
use std::time::Duration;

use qc_stern::identify::{self, MAX_MESSAGE_LEN, Options, Prover, Verifier};
use qc_stern::{AnySigningKey, AnyVerifyingKey, Set, SysRng};

type Result<T> = std::result::Result<T, Box<dyn Error + Send + Sync>>;

/// Over a real network, add a value that binds the channel. Otherwise a run can be relayed.
const CONTEXT: &[u8] = b"qc-stern identify example";

fn main() -> ExitCode {
    let Err(error) = owner_then_impostor() else { return ExitCode::SUCCESS };
    eprintln!("identify: {error}");
    ExitCode::FAILURE
}

fn owner_then_impostor() -> Result<()> {
    let set: Set = match std::env::args_os().nth(1) {
        Some(name) => name.to_string_lossy().parse()?,
        None => Set::default(),
    };
    let generate = || AnySigningKey::try_generate_from_rng(set, &mut SysRng);
    let (owner, impostor) = (generate()?, generate()?);
    println!("The owner of a {set} key:");
    run(&owner, owner.as_ref())??;
    println!("  accepted\nSomeone with another key:");
    match run(&impostor, owner.as_ref())? {
        Err(error) => println!("  refused: {error}"),
        Ok(()) => return Err("the impostor was accepted".into()),
    }
    Ok(())
}

/// Connects a prover to a verifier, and gives the verdict.
fn run(
    key: &AnySigningKey,
    public: &AnyVerifyingKey,
) -> Result<std::result::Result<(), identify::Error>> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 0))?;
    let client = Channel::new("prover", TcpStream::connect(listener.local_addr()?)?)?;
    let server = Channel::new("verifier", listener.accept()?.0)?;
    std::thread::scope(|scope| {
        let prover = scope.spawn(|| prove(client, key));
        let verdict = verify(server, public);
        prover.join().map_err(|_| "the prover panicked")??;
        verdict
    })
}

fn prove(mut channel: Channel, key: &AnySigningKey) -> Result<()> {
    let (prover, message) = Prover::commit(key, Options::new(CONTEXT)?)?;
    channel.send(&message)?;
    let (prover, message) = prover.answer(&channel.receive()?)?;
    channel.send(&message)?;
    let message = prover.respond(&channel.receive()?)?;
    channel.send(&message)
}

fn verify(
    mut channel: Channel,
    key: &AnyVerifyingKey,
) -> Result<std::result::Result<(), identify::Error>> {
    let (verifier, message) =
        Verifier::challenge(key, Options::new(CONTEXT)?, &channel.receive()?, &mut SysRng)?;
    channel.send(&message)?;
    let (verifier, message) = verifier.challenge_again(&channel.receive()?, &mut SysRng)?;
    channel.send(&message)?;
    Ok(verifier.finish(&channel.receive()?))
}

/// Messages over TCP, each after its length in four bytes.
struct Channel {
    name: &'static str,
    stream: TcpStream,
}

impl Channel {
    fn new(name: &'static str, stream: TcpStream) -> Result<Self> {
        stream.set_read_timeout(Some(Duration::from_secs(30)))?;
        Ok(Self { name, stream })
    }

    fn send(&mut self, message: &[u8]) -> Result<()> {
        println!("  the {} sends {} bytes", self.name, message.len());
        let len = u32::try_from(message.len())?.to_le_bytes();
        Ok(self.stream.write_all(&[&len, message].concat())?)
    }

    fn receive(&mut self) -> Result<Vec<u8>> {
        let mut len = [0; 4];
        self.stream.read_exact(&mut len)?;
        let len = usize::try_from(u32::from_le_bytes(len))?;
        if len > MAX_MESSAGE_LEN {
            return Err(format!("a message of {len} bytes is too long").into());
        }
        let mut message = vec![0; len];
        self.stream.read_exact(&mut message)?;
        Ok(message)
    }
}
