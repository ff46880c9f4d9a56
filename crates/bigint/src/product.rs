//! Products of many factors, by a balanced tree, and the factorial.
//!
//! The two halves of a tree are about equally long, so P(n) = 2 P(n/2) + M(n/2) = O(M(n) log n) for n limbs in all.
//! A factorial is the product of p^e over its primes. Taking the bits of all the exponents together, from the top, turns
//! most of the work into squares, and the time into Θ(M(n)).

use sunder_core::{Context, OrPanic, Result, cutoffs::bigint::TREE_THREADS, memory};

use crate::{
    arith::{bit_len, mul_1_assign, shl, trimmed},
    check_bits,
    mul::mul_with,
};

/// This many single limbs are multiplied one after another: a tree gains nothing at schoolbook sizes.
const LEAF_LIMBS: usize = 16;
/// The odd numbers that are sieved together, to fit the first-level cache.
const SEGMENT: usize = 1 << 15;

/// The product of `factors`, without leading zero limbs.
///
/// # Panics
/// Where [`product_with`] gives an error.
#[track_caller]
pub fn product(factors: &[&[u64]]) -> Vec<u64> {
    product_with(factors, Context::global()).or_panic()
}

/// The product of `factors`, without leading zero limbs, in O(M(n) log n) for n limbs in all. That of none is 1.
///
/// # Errors
/// If the result would be above the size limit, or memory runs out.
pub fn product_with(factors: &[&[u64]], cx: &Context) -> Result<Vec<u64>> {
    if factors.iter().any(|factor| trimmed(factor).is_empty()) {
        return Ok(Vec::new());
    }
    check_bits(1 + factors.iter().map(|factor| u128::from(bit_len(factor) - 1)).sum::<u128>())?;
    let mut words = Words::with_capacity(factors.len())?;
    let mut long = memory::vec_with_capacity(factors.len() + 1)?;
    for factor in factors {
        match trimmed(factor) {
            &[word] => words.push(word),
            limbs => long.push(limbs),
        }
    }
    let short = product_of_words(&words.0, cx)?;
    if long.is_empty() {
        return Ok(short);
    }
    if short != [1] {
        long.push(&short);
    }
    product_of_slices(&long, cx)
}

/// n!, without leading zero limbs.
///
/// ```
/// assert_eq!(sunder_bigint::limbs::factorial(21), [14197454024290336768, 2]);
/// ```
///
/// # Panics
/// Where [`factorial_with`] gives an error.
#[track_caller]
pub fn factorial(n: u64) -> Vec<u64> {
    factorial_with(n, Context::global()).or_panic()
}

/// n!, without leading zero limbs, in the time of a few products of its size.
///
/// # Errors
/// If the result would be above the size limit, or memory runs out.
pub fn factorial_with(n: u64, cx: &Context) -> Result<Vec<u64>> {
    if let Some(word) = (2..=n).try_fold(1u64, u64::checked_mul) {
        return Ok(vec![word]);
    }
    // n! is above (n / e)^n.
    let bits = n as f64 * (n as f64 / std::f64::consts::E).log2();
    check_bits(bits as u128)?;
    // Asked for first, so that a result that cannot fit in memory is refused at once.
    let mut result = memory::zeroed_vec(bits as usize / 64 + 3)?;

    let primes = odd_primes(n as usize, cx)?;
    let exponent = |prime| std::iter::successors(Some(n / prime), |&e| (e >= prime).then(|| e / prime)).sum::<u64>();
    let mut odd_part = vec![1];
    for bit in (0..=exponent(3).ilog2()).rev() {
        // The exponent of p is below n / (p - 1).
        let candidates = &primes[..primes.partition_point(|&prime| prime - 1 <= n >> bit)];
        let mut words = Words::with_capacity(candidates.len())?;
        candidates.iter().filter(|&&prime| exponent(prime) >> bit & 1 == 1).for_each(|&prime| words.push(prime));
        let (square, fresh) = cx.join_if(
            odd_part.len() >= cx.cutoff(&TREE_THREADS),
            || times(&odd_part, &odd_part, cx),
            || product_of_words(&words.0, cx),
        );
        odd_part = times(&square?, &fresh?, cx)?;
    }
    let twos = n - u64::from(n.count_ones());
    let (start, end) = ((twos / 64) as usize, (twos / 64) as usize + odd_part.len());
    result[end] = shl(&mut result[start..end], &odd_part, (twos % 64) as u32);
    result.truncate(trimmed(&result).len());
    Ok(result)
}

