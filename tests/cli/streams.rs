//! Standard input and output under other names.

use crate::Desk;

#[test]
fn one_stream_serves_one_input() {
    let desk = Desk::new();
    desk.shell("$0 sign --key key file; ln -s /dev/stdin link; mkfifo fifo").succeeds();
    for script in [
        "cat key | $0 sign --key /dev/stdin --out new -",
        "cat key | $0 sign --key - --out new /dev/fd/0",
        "cat key | $0 sign --key link --out new /dev/fd/3 3<&0",
        "$0 sign --key /dev/stdin --out new - < key",
        "$0 sign --key fifo --out new ./fifo",
        "cat pub | $0 verify --pub /dev/stdin --sig file.sig -",
        "cat file.sig | $0 verify --pub pub --sig /dev/stdin -",
        "cat pub | $0 verify --pub - --pub /dev/stdin file",
        "cat key | $0 inspect --passphrase-file /dev/stdin -",
        "echo | $0 passwd --key key --passphrase-file - --new-passphrase-file /dev/stdin",
    ] {
        desk.shell(script).ends(2, "the same stream as");
        assert!(!desk.path("new").exists());
    }
}

#[test]
fn two_pipes_work_and_so_does_one_regular_file_twice() {
    let desk = Desk::new();
    desk.shell("cat key | { cat file | $0 sign --key /dev/fd/3 --out file.sig -; } 3<&0")
        .succeeds();
    desk.run("verify --pub pub file").succeeds();
    desk.shell("$0 sign --key key key && $0 verify --pub pub --sig key.sig - < key").succeeds();
}

#[test]
fn standard_output_is_a_dash_under_any_name() {
    let desk = Desk::new();
    desk.shell("ln -s /dev/stdout link").succeeds();
    for name in ["/dev/stdout", "/dev/fd/1", "link", "log"] {
        desk.write("log", "earlier\n");
        desk.shell(&format!("$0 keygen --force --out {name} >> log")).ends(2, "never printed");
        desk.shell(&format!("$0 pubkey --key key --force --out {name} >> log")).succeeds();
        assert_eq!(desk.text("log"), format!("earlier\n{}", desk.text("pub")));
    }
    assert_eq!(desk.run("pubkey --key key --out /dev/stdout").succeeds().stdout, desk.read("pub"));
    desk.run("keygen --out /dev/stdout").ends(2, "never printed");
}

#[test]
fn no_other_open_stream_is_replaced() {
    let desk = Desk::new();
    for command in ["keygen", "pubkey --key key"] {
        for out in ["/dev/stderr 2>> log", "log 2>> log", "/dev/fd/3 3>> log", "/dev/stdin < log"] {
            desk.write("log", "earlier\n");
            desk.shell(&format!("$0 {command} --force --out {out}")).ends(2, "");
            assert!(desk.text("log").starts_with("earlier\n") && !desk.text("log").contains("KEY"));
        }
    }
}

#[test]
fn output_that_cannot_be_written_is_trouble() {
    let desk = Desk::new();
    desk.run("sign -k key file").succeeds();
    let before = desk.snapshot();
    for arguments in [
        "sign -k key -o - file",
        "sign -k key -t -o /dev/stdout file",
        "pubkey -k key",
        "keygen -o new -p -",
        "verify -p pub file",
        "inspect pub",
        "completions bash",
    ] {
        desk.shell(&format!("$0 {arguments} 1<file")).ends(2, "standard output: ");
        assert_eq!(desk.snapshot(), before, "{arguments}");
    }
    #[cfg(target_os = "linux")]
    for arguments in ["sign -k key -o - file", "pubkey -k key", "keygen -o new -p -"] {
        desk.shell(&format!("$0 {arguments} >&-")).ends(2, "standard output: it is closed");
        assert_eq!(desk.snapshot(), before, "{arguments}");
    }
    desk.shell("$0 verify -p pub file >&-; $0 sign -k key -o - file >/dev/null").succeeds();
}

#[test]
fn an_empty_stream_draws_a_warning_and_an_empty_file_does_not() {
    let desk = Desk::new();
    desk.write("empty", "");
    desk.shell("$0 sign -k key empty && $0 verify -p pub -s empty.sig - <empty").succeeds();
    for script in [
        "false | $0 sign -f -k key -o new -",
        "false | $0 sign -f -k key -o new /dev/stdin",
        "$0 sign -f -k key -o new - </dev/null",
        "false | $0 verify -p pub -s new -",
    ] {
        desk.shell(script).ends(0, "the stream is empty");
    }
}

/// All of a user's pipes share one quota.
#[cfg(target_os = "linux")]
#[test]
fn only_a_long_pipe_is_widened() {
    use std::io::Write;
    use std::process::{Command, Stdio};

    use rustix::pipe::fcntl_getpipe_size;

    let desk = Desk::new();
    desk.run("keygen -qf -s QcStern128f -o key").succeeds();
    let mut command = Command::new(&*crate::QCSTERN);
    command.args(["sign", "-k", "key", "-o", "new", "-"]).current_dir(&desk.0);
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let usual: usize = fcntl_getpipe_size(&pipe).unwrap();
    pipe.write_all(&vec![0; 4 << 20]).unwrap();
    assert_eq!(fcntl_getpipe_size(&pipe), Ok(usual));
    pipe.write_all(&vec![0; 16 << 20]).unwrap();
    assert_eq!(fcntl_getpipe_size(&pipe), Ok(usual.max(256 << 10)));
    drop(pipe);
    assert!(child.wait().unwrap().success());
}
