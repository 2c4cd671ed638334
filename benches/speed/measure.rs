//! Times a whole process and takes its peak memory.

use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Result, ensure};

/// GNU time, which reports a process's peak memory. Without it, only time is measured.
const TIME: &str = "/usr/bin/time";

#[derive(Clone, Copy)]
pub struct Measurement {
    pub seconds: f64,
    pub megabytes: f64,
}

pub fn measure(program: &Command) -> Result<Measurement> {
    let has_time = cfg!(target_os = "linux") && std::path::Path::new(TIME).exists();
    let mut command = Command::new(if has_time { TIME.as_ref() } else { program.get_program() });
    if has_time {
        command.args(["-f", "%M"]).arg(program.get_program());
    }
    let start = Instant::now();
    let output = command.args(program.get_args()).stdout(Stdio::null()).output()?;
    let (seconds, errors) = (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stderr));
    ensure!(output.status.success(), "{program:?} failed: {errors}");
    let kibibytes = errors.lines().last().and_then(|line| line.parse::<f64>().ok());
    Ok(Measurement { seconds, megabytes: kibibytes.map_or(f64::NAN, |size| size * 1024.0 / 1e6) })
}

/// The median of each of the two figures.
pub fn median(runs: &[Measurement]) -> Measurement {
    let middle = |figure: fn(&Measurement) -> f64| {
        let mut values: Vec<f64> = runs.iter().map(figure).collect();
        values.sort_by(f64::total_cmp);
        values.get(values.len() / 2).copied().unwrap_or(f64::NAN)
    };
    Measurement { seconds: middle(|run| run.seconds), megabytes: middle(|run| run.megabytes) }
}
