//! `diff`, on two rule files.

mod feed;
mod rules;

use tercet_toolkit::{Namespace, text::printable};

use super::load::load_rules;
use crate::{
    args::DiffArgs,
    codes::Code,
    output::{Outcome, Status, complain_of, note, shown},
};

pub(crate) fn diff(args: &DiffArgs) -> Outcome {
    let (old, new) = (load_rules(&args.old, &args.loading, &[])?, load_rules(&args.new, &args.loading, &[])?);
    let dialects = [&old, &new].map(|loaded| loaded.rules.dialect());
    if dialects[0] != dialects[1] {
        let message = format!(
            "{} holds `{}` rules, and {} `{}` ones",
            shown(&args.old),
            dialects[0],
            shown(&args.new),
            dialects[1]
        );
        return Err(complain_of(None, "", &[Namespace::FILE.error(Code::MixedDialects, message)]));
    }
    let status = if args.records.is_empty() {
        rules::compare(&old, &new, args.format)?
    } else {
        feed::compare([&old, &new], args)?
    };
    for loaded in [&old, &new] {
        loaded
            .left_out([].into_iter())
            .iter()
            .for_each(|line| note(printable(&format!("{}: {line}", shown(&loaded.file.path)))));
    }
    Ok(status.max(Status::of(false, args.deny_warnings && old.warnings + new.warnings > 0)))
}
