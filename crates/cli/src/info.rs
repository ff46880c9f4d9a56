//! `sunder info`.

use std::io::{self, Write};

use clap::Args;
use sunder_core::{
    Context, Isa,
    cutoffs::{self, Origin},
};
use sunder_lab::machine::Machine;

use crate::{
    Result, output,
    settings::{Settings, Threads},
};

#[derive(Args)]
pub struct Info {
    /// Say what each cutoff decides
    #[arg(long)]
    describe: bool,
    #[command(flatten)]
    threads: Threads,
}

impl Info {
    pub fn execute(self, cx: Context, settings: &Settings) -> Result<()> {
        let cx = self.threads.apply(cx);
        let available = Vec::from_iter(Isa::available().map(Isa::name)).join(", ");
        let profile = settings.profile_path().map_or("none".into(), |path| path.display().to_string());
        output::write(None, |out| {
            writeln!(out, "sunder {}", env!("CARGO_PKG_VERSION"))?;
            writeln!(out, "Processor:       {}", Machine::this())?;
            writeln!(out, "Instruction set: {} (available: {available})", cx.isa())?;
            writeln!(out, "Threads:         {}", cx.threads())?;
            writeln!(out, "Kernels:         {}", sunder_lab::kernels().join(", "))?;
            writeln!(out, "Profile:         {profile}\n")?;
            self.list_cutoffs(out, &cx)
        })
    }

    fn list_cutoffs(&self, out: &mut dyn Write, cx: &Context) -> io::Result<()> {
        let width = cutoffs::all().map(|cutoff| cutoff.name().len()).max().unwrap_or(0);
        writeln!(out, "  {:<width$}  {:>13}  {:<7}  range", "cutoff", "value", "origin")?;
        for cutoff in cutoffs::all() {
            let origin = match cx.origin(cutoff) {
                Origin::Default => "default",
                Origin::Profile => "profile",
                _ => "--set",
            };
            let (name, value, (least, most)) = (cutoff.name(), cx.cutoff(cutoff), cutoff.range().into_inner());
            writeln!(out, "  {name:<width$}  {value:>13}  {origin:<7}  {least} to {most} {}", cutoff.unit())?;
            if self.describe {
                writeln!(out, "      {}", cutoff.description())?;
            }
        }
        Ok(())
    }
}
