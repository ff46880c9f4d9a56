//! Every vector operation on every instruction set of this processor, against its definition on scalars.

use num_traits::{NumCast, ToPrimitive};
use sunder_simd::{Arch, Isa, Real, Simd, Vector, dispatch};

#[inline(always)]
fn lanes<V: Vector>(vector: V) -> Vec<i32> {
    vector.to_array()[..V::LANES].iter().map(|lane| lane.to_i32().unwrap()).collect()
}

#[inline(always)]
fn check<T: Real, S: Simd>(simd: S) {
    let n = T::Vector::<S>::LANES;
    // Small distinct integers, so that every result is exact.
    let value = |i: usize| (i * i % 1009 + 3 * i) as i32;
    let values: Vec<T> = (0..n * n.max(3)).map(|i| NumCast::from(value(i)).unwrap()).collect();
    let mut rows = Vec::new();
    for row in values.chunks(n) {
        rows.push(T::Vector::<S>::from_slice(simd, row));
    }
    let (a, b, c) = (rows[0], rows[1], rows[2]);
    let expect = |lane: &dyn Fn(usize) -> i32| (0..n).map(lane).collect::<Vec<_>>();
    let (product, addend) = (|i| value(i) * value(n + i), |i| value(2 * n + i));

    assert_eq!(lanes(T::Vector::<S>::splat(simd, values[1])), expect(&|_| value(1)));
    assert_eq!(lanes(a + b), expect(&|i| value(i) + value(n + i)));
    assert_eq!(lanes(a - b), expect(&|i| value(i) - value(n + i)));
    assert_eq!(lanes(a * b), expect(&product));
    assert_eq!(lanes(-a), expect(&|i| -value(i)));
    assert_eq!(lanes(a.mul_add(b, c)), expect(&|i| product(i) + addend(i)));
    assert_eq!(lanes(a.mul_sub(b, c)), expect(&|i| product(i) - addend(i)));
    assert_eq!(lanes(a.neg_mul_add(b, c)), expect(&|i| addend(i) - product(i)));
    assert_eq!(lanes(a.mul_add_sub(b, c)), expect(&|i| product(i) + [-1, 1][i % 2] * addend(i)));
    assert_eq!(lanes(a.swap_pairs()), expect(&|i| value(i ^ 1)));
    assert_eq!(lanes(a.dup_even()), expect(&|i| value(i & !1)));
    assert_eq!(lanes(a.dup_odd()), expect(&|i| value(i | 1)));
    assert_eq!(lanes(a.reverse()), expect(&|i| value(n - 1 - i)));
    assert_eq!(a.reduce_sum().to_i32(), Some((0..n).map(value).sum()));

    let (low, high) = a.interleave(b);
    assert_eq!(lanes(low), expect(&|i| value(i % 2 * n + i / 2)));
    assert_eq!(lanes(high), expect(&|i| value(i % 2 * n + (n + i) / 2)));
    let (even, odd) = a.deinterleave(b);
    assert_eq!((lanes(even), lanes(odd)), (expect(&|i| value(2 * i)), expect(&|i| value(2 * i + 1))));

    for count in 0..=n {
        let mut stored = vec![T::zero(); n];
        // SAFETY: both slices hold at least `count` values.
        let loaded = unsafe {
            b.store_partial(stored.as_mut_ptr(), count);
            T::Vector::<S>::load_partial(simd, values[n..].as_ptr(), count)
        };
        let expected = expect(&|i| if i < count { value(n + i) } else { 0 });
        assert_eq!(lanes(loaded), expected);
        assert_eq!(lanes(T::Vector::<S>::from_slice(simd, &stored)), expected);
    }

    Vector::transpose(&mut rows);
    for (row, &vector) in rows[..n].iter().enumerate() {
        assert_eq!(lanes(vector), expect(&|column| value(column * n + row)));
    }
}

#[test]
fn operations_match_their_definitions() {
    for isa in Isa::available() {
        dispatch!(Arch::at_most(isa), |simd| check::<f32, _>(simd));
        dispatch!(Arch::at_most(isa), |simd| check::<f64, _>(simd));
    }
}

#[test]
fn a_ceiling_gives_an_instruction_set_that_the_processor_has() {
    for &ceiling in Isa::ALL {
        let chosen = Arch::at_most(ceiling).isa();
        assert!(chosen.is_available() && chosen as usize <= ceiling as usize, "{ceiling} gave {chosen}");
    }
    assert_eq!(Isa::available().last(), Some(Isa::best()));
}

#[test]
fn names_parse_back() {
    for &isa in Isa::ALL {
        assert_eq!(isa.to_string().parse(), Ok(isa));
    }
    let error = "sse".parse::<Isa>().unwrap_err().to_string();
    assert_eq!(error, "\"sse\" is no instruction set; choose from portable, avx2, avx512, avx512ifma, neon");
}
