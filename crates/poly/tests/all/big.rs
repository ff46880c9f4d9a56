use sunder_bigint::Natural;
use sunder_harness::{Rng, contexts::each_context, limbs, polynomials as oracle};
use sunder_poly::{
    Context, ErrorKind,
    big::{self, Integer},
    exact, product_len,
};

fn check(a: &[Integer], b: &[Integer], cx: &Context) {
    let mut product = vec![Integer::from(7); product_len(a.len(), b.len())];
    big::mul_with(&mut product, a, b, cx).unwrap();
    for m in [u64::MAX - 58, 1_000_000_007] {
        let residues = |coefficients: &[Integer]| -> Vec<u64> {
            coefficients.iter().map(|c| oracle::residue(c.is_negative(), c.magnitude().limbs(), m)).collect()
        };
        assert_eq!(residues(&product), oracle::product(&residues(a), &residues(b), m));
    }
}

/// Coefficients of either sign and up to `most` limbs, with runs of zeros.
fn any(rng: &mut Rng, len: usize, most: usize) -> Vec<Integer> {
    let density = rng.pick(&[1, 2, 10]);
    let mut coefficient = |_| {
        let len = if rng.below(density) == 0 { rng.within(0..=most) } else { 0 };
        Integer::signed(rng.below(2) == 0, Natural::from_limbs(limbs::any(rng, len)))
    };
    (0..len).map(&mut coefficient).collect()
}

#[test]
fn products_are_exact() {
    let mut rng = Rng::new(0);
    each_context(|cx| {
        for (a_len, b_len, most) in [(0, 2, 3), (1, 1, 9), (3, 50, 4), (9, 8, 1), (100, 70, 3), (12, 20, 30)] {
            let (a, b) = (any(&mut rng, a_len, most), any(&mut rng, b_len, most));
            check(&a, &b, cx);
            check(&b, &b, cx);
            check(&vec![Integer::default(); a_len], &b, cx);
        }
    });
}

#[test]
fn the_largest_sums_fit_their_digits() {
    each_context(|cx| {
        // With 8 terms, 94 bits fill three limbs to the last bit.
        for bits in [62, 63, 64, 93, 94, 95, 96] {
            let largest = Integer::from(2).pow(bits) - Integer::from(1);
            let [plus, minus] = [largest.clone(), -largest].map(|coefficient| vec![coefficient; 8]);
            check(&plus, &minus, cx);
            check(&minus, &minus, cx);
            let ending_in_one = [&minus[1..], &[Integer::from(1)]].concat();
            check(&plus, &ending_in_one, cx);
        }
    });
}

#[test]
fn a_product_of_words_can_come_as_big_integers() {
    let product = exact::mul::<Integer>(&[i64::MIN; 3], &[i64::MIN, i64::MIN, 1]).unwrap();
    assert_eq!([&product[1], &product[4]], [&Integer::from(2).pow(127), &Integer::from(i64::MIN)]);
}

#[test]
fn an_absurd_product_is_an_error_at_once() {
    let mut a = vec![Integer::default(); 1 << 14];
    a[0] = Integer::from(2).pow(1 << 24);
    let mut r = vec![Integer::default(); 2 * a.len() - 1];
    assert_eq!(big::mul_with(&mut r, &a, &a, &Context::new()).unwrap_err().kind(), ErrorKind::TooLarge);
}
