//! A program and all that it starts.

use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::{fs, io};

use rustix::process::{Pid, Signal, kill_process, kill_process_group};

/// Dropping it ends nothing, so a program may leave others running.
pub(crate) struct Tree {
    leader: u32,
    own_group: bool,
}

impl Tree {
    /// In a group of its own, ending it is sure to reach whatever it starts, but it cannot use the terminal.
    pub fn start(command: &mut Command, own_group: bool) -> io::Result<(Child, Self)> {
        if own_group {
            command.process_group(0);
        }
        let child = command.spawn()?;
        let leader = child.id();
        Ok((child, Self { leader, own_group }))
    }

    /// Waits for the program itself to end without reaping it, so that its id stays its own.
    #[cfg(feature = "terminal")]
    pub fn await_leader(&self) {
        use rustix::process::{WaitId, WaitIdOptions, waitid};

        let Some(child) = pid(self.leader) else { return };
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOWAIT;
        let _ = rustix::io::retry_on_intr(|| waitid(WaitId::Pid(child), options));
    }

    /// Asks them all to end or, with `force`, makes them. Without a group of its own, the program must be unreaped.
    pub fn end(&self, force: bool) {
        let signal = if force { Signal::KILL } else { Signal::TERM };
        if self.own_group { signal_group(self.leader, signal) } else { signal_descendants(self.leader, signal) }
    }
}

fn signal_group(leader: u32, signal: Signal) {
    let Some(group) = pid(leader) else { return };
    let _ = kill_process_group(group, signal);
    // A stopped process acts on SIGTERM only once it runs again.
    let _ = kill_process_group(group, Signal::CONT);
}

/// Without `/proc`, only the child is reached.
fn signal_descendants(child: u32, signal: Signal) {
    let parent_of = |entry: fs::DirEntry| {
        let id: u32 = entry.file_name().to_str()?.parse().ok()?;
        let stat = fs::read_to_string(entry.path().join("stat")).ok()?;
        Some((id, stat.rsplit_once(") ")?.1.split(' ').nth(1)?.parse::<u32>().ok()?))
    };
    let mut others: Vec<_> = fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(parent_of).collect();
    let mut tree = vec![child];
    while let Some(id) = tree.pop() {
        tree.extend(others.extract_if(.., |(_, parent)| *parent == id).map(|(id, _)| id));
        if let Some(process) = pid(id) {
            let _ = kill_process(process, signal);
        }
    }
}

/// Rules out the ids that mean "my own group" or "everyone".
fn pid(id: u32) -> Option<Pid> {
    i32::try_from(id).ok().filter(|id| *id > 1).and_then(Pid::from_raw)
}
