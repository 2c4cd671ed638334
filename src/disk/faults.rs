//! For tests: records the operations below a folder, and makes a chosen one fail.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use super::Action;

/// The `occurrence`th time, from zero, that an action is done on a path within the folder.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Operation {
    pub path: PathBuf,
    pub action: Action,
    pub occurrence: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fault {
    /// It fails this one time.
    Once(ErrorKind),
    /// It is done, but the answer is an error.
    AnswerLost,
    /// That action on that path fails from then on.
    ForGood(ErrorKind),
    /// From then on every operation answers "not found".
    ConnectionLost,
}

struct FaultPlan {
    folder: PathBuf,
    fault: Option<(Operation, Fault)>,
    has_struck: bool,
    seen: Vec<Operation>,
}

/// By folder, so that tests can run side by side.
static PLANS: Mutex<Vec<FaultPlan>> = Mutex::new(Vec::new());

/// Runs `work` with the fault in place. Also returns every operation that it tried.
pub(crate) fn with<T>(
    folder: &Path,
    fault: Option<(Operation, Fault)>,
    work: impl FnOnce() -> T,
) -> (T, Vec<Operation>) {
    PLANS.lock().unwrap().push(FaultPlan {
        folder: folder.to_owned(),
        fault,
        has_struck: false,
        seen: Vec::new(),
    });
    let result = work();
    let plan = PLANS.lock().unwrap().extract_if(.., |plan| plan.folder == folder).next().unwrap();
    (result, plan.seen)
}

pub(super) fn intercept<T>(
    action: Action,
    path: &Path,
    operation: impl FnOnce() -> io::Result<T>,
) -> io::Result<T> {
    match fault_for(action, path) {
        None => operation(),
        Some(Fault::Once(kind) | Fault::ForGood(kind)) => Err(kind.into()),
        Some(Fault::AnswerLost) => operation().and(Err(ErrorKind::TimedOut.into())),
        Some(Fault::ConnectionLost) => Err(ErrorKind::NotFound.into()),
    }
}

fn fault_for(action: Action, path: &Path) -> Option<Fault> {
    let mut plans = PLANS.lock().unwrap();
    let plan = plans.iter_mut().find(|plan| path.starts_with(&plan.folder))?;
    let path = path.strip_prefix(&plan.folder).ok()?.to_owned();
    let occurrence = plan.seen.iter().filter(|seen| seen.action == action && seen.path == path).count();
    let operation = Operation { path, action, occurrence };
    plan.seen.push(operation.clone());

    let (target, fault) = plan.fault.as_ref()?;
    plan.has_struck |= operation == *target;
    let strikes = match fault {
        Fault::Once(_) | Fault::AnswerLost => operation == *target,
        Fault::ForGood(_) => plan.has_struck && action == target.action && operation.path == target.path,
        Fault::ConnectionLost => plan.has_struck,
    };
    strikes.then_some(*fault)
}
