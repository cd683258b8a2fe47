//! `TERCET_PROOF_RULES=1000000 cargo test --release -p tercet-fuzz proofs -- --nocapture` makes this a long search.

use tercet_fuzz::{Answers, proofs_hold};

fn setting(name: &str) -> Option<usize> {
    std::env::var(name).ok().map(|number| number.parse().unwrap())
}

#[test]
fn proofs_agree_with_brute_force() {
    let mut answers = Answers::default();
    for seed in setting("TERCET_PROOF_SEED").unwrap_or(0).. {
        let mut bytes = [0; 400];
        fastrand::Rng::with_seed(seed as u64).fill(&mut bytes);
        proofs_hold(&bytes, &mut answers);
        if answers.rules >= setting("TERCET_PROOF_RULES").unwrap_or(300) {
            break;
        }
    }
    println!("{answers:#?}");
    assert!(answers.never > answers.rules / 2 && answers.unknown < answers.rules / 4);
    assert!(answers.plain_unknown.len() <= answers.rules / 1000);
}
