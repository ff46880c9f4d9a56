//! The big-integer algorithms above multiplication against the peers. Sizes count limbs.

pub(super) mod peer;
mod pi;

use peer::Peer;
use sunder_lab::{
    Problem,
    catalogue::bigint::{Division, Gcd, Parsing, Printing},
};

use crate::{
    heat::{Heat, Outcome},
    row::{Case, Row, Settings},
};

const SIZES: &[usize] = &[64, 100, 256, 450, 1024, 2200, 4096, 11_000, 32_768, 110_000, 262_144, 1_000_000];

pub fn rows() -> Vec<Row> {
    let row = |name, sizes, race: fn(usize, &Settings) -> Result<Outcome, String>| {
        Row::new(name, sizes, move |n| vec![Case::new(n, move |settings| race(n, settings))])
    };
    vec![
        row("divide", SIZES, divide),
        row("print", SIZES, print),
        row("parse", SIZES, parse),
        row("gcd", SIZES, gcd),
        row("pi digits", &[100_000, 1_000_000, 10_000_000], pi::race),
    ]
}

/// Runs the heat. On several threads it also notes the most that any number of them could gain.
fn run<P: Problem + 'static>(mut heat: Heat<P>, settings: &Settings) -> Result<Outcome, String> {
    let recorded = (settings.threads > 1).then(|| {
        heat.problem().solve(&settings.cx);
        settings.cx.work_and_span(|cx| heat.problem().solve(cx))
    });
    let mut outcome = heat.run(settings)?;
    outcome.notes.extend(recorded.map(|recorded| ("work_over_span", recorded.parallelism())));
    Ok(outcome)
}

/// 2n limbs by n.
fn divide(n: usize, settings: &Settings) -> Result<Outcome, String> {
    let mut heat = Heat::new(Division::new(n, n, None));
    for peer in Peer::all(settings.threads) {
        let (a, b) = (peer.number(&heat.problem().a), peer.number(&heat.problem().b));
        heat.peer_with(
            peer.name,
            (peer.zero(), peer.zero()),
            move |(q, r), _| q.div_rem(r, &a, &b),
            // SAFETY: the problem has room for its quotient and remainder.
            |(q, r), problem| unsafe {
                q.store(&mut problem.q);
                r.store(&mut problem.r);
            },
        );
    }
    run(heat, settings)
}

fn print(n: usize, settings: &Settings) -> Result<Outcome, String> {
    let mut heat = Heat::new(Printing::new(n));
    for peer in Peer::all(settings.threads) {
        let number = peer.number(&heat.problem().number);
        // SAFETY: the problem has 20 bytes for each limb, and three more.
        heat.peer(peer.name, move |problem| unsafe { number.print(&mut problem.text, 10) });
    }
    run(heat, settings)
}

fn parse(n: usize, settings: &Settings) -> Result<Outcome, String> {
    let mut heat = Heat::new(Parsing::new(n));
    for peer in Peer::all(settings.threads) {
        heat.peer_with(
            peer.name,
            peer.zero(),
            |number, problem| number.parse(&problem.text, 10),
            // SAFETY: the problem has a limb for each 19 digits.
            |number, problem| unsafe { number.store(&mut problem.number) },
        );
    }
    run(heat, settings)
}

fn gcd(n: usize, settings: &Settings) -> Result<Outcome, String> {
    let mut heat = Heat::new(Gcd::new(n, None));
    // FLINT's gcd is a call of GMP's, and would add minutes.
    for peer in Peer::all(settings.threads).into_iter().filter(|peer| peer.name != "FLINT") {
        let pairs: Vec<_> = heat.problem().pairs.iter().map(|[a, b]| (peer.number(a), peer.number(b))).collect();
        heat.peer_with(
            peer.name,
            peer.zero(),
            move |g, problem| {
                let (a, b) = &pairs[problem.advance()];
                g.gcd(a, b);
            },
            // SAFETY: a gcd is no longer than its operands.
            |g, problem| unsafe { g.store(&mut problem.g) },
        );
    }
    run(heat, settings)
}
