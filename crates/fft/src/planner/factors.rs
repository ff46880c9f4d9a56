//! The number theory of planning.

/// The prime factors of `n`, rising, with repeats.
pub fn primes(mut n: usize) -> Vec<usize> {
    let (mut primes, mut trial) = (Vec::new(), 2);
    while trial * trial <= n {
        if n.is_multiple_of(trial) {
            primes.push(trial);
            n /= trial;
        } else {
            trial += 1 + trial % 2;
        }
    }
    primes.extend((n > 1).then_some(n));
    primes
}

/// The divisors of the number with these rising prime factors.
pub fn divisors(primes: &[usize]) -> Vec<usize> {
    let mut divisors = vec![1];
    for equal in primes.chunk_by(|a, b| a == b) {
        for i in 0..divisors.len() * equal.len() {
            divisors.push(divisors[i] * equal[0]);
        }
    }
    divisors
}

/// The least generator of the multiplicative group of a prime below 2^32.
pub fn generator(prime: u64) -> u64 {
    let power = |base: u64, exponent: u64| {
        let bits = (0..=exponent.ilog2()).rev();
        bits.fold(1, |power, bit| power * power % prime * if exponent >> bit & 1 == 1 { base } else { 1 } % prime)
    };
    let factors = primes(prime as usize - 1);
    let generates = |&g: &u64| factors.iter().all(|&factor| power(g, (prime - 1) / factor as u64) != 1);
    (1..prime).find(generates).expect("every prime has a generator")
}

/// For each odd number, its least multiple by a power of two that is at least `least`.
pub fn smooth_lengths(least: usize, odd_parts: &[usize]) -> impl Iterator<Item = usize> {
    odd_parts.iter().map(move |&odd| odd * least.div_ceil(odd).next_power_of_two())
}
