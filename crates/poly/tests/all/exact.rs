use sunder_harness::{Rng, contexts::each_context, polynomials as oracle};
use sunder_poly::{
    Context, ErrorKind,
    exact::{self, Wide},
    product_len,
};

/// Pairwise coprime, with a product above 2^192, so that their residues fix a `Wide`.
const MODULI: [u64; 4] = [u64::MAX, u64::MAX - 1, u64::MAX - 2, 101];

pub fn check_exact(a: &[i64], b: &[i64], cx: &Context) {
    let mut product = vec![exact::mul::<Wide>(&[-7], &[1]).unwrap()[0]; product_len(a.len(), b.len())];
    exact::mul_with(&mut product, a, b, cx).unwrap();
    for m in MODULI {
        let residue = |x: i128| x.rem_euclid(m.into()) as u64;
        let [a, b] = [a, b].map(|factor| factor.iter().map(|&x| residue(x.into())).collect::<Vec<_>>());
        let of_wide = |wide: &Wide| {
            let [low, middle, high] = wide.to_words();
            oracle::value(&[low, middle, residue((high as i64).into())], residue(1 << 64), m)
        };
        assert!(product.iter().map(of_wide).eq(oracle::product(&a, &b, m)), "{} by {}", a.len(), b.len());
    }
}

pub fn signed(rng: &mut Rng, len: usize) -> Vec<i64> {
    let shift = rng.below(64);
    (0..len).map(|_| rng.word() as i64 >> shift).collect()
}

#[test]
fn products_are_exact() {
    let mut rng = Rng::new(0);
    each_context(|cx| {
        for (a_len, b_len) in [(0, 3), (1, 1), (5, 40), (300, 200)] {
            check_exact(&signed(&mut rng, a_len), &signed(&mut rng, b_len), cx);
            check_exact(&vec![i64::MIN; a_len], &vec![rng.pick(&[i64::MIN, i64::MAX]); b_len], cx);
        }
    });
}

#[test]
fn a_result_is_never_rounded_or_wrapped() {
    each_context(|cx| {
        for len in [1, 500] {
            let padded = |top| [vec![0; len - 1], vec![top]].concat();
            let mut r = vec![7i64; 2 * len - 1];
            let error = exact::mul_with(&mut r, &padded(2), &padded(1 << 62), cx).unwrap_err();
            assert_eq!((error.kind(), error.position()), (ErrorKind::Overflow, Some(2 * len - 2)));
            assert!(r.iter().all(|&untouched| untouched == 7));
            for (a, b, product) in [(314_159_265, 314_159_265, 98_696_043_785_340_225), (-2, 1 << 62, i64::MIN)] {
                exact::mul_with(&mut r, &padded(a), &padded(b), cx).unwrap();
                assert_eq!(r.last(), Some(&product));
            }
        }
    });
    assert_eq!(exact::mul::<i128>(&[i64::MIN], &[i64::MIN, i64::MAX]).unwrap(), [1 << 126, (1 << 63) - (1 << 126)]);
    assert_eq!(exact::mul::<i128>(&[i64::MIN; 2], &[i64::MIN; 2]).unwrap_err().position(), Some(1));
}
