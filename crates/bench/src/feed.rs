//! Whole processes, from a file of listings to a file of reports.

use std::{
    fs::{self, File},
    io::{BufWriter, Write},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::Duration,
};

use anyhow::{Result, ensure};
use fastrand::Rng;

use crate::{
    timing::{Contender, compare},
    workload::{listings, long_rules},
};

pub(crate) const RECORDS: usize = 50_000;

const LONG_RULES: &str = "long-rules.json";

pub(crate) struct Files {
    rules: PathBuf,
    lines: PathBuf,
    array: PathBuf,
    report: PathBuf,
}

impl Files {
    pub(crate) fn write(folder: &Path, records: usize, rule_copies: usize) -> Result<Self> {
        let [rules, lines, array, report] =
            ["rules.json", "feed.jsonl", "feed.json", "report.jsonl"].map(|name| folder.join(name));
        fs::create_dir_all(folder)?;
        fs::write(&rules, listings::rule_file(rule_copies))?;
        fs::write(folder.join(LONG_RULES), listings::file_of(long_rules::rules()))?;
        let (mut as_lines, mut as_array) =
            (BufWriter::new(File::create(&lines)?), BufWriter::new(File::create(&array)?));
        let mut rng = Rng::with_seed(2);
        for number in 0..records {
            let listing = listings::listing(&mut rng, number);
            writeln!(as_lines, "{listing}")?;
            write!(as_array, "{}{listing}", if number == 0 { '[' } else { ',' })?;
        }
        as_array.write_all(b"]")?;
        // Writing back to disk must not compete with the measurement.
        as_lines.into_inner()?.sync_all()?;
        as_array.into_inner()?.sync_all()?;
        Ok(Self { rules, lines, array, report })
    }

    fn tercet(&self, program: &Path, records: &Path, jobs: &str) -> Command {
        let mut command = Command::new(program);
        command.arg("run").args([&self.rules, records]).args(["--format", "json", "--jobs", jobs]);
        command
    }

    fn spawn(&self, command: &mut Command) -> Result<std::process::Child> {
        // A new file, since emptying the old one would be timed too.
        drop(fs::remove_file(&self.report));
        Ok(command.stdout(File::create(&self.report)?).stderr(Stdio::null()).spawn()?)
    }

    fn report_of(&self, command: &mut Command) -> Result<Vec<u8>> {
        ensure!(matches!(self.spawn(command)?.wait()?.code(), Some(0 | 1)), "{command:?} failed");
        Ok(fs::read(&self.report)?)
    }

    fn contender<'c>(&'c self, name: &'c str, mut command: Command) -> Contender<'c> {
        (name, Box::new(move || drop(self.spawn(&mut command).map(|mut child| child.wait()))))
    }

    /// The most memory that the process held, in MB. Only Linux tells.
    fn peak_memory(&self, mut command: Command) -> Result<f64> {
        let (mut child, mut peak) = (self.spawn(&mut command)?, f64::NAN);
        while child.try_wait()?.is_none() {
            let status = fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap_or_default();
            let kilobytes = status.lines().find_map(|line| {
                line.strip_prefix("VmHWM:")?.trim().strip_suffix(" kB")?.parse::<f64>().ok()
            });
            peak = kilobytes.map_or(peak, |kilobytes| kilobytes / 1000.0);
            std::thread::sleep(Duration::from_millis(1));
        }
        Ok(peak)
    }
}

pub(crate) fn speed(tercet: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let files = Files::write(folder.path(), RECORDS, 1)?;
    against_the_peer(tercet, &files, "40 rules")?;
    against_the_peer(tercet, &Files { rules: folder.path().join(LONG_RULES), ..files }, "200 long rules")
}

fn against_the_peer(tercet: &Path, files: &Files, rules: &str) -> Result<()> {
    let mut peer = Command::new(std::env::current_exe()?);
    peer.arg("peer-job").args([&files.rules, &files.lines]);
    let mut commands = [
        ("tercet run --jobs 1", files.tercet(tercet, &files.lines, "1")),
        ("rets_expression and serde_json", peer),
        ("tercet run --jobs 2", files.tercet(tercet, &files.lines, "2")),
        ("tercet run --jobs 1, one array", files.tercet(tercet, &files.array, "1")),
    ];
    let reports: Vec<Vec<u8>> =
        commands.iter_mut().map(|(_, command)| files.report_of(command)).collect::<Result<_>>()?;
    ensure!(
        reports.iter().all(|report| !report.is_empty() && Some(report) == reports.first()),
        "the reports differ"
    );

    let bytes = fs::metadata(&files.lines)?.len() / RECORDS as u64;
    let contenders = commands.into_iter().map(|(name, command)| files.contender(name, command)).collect();
    compare(
        &format!("The feed, a listing ({RECORDS} listings of {bytes} bytes, {rules})"),
        RECORDS,
        9,
        contenders,
    );
    Ok(())
}

pub(crate) fn scaling(tercet: &Path) -> Result<()> {
    let folder = tempfile::tempdir()?;
    let sizes = [
        ("20,000 listings, 40 rules", 20_000, 1),
        ("200,000 listings, 40 rules", 200_000, 1),
        ("20,000 listings, 400 rules", 20_000, 10),
        ("20,000 listings, 4,000 rules", 20_000, 100),
    ];
    let write = |&(name, records, copies): &(&'static str, usize, usize)| {
        Ok((name, Files::write(&folder.path().join(name), records, copies)?))
    };
    let feeds: Vec<(&str, Files)> = sizes.iter().map(write).collect::<Result<_>>()?;
    let contenders = feeds
        .iter()
        .map(|(name, files)| files.contender(name, files.tercet(tercet, &files.lines, "1")))
        .collect();
    compare("Scaling, the whole run on one thread over 20,000", 20_000, 5, contenders);

    println!("\nPeak memory on two threads, as JSON Lines and as one array");
    for (name, files) in &feeds {
        let [lines, array] =
            [&files.lines, &files.array].map(|records| files.peak_memory(files.tercet(tercet, records, "2")));
        println!("  {name:<44} {:>7.1} MB {:>7.1} MB", lines?, array?);
    }
    Ok(())
}
