//! One problem, solved in turn by sunder and by each peer.

use std::{cell::RefCell, rc::Rc, thread, time::Duration};

use sunder_core::scratch;
use sunder_lab::{
    Cost, Problem,
    timer::{self, Pace, Timings},
};

use crate::{
    library::{self, Library},
    row::Settings,
};

/// A peer this much slower than the fastest at first sight gets no further rounds.
const HOPELESS: f64 = 2.0;
/// Long enough for a peer's idle threads to stop spinning.
const PAUSE: Duration = Duration::from_millis(10);

type TimedCalls<P> = Box<dyn FnMut(&mut P, usize) -> Duration>;

struct Contender<P> {
    name: &'static str,
    run: TimedCalls<P>,
    /// Brings the answer from the contender's own representation into the problem.
    collect: Box<dyn FnMut(&mut P)>,
}

impl<P: Problem + 'static> Contender<P> {
    fn new(name: &'static str, mut solve: impl FnMut(&mut P) + 'static) -> Self {
        let run = Box::new(move |problem: &mut P, calls| timer::time_calls(problem, calls, &mut solve));
        Self { name, run, collect: Box::new(|_| ()) }
    }

    /// The seconds of one checked call.
    fn checked_call(&mut self, problem: &mut P) -> Result<f64, String> {
        problem.spoil();
        let took = (self.run)(problem, 1);
        (self.collect)(problem);
        problem.check().map_err(|fault| format!("{} is wrong: {fault}", self.name))?;
        Ok(took.as_secs_f64())
    }
}

/// The result of a heat. Times are seconds a call.
pub struct Outcome {
    pub ours: f64,
    pub peers: Vec<(&'static str, f64)>,
    /// The fastest peer's time over ours, if there is a peer.
    pub ratio: Option<f64>,
    /// Our time on one thread over that on the race's threads, if they are several.
    pub speed_up: Option<f64>,
    pub cost: Cost,
    pub scratch_bytes: usize,
    /// Further figures by name, such as an error or a share of the peak.
    pub notes: Vec<(&'static str, f64)>,
}

pub struct Heat<P> {
    problem: P,
    peers: Vec<Contender<P>>,
    c_form: Option<Contender<P>>,
}

impl<P: Problem + 'static> Heat<P> {
    pub fn new(problem: P) -> Self {
        Self { problem, peers: Vec::new(), c_form: None }
    }

    pub fn problem(&mut self) -> &mut P {
        &mut self.problem
    }

    /// Says how to solve the problem through libsunder.so, if the race goes through it.
    pub fn c_form<F: FnMut(&mut P) + 'static>(&mut self, bind: impl FnOnce(Library, &P) -> F) {
        self.c_form = library::ours().map(|library| Contender::new("libsunder", bind(library, &self.problem)));
    }

    /// Enters a peer that works on the problem's own buffers.
    pub fn peer(&mut self, name: &'static str, solve: impl FnMut(&mut P) + 'static) {
        self.peers.push(Contender::new(name, solve));
    }

    /// Enters a peer that keeps the data in a `state` of its own. `collect`, untimed, copies its answer to the problem.
    pub fn peer_with<S: 'static>(
        &mut self,
        name: &'static str,
        state: S,
        mut solve: impl FnMut(&mut S, &mut P) + 'static,
        mut collect: impl FnMut(&mut S, &mut P) + 'static,
    ) {
        let timed = Rc::new(RefCell::new(state));
        let collected = Rc::clone(&timed);
        self.peers.push(Contender {
            name,
            run: Box::new(move |problem, calls| {
                let state = &mut *timed.borrow_mut();
                timer::time_calls(problem, calls, |problem| solve(state, problem))
            }),
            collect: Box::new(move |problem| collect(&mut collected.borrow_mut(), problem)),
        });
    }

    pub fn run(self, settings: &Settings) -> Result<Outcome, String> {
        let Self { mut problem, mut peers, c_form } = self;
        peers.retain(|peer| settings.peers.is_empty() || settings.peers.iter().any(|name| name == peer.name));
        if c_form.is_none() && library::ours().is_some() {
            return Err("this row does not run through the C library".into());
        }
        let sunder = |threads| {
            let cx = settings.cx.clone().with_threads(threads);
            Contender::new("sunder", move |problem: &mut P| problem.solve(&cx))
        };
        let mut field = vec![c_form.unwrap_or_else(|| sunder(settings.threads))];
        scratch::take_peak_bytes();
        let our_first = field[0].checked_call(&mut problem)?;
        let scratch_bytes = scratch::take_peak_bytes();
        if settings.threads > 1 {
            field.push(sunder(1));
        }
        let first_peer = field.len();

        let pause = || {
            if settings.threads > 1 {
                thread::sleep(PAUSE);
            }
        };
        let mut times = Vec::new();
        for peer in &mut peers {
            pause();
            let look = if settings.calls.is_some() { Contender::checked_call } else { first_sight };
            times.push((peer.name, look(peer, &mut problem)?));
        }
        let fastest = times.iter().map(|&(_, seconds)| seconds).fold(f64::INFINITY, f64::min);
        let is_hopeful = |&i: &usize| settings.calls.is_some() || times[i].1 <= HOPELESS * fastest;
        let hopeful: Vec<_> = (0..times.len()).filter(is_hopeful).collect();
        field.extend(peers.into_iter().enumerate().filter(|(i, _)| hopeful.contains(i)).map(|(_, peer)| peer));

        let contenders = field.len();
        let mut run = |i: usize, calls| {
            pause();
            (field[i].run)(&mut problem, calls)
        };
        let timings = match settings.calls {
            None => timer::compare(contenders, settings.pace, run),
            Some(calls) => {
                // The checked calls are the first round.
                let mut samples = vec![vec![our_first]];
                samples.extend((1..first_peer).map(|i| vec![run(i, 1).as_secs_f64()]));
                samples.extend(times.iter().map(|&(_, seconds)| vec![seconds]));
                for i in (1..calls).flat_map(|round| (0..contenders).map(move |turn| (turn + round) % contenders)) {
                    samples[i].push(run(i, 1).as_secs_f64());
                }
                Timings::new(samples)
            }
        };
        for (place, &i) in hopeful.iter().enumerate() {
            times[i].1 = timings.seconds(first_peer + place);
        }
        Ok(Outcome {
            ours: timings.seconds(0),
            peers: times,
            ratio: (first_peer..field.len()).map(|peer| timings.ratio(peer, 0)).reduce(f64::min),
            speed_up: (settings.threads > 1).then(|| timings.ratio(1, 0)),
            cost: problem.cost(),
            scratch_bytes,
            notes: Vec::new(),
        })
    }
}

/// Checks a peer and takes its best time from a few warm calls.
fn first_sight<P: Problem + 'static>(peer: &mut Contender<P>, problem: &mut P) -> Result<f64, String> {
    let cold = peer.checked_call(problem)?;
    if cold > 0.05 {
        // The first call may have built tables or touched fresh pages.
        return Ok(cold.min((peer.run)(problem, 1).as_secs_f64()));
    }
    let pace = Pace::new(3, Duration::from_millis(1), Duration::ZERO);
    let timings = timer::compare(1, pace, |_, calls| (peer.run)(problem, calls));
    Ok(timings.samples(0).iter().copied().fold(f64::INFINITY, f64::min))
}
