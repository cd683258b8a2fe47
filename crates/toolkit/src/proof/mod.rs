//! Questions about all records at once: what each rule can do, and what a change to the rules does.
//!
//! ```
//! use tercet_toolkit::{Context, Document, Settings, proof::Verdict};
//!
//! let rules = Document::new("total > 100 && total < 10", "a.constraint", &Settings::new())?.load()?;
//! let proofs = rules.prove(&Context::new(rules.dialect()))?;
//! assert_eq!(proofs[0].held, Verdict::Never);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod compare;
mod fault;
mod prove;
mod slice;

use serde::Serialize;
use serde_json::Value;
use tercet_prover::Answer;

pub use compare::{Change, Comparison, RuleChange};
pub use prove::{MessageProof, Proof};
pub(crate) use slice::roles;

/// Whether some record has a property. It serializes with an `answer` of `yes`, `never` or `unknown`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(tag = "answer", rename_all = "snake_case")]
pub enum Verdict {
    /// This one has.
    Yes(Witness),
    /// It is proved that none has.
    Never,
    /// There is neither a witness nor a proof.
    Unknown {
        /// What stood in the way.
        reason: String,
    },
}

/// A small record that the evaluator has run.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Witness {
    /// It has only fields that the rules read.
    pub record: Value,
    /// The whole context to run it with, if it needs a clock, a variable or a flag that the given one leaves open.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub context: Option<Value>,
    /// Why the rule fails on it, if that is what it shows.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cause: Option<String>,
    /// Whether it shows that only because the context lacks something, such as a variable. It is not serialized.
    #[serde(skip)]
    pub lacks_context: bool,
}

impl Verdict {
    /// The witness, if there is one.
    pub fn witness(&self) -> Option<&Witness> {
        if let Self::Yes(witness) = self { Some(witness) } else { None }
    }

    fn of(answer: Answer<Witness>) -> Self {
        match answer {
            Answer::Yes(witness) => Self::Yes(witness),
            Answer::Never => Self::Never,
            Answer::Unknown(reason) => Self::Unknown { reason },
        }
    }
}
