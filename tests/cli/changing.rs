//! Files that change while they are read.

use std::fs::File;
use std::io::{Seek, SeekFrom};
use std::os::unix::fs::FileExt;
use std::process::{Command, Stdio};
use std::time::{Duration, SystemTime};

use crate::{Desk, QCSTERN, Run};

/// The file is a hole, and too long to be read to its end.
const LEN: u64 = 1 << 36;
const LONG_AGO: SystemTime = SystemTime::UNIX_EPOCH;

/// Makes `change` while the tool reads. They share a position, which then moves to the file's end.
fn run_while(desk: &Desk, arguments: &str, change: fn(&File)) -> Run {
    let mut file: File = tempfile::tempfile_in(&desk.0).unwrap();
    file.set_len(LEN).unwrap();
    file.set_modified(LONG_AGO).unwrap();
    // The system's clock for files can tick as rarely as every 10 ms.
    std::thread::sleep(Duration::from_millis(15));

    let mut command = Command::new(&*QCSTERN);
    command.args(arguments.split(' ')).current_dir(&desk.0).stdin(file.try_clone().unwrap());
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    while file.stream_position().unwrap() == 0 && child.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    change(&file);
    file.seek(SeekFrom::End(0)).unwrap();
    Run::from(child.wait_with_output().unwrap())
}

#[test]
fn a_file_that_changes_is_neither_signed_nor_judged() {
    let desk = Desk::new();
    desk.run("sign -k key file").succeeds();
    let before = desk.snapshot();
    let changes: [fn(&File); 4] = [
        |file| file.set_len(LEN + 1).unwrap(),
        |file| file.set_len(1).unwrap(),
        |file| file.write_all_at(b"x", 0).unwrap(),
        |file| file.write_all_at(b"x", 0).and_then(|()| file.set_modified(LONG_AGO)).unwrap(),
    ];
    for change in changes {
        for arguments in ["sign -k key -o new -", "sign -k key -", "verify -p pub -s file.sig -"] {
            let run = run_while(&desk, arguments, change).ends(2, "changed while it was read");
            assert!(run.stdout.is_empty());
            assert_eq!(desk.snapshot(), before);
        }
    }
    run_while(&desk, "sign -k key -o new -", |_| ()).succeeds();
}

#[cfg(target_os = "linux")]
#[test]
fn a_file_whose_length_the_system_does_not_know_is_signed() {
    let desk = Desk::new();
    desk.run("sign -k key -o out /proc/version").succeeds();
    desk.run("verify -p pub -s out /proc/version").succeeds();
}