/// Small factors, packed into as few limbs as their order allows.
struct Words(Vec<u64>);

impl Words {
    fn with_capacity(capacity: usize) -> Result<Self> {
        memory::vec_with_capacity(capacity).map(Self)
    }

    fn push(&mut self, factor: u64) {
        match self.0.last_mut().and_then(|last| Some((last.checked_mul(factor)?, last))) {
            Some((packed, last)) => *last = packed,
            None => self.0.push(factor),
        }
    }
}

fn times(a: &[u64], b: &[u64], cx: &Context) -> Result<Vec<u64>> {
    let mut product = memory::zeroed_vec(a.len() + b.len())?;
    mul_with(&mut product, a, b, cx)?;
    product.truncate(trimmed(&product).len());
    Ok(product)
}

fn product_of_words(words: &[u64], cx: &Context) -> Result<Vec<u64>> {
    if words.len() <= LEAF_LIMBS {
        let mut product = memory::vec_with_capacity(words.len() + 1)?;
        product.push(1);
        for &word in words {
            let top = mul_1_assign(&mut product, word, 0, cx);
            product.extend((top != 0).then_some(top));
        }
        return Ok(product);
    }
    let (left, right) = words.split_at(words.len() / 2);
    let parallel = words.len() >= cx.cutoff(&TREE_THREADS);
    let (left, right) = cx.join_if(parallel, || product_of_words(left, cx), || product_of_words(right, cx));
    times(&left?, &right?, cx)
}

/// The product of at least one factor. The halves are balanced by their limbs, not by their number.
fn product_of_slices(factors: &[&[u64]], cx: &Context) -> Result<Vec<u64>> {
    match factors {
        [only] => return times(only, &[1], cx),
        [a, b] => return times(a, b, cx),
        _ => {}
    }
    let total: usize = factors.iter().map(|factor| factor.len()).sum();
    let ends = factors.iter().scan(0, |end, factor| {
        *end += factor.len();
        Some(*end)
    });
    let (left, right) = factors.split_at(ends.take_while(|&end| end <= total / 2).count().max(1));
    let parallel = total >= cx.cutoff(&TREE_THREADS);
    let (left, right) = cx.join_if(parallel, || product_of_slices(left, cx), || product_of_slices(right, cx));
    times(&left?, &right?, cx)
}

/// The odd primes up to `n`, by the sieve of Eratosthenes. Entry i of the sieve stands for 2i + 1.
fn odd_primes(n: usize, cx: &Context) -> Result<Vec<u64>> {
    if n < 3 {
        return Ok(Vec::new());
    }
    let small = odd_primes(n.isqrt(), cx)?;
    let mut composite = memory::zeroed_vec::<bool>(n.div_ceil(2))?;
    cx.for_each_chunk(&mut composite, SEGMENT, |i, segment| {
        let start = i * SEGMENT;
        for prime in small.iter().map(|&prime| prime as usize) {
            let square = prime * prime / 2;
            let first = square + start.saturating_sub(square).next_multiple_of(prime) - start;
            segment.iter_mut().skip(first).step_by(prime).for_each(|entry| *entry = true);
        }
    });
    let mut primes = memory::vec_with_capacity(composite.iter().filter(|&&composite| !composite).count())?;
    primes.extend((1..composite.len()).filter(|&i| !composite[i]).map(|i| 2 * i as u64 + 1));
    Ok(primes)
}
