//! The watcher's thread: after each burst it looks at the targets, and decides whether they changed.

use std::collections::HashMap;
use std::io;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Target;
use super::coverage::Coverage;
use super::inbox::{Burst, WorkerInbox};
use super::snapshot::{Difference, Fingerprints, Snapshot};
use super::subscription::Subscription;
use super::survey::{Found, survey};
use crate::os::paths::canonical;

/// How long a file stays empty or missing before that counts as meant.
const HALF_SAVE: Duration = Duration::from_millis(300);
const LONGEST_HALF_SAVE: Duration = Duration::from_secs(1);
/// Folders that keep appearing must not put off a look for ever.
const MOST_SURVEYS: usize = 4;

struct Worker {
    inbox: Arc<WorkerInbox>,
    changes: Subscription,
    /// Without it, only the rename of a folder well above a target goes unseen, which is no reason to fail.
    renames: Option<Subscription>,
    /// Each with what it was last seen to hold; a tree has nothing until the first look.
    targets: Vec<(Target, Option<Snapshot>)>,
    fingerprints: Fingerprints,
    failure: Option<io::Error>,
    emptied_at: Option<Instant>,
    last_event: Instant,
    quiet_since_report: bool,
}

pub(super) fn run(
    inbox: Arc<WorkerInbox>,
    targets: Vec<Target>,
    on_change: impl Fn(),
    on_ready: impl FnOnce(io::Result<()>),
) {
    let mut worker = match Worker::new(inbox.clone()) {
        Ok(worker) => worker,
        Err(error) => return on_ready(Err(error)),
    };
    worker.retarget(targets);
    let mut changed = worker.look(None);
    on_ready(worker.failure.take().map_or(Ok(()), Err));
    loop {
        if changed && !inbox.is_stopped() {
            on_change();
        }
        let Some(work) = inbox.wait(worker.half_save_end()) else { return };
        if let Some(burst) = &work.burst {
            worker.last_event = burst.last_event;
            worker.quiet_since_report = false;
        }
        if let Some(targets) = work.targets {
            worker.retarget(targets);
        }
        changed = worker.look(work.burst.as_ref());
    }
}

impl Worker {
    fn new(inbox: Arc<WorkerInbox>) -> io::Result<Self> {
        Ok(Self {
            changes: Subscription::to_changes(inbox.clone())?,
            renames: Subscription::to_renames(inbox.clone()).ok(),
            inbox,
            targets: Vec::new(),
            fingerprints: Fingerprints::default(),
            failure: None,
            emptied_at: None,
            last_event: Instant::now(),
            quiet_since_report: false,
        })
    }

    fn retarget(&mut self, targets: Vec<Target>) {
        let mut known: HashMap<_, _> = self.targets.drain(..).collect();
        for target in targets {
            let (kept, given) = (known.remove(&target).flatten(), Snapshot::given(&target));
            // A caller whose reload failed may repeat what it saw before. Reporting that again would never end.
            let baseline = if self.quiet_since_report { kept.or(given) } else { given.or(kept) };
            self.targets.push((target, baseline));
        }
    }

    fn half_save_end(&self) -> Option<Instant> {
        self.emptied_at.map(|since| (since.max(self.last_event) + HALF_SAVE).min(since + LONGEST_HALF_SAVE))
    }

    /// Whether there is a change to report. If so, it becomes the baseline.
    fn look(&mut self, burst: Option<&Burst>) -> bool {
        let mut snapshots = self.take_snapshots(burst);
        let difference = self.compare(&mut snapshots);
        if difference == Difference::Emptied {
            self.emptied_at.get_or_insert_with(Instant::now);
            if self.half_save_end().is_some_and(|end| Instant::now() < end) {
                return false;
            }
        }
        self.emptied_at = None;
        for ((_, baseline), snapshot) in self.targets.iter_mut().zip(snapshots) {
            *baseline = Some(snapshot);
        }
        self.quiet_since_report |= difference != Difference::None;
        difference != Difference::None
    }

    fn take_snapshots(&mut self, burst: Option<&Burst>) -> Vec<Snapshot> {
        let found = self.find_and_watch(burst);
        self.fingerprints.start_look(burst);
        let take = |((target, _), files): (&(Target, _), _)| {
            Snapshot::take(
                target,
                files,
                |path| if self.inbox.is_stopped() { None } else { self.fingerprints.of(path) },
            )
        };
        self.targets.iter().zip(found).map(take).collect()
    }

    /// Surveys until the watches are the ones that the survey asks for, so that nothing changes unseen in between.
    fn find_and_watch(&mut self, burst: Option<&Burst>) -> Vec<Vec<Found>> {
        let mut watched = self.inbox.lock().coverage.clone();
        let mut renew = burst.is_some_and(|b| b.overflowed || b.paths.iter().any(|path| watched.has_watch_on(path)));
        let mut found = Vec::new();
        for _ in 0..MOST_SURVEYS {
            let (mut needed, is_stopped) = (Coverage::default(), || self.inbox.is_stopped());
            found = self.targets.iter().map(|(target, _)| survey(target, &mut needed, &is_stopped)).collect();
            if (needed == watched && !renew) || is_stopped() {
                return found;
            }
            self.inbox.lock().coverage = needed.clone();
            self.failure = self.changes.set(needed.folders(), renew).err().or(self.failure.take());
            if let Some(renames) = &mut self.renames {
                let _ = renames.set(needed.waypoints(), renew);
            }
            (watched, renew) = (needed, false);
        }
        self.inbox.note(Vec::new(), true);
        found
    }

    fn compare(&mut self, snapshots: &mut [Snapshot]) -> Difference {
        // Read after the snapshots, since a file is ignored just before it is written.
        let ignored = self.inbox.lock().ignored.clone();
        let real = |path: &Path| {
            canonical(path).ok().or_else(|| Some(canonical(path.parent()?).ok()?.join(path.file_name()?)))
        };
        let ignored: Vec<_> = ignored.iter().filter_map(|path| real(path)).collect();
        let mut difference = Difference::None;
        for ((target, baseline), snapshot) in self.targets.iter_mut().zip(snapshots) {
            let Some(baseline) = baseline else { continue };
            if matches!(target, Target::Tree(_)) {
                baseline.leave_out(&ignored);
                snapshot.leave_out(&ignored);
            }
            difference = difference.max(baseline.difference_to(snapshot));
        }
        difference
    }
}
