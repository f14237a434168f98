//! The calls on the caller's arrays, in every width, against arithmetic that is written from the definitions.

use std::mem::MaybeUninit;
use std::sync::atomic::{AtomicUsize, Ordering};

use polykern::{Buffer, Context, Divisor, DivisorOptions, Element, Error, SmallField, Status};

type Outcome = Result<(), Error>;
type Coefficients = Vec<u64>;

trait Integer: Element + Default + PartialEq + std::fmt::Debug {}
impl<E: Element + Default + PartialEq + std::fmt::Debug> Integer for E {}

/// A field by its definition, with a source of random numbers.
#[derive(Clone, Copy, Debug)]
struct Naive {
    p: u64,
    /// For GF(2^degree), its modulus. Otherwise 0.
    modulus: u128,
    state: u64,
}

impl Naive {
    fn prime(p: u64) -> Self {
        Self { p, modulus: 0, state: p }
    }

    fn binary(modulus: u128) -> Self {
        Self { p: 2, modulus, state: modulus as u64 }
    }

    fn size(&self) -> u128 {
        if self.modulus == 0 { self.p.into() } else { 1 << self.modulus.ilog2() }
    }

    fn below(&mut self, bound: u128) -> u64 {
        let mut half = || {
            self.state = self.state.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
            self.state >> 32
        };
        (u128::from(half() << 32 | half()) % bound) as u64
    }

    /// Often 0, 1 or the largest.
    fn element(&mut self) -> u64 {
        let edges = [0, 1, (self.size() - 1) as u64];
        edges.get(self.below(10) as usize).copied().unwrap_or_else(|| self.below(self.size()))
    }

    fn elements(&mut self, len: usize) -> Coefficients {
        (0..len).map(|_| self.element()).collect()
    }

    /// Of a length below this.
    fn poly(&mut self, most: u128) -> Coefficients {
        let len = self.below(most) as usize;
        self.elements(len)
    }

    fn distinct(&mut self, most: usize) -> Coefficients {
        let mut points: Vec<_> = (0..most).map(|_| self.below(self.size())).collect();
        points.sort();
        points.dedup();
        points
    }

    fn add(&self, a: u64, b: u64) -> u64 {
        if self.p == 2 { a ^ b } else { (a + b) % self.p }
    }

    fn neg(&self, a: u64) -> u64 {
        if self.p == 2 { a } else { (self.p - a) % self.p }
    }

    fn mul(&self, a: u64, b: u64) -> u64 {
        if self.modulus == 0 {
            return a * b % self.p;
        }
        let step = |sum: u128, bit: u32| {
            let twice = sum << 1;
            twice.min(twice ^ self.modulus) ^ (u128::from(a) * u128::from(b >> bit & 1))
        };
        (0..self.modulus.ilog2()).rev().fold(0, step) as u64
    }

    fn pow(&self, a: u64, exponent: u128) -> u64 {
        if exponent == 0 {
            return 1;
        }
        self.mul(self.pow(self.mul(a, a), exponent / 2), if exponent % 2 == 1 { a } else { 1 })
    }

    fn invert(&self, a: u64) -> u64 {
        self.pow(a, self.size() - 2)
    }

    fn sum(&self, a: &[u64], b: &[u64]) -> Coefficients {
        let at = |a: &[u64], i: usize| a.get(i).copied().unwrap_or(0);
        trimmed((0..a.len().max(b.len())).map(|i| self.add(at(a, i), at(b, i))).collect())
    }

    fn product(&self, a: &[u64], b: &[u64]) -> Coefficients {
        let mut out = vec![0; a.len() + b.len()];
        for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
            out[i + j] = self.add(out[i + j], self.mul(a[i], b[j]));
        }
        trimmed(out)
    }

    /// For a trimmed b.
    fn div_rem(&self, a: &[u64], b: &[u64]) -> [Coefficients; 2] {
        let (mut q, mut r, inverse) = (vec![0; a.len()], a.to_vec(), self.invert(b[b.len() - 1]));
        for shift in (0..(a.len() + 1).saturating_sub(b.len())).rev() {
            q[shift] = self.mul(r[shift + b.len() - 1], inverse);
            (0..b.len()).for_each(|i| r[shift + i] = self.add(r[shift + i], self.neg(self.mul(q[shift], b[i]))));
        }
        [trimmed(q), trimmed(r)]
    }

    fn monic(&self, a: &[u64]) -> Coefficients {
        a.last().map_or(vec![], |&top| self.product(a, &[self.invert(top)]))
    }

    fn gcd(&self, a: &[u64], b: &[u64]) -> Coefficients {
        if b.is_empty() { self.monic(a) } else { self.gcd(b, &self.div_rem(a, b)[1]) }
    }

    fn value(&self, f: &[u64], x: u64) -> u64 {
        f.iter().rfold(0, |sum, &c| self.add(self.mul(sum, x), c))
    }

    fn with_roots(&self, roots: &[u64]) -> Coefficients {
        roots.iter().fold(vec![1], |f, &root| self.product(&f, &[self.neg(root), 1]))
    }

    fn pow_mod(&self, a: &[u64], exponent: u128, f: &[u64]) -> Coefficients {
        let half = if exponent > 1 { self.pow_mod(a, exponent / 2, f) } else { vec![1] };
        let power = self.product(&self.product(&half, &half), if exponent % 2 == 1 { a } else { &[1] });
        self.div_rem(&power, f)[1].clone()
    }

    /// No x^(q^d) - x shares a factor with it, for d up to half its degree.
    fn is_irreducible(&self, f: &[u64]) -> bool {
        let mut power = vec![0, 1];
        (0..(f.len() - 1) / 2).all(|_| {
            power = self.pow_mod(&power, self.size(), f);
            self.gcd(f, &self.sum(&power, &[0, self.neg(1)])).len() == 1
        })
    }

    fn irreducible(&mut self, degree: usize) -> Coefficients {
        loop {
            let f: Vec<_> = (0..degree).map(|_| self.below(self.size())).chain([1]).collect();
            if self.is_irreducible(&f) {
                return f;
            }
        }
    }
}

fn trimmed(mut a: Coefficients) -> Coefficients {
    a.truncate(a.iter().rposition(|&c| c != 0).map_or(0, |last| last + 1));
    a
}

fn padded(a: &[u64], len: usize) -> Coefficients {
    a.iter().copied().chain(std::iter::repeat(0)).take(len).collect()
}

fn one<E: Integer>(a: u64) -> E {
    E::try_from(a).ok().unwrap()
}

fn narrow<E: Integer>(a: &[u64]) -> Vec<E> {
    a.iter().map(|&a| one(a)).collect()
}

fn wide<E: Integer>(a: &[E]) -> Coefficients {
    a.iter().map(|&a| a.into()).collect()
}

/// An output, which is not zero, so that missing padding shows.
fn room<E: Integer>(len: usize) -> Vec<E> {
    vec![one(1); len]
}

fn status<T>(result: Result<T, Error>) -> Option<Status> {
    result.err().map(|error| error.status())
}

/// A test that runs `$check` on each kernel, at the edges of its degrees or primes, with sparse and dense moduli.
macro_rules! on_every_field {
    ($name:ident, $check:ident) => {
        #[test]
        fn $name() -> Outcome {
            let mut buffer = vec![MaybeUninit::uninit(); 300 << 10];
            let context = Context::with_buffer(&mut buffer);
            on_every_field!(@binary context $check u8 binary 3, 7, 0xb, 0x11b, 0x1f5);
            on_every_field!(@binary context $check u8 binary_with_logs 2, 3, 7, 0x1f, 0x11b, 0x11d);
            on_every_field!(@binary context $check u16 binary 0x13, 0x211, 0x1100b);
            on_every_field!(@binary context $check u16 binary_with_logs 3, 0x11b, 0x203, 0x201b, 0x1002b);
            on_every_field!(@binary context $check u32 binary 0x2_0009, 0x1_0000_008d, 0x1_04c1_1db7);
            on_every_field!(@binary context $check u64 binary 0x25, 0x2_0000_2001, 1 << 63 | 3, 1 << 64 | 0x1b);
            for p in [2, 3, 251, 257, 7681, 65521] {
                $check(&context, &SmallField::<u16>::prime(&context, p)?, Naive::prime(p.into()))?;
            }
            for p in [2, 5, 65537, (1 << 31) - 1, 0xffff_fffb] {
                $check(&context, &SmallField::<u32>::prime(&context, p)?, Naive::prime(p.into()))?;
            }
            assert_eq!(context.bytes_in_use(), 0);
            Ok(())
        }
    };
    (@binary $context:ident $check:ident $element:ident $make:ident $($modulus:expr),*) => {
        for modulus in [$($modulus),*] {
            let field = SmallField::<$element>::$make(&$context, u128::ilog2(modulus), modulus as u64)?;
            $check(&$context, &field, Naive::binary(modulus))?;
        }
    };
}

on_every_field!(elements_follow_the_definition, elements);
on_every_field!(products_quotients_and_values_follow_the_definition, polynomials);
on_every_field!(euclid_stops_at_the_first_short_remainder, euclid);
on_every_field!(berlekamp_massey_finds_the_shortest_recurrence, recurrences);
on_every_field!(planted_roots_are_found, roots);
on_every_field!(planted_factors_are_found, factors);
on_every_field!(a_prepared_divisor_divides, divisors);
on_every_field!(bad_sizes_and_elements_are_statuses, refusals);
on_every_field!(running_out_of_memory_and_cancelling_leak_nothing, interruptions);

fn elements<E: Integer>(_: &Context, field: &SmallField<E>, mut naive: Naive) -> Outcome {
    for round in 0..60 {
        let (a, b, exponent) = (naive.element(), naive.element(), naive.below(1 << 63) >> round);
        let (x, y) = (one(a), one(b));
        assert_eq!(field.add_elements(x, y)?.into(), naive.add(a, b));
        assert_eq!(field.sub_elements(x, y)?.into(), naive.add(a, naive.neg(b)));
        assert_eq!(field.mul_elements(x, y)?.into(), naive.mul(a, b), "{naive:?}");
        assert_eq!(field.pow_element(x, exponent as i64)?.into(), naive.pow(a, exponent.into()));
        if b == 0 {
            continue;
        }
        assert_eq!(naive.mul(field.div_elements(x, y)?.into(), b), a, "{naive:?}");
        assert_eq!(naive.mul(field.pow_element(y, i64::MIN)?.into(), naive.pow(b, 1 << 63)), 1);

        let mut powers = room(40);
        field.powers(&mut powers, one(1), y)?;
        assert!((0..40).all(|i| powers[i].into() == naive.pow(b, i as u128)));
        for (target, limit) in [(x, 40), (powers[round % 40], 40), (powers[20], 20)] {
            let (mut log, least) = ([0], powers[..limit].iter().position(|&power| power == target));
            let found = field.logs(&mut log, &[target], y, limit).map(|()| log[0]).map_err(|error| error.status());
            assert_eq!(found, least.ok_or(Status::Limit), "{naive:?}");
        }

        let (u, v) = (naive.elements(round % 7), naive.elements(round % 7));
        let each = |with: &dyn Fn(u64, u64) -> u64| Vec::from_iter(u.iter().zip(&v).map(|(&u, &v)| with(u, v)));
        let mut outs = [narrow::<E>(&u), narrow(&u), narrow(&u)];
        field.add_scaled(&mut outs[0], &narrow(&v), x)?;
        field.mul_each(&mut outs[1], &narrow(&v))?;
        assert_eq!(wide(&outs[0]), each(&|u, v| naive.add(u, naive.mul(a, v))));
        assert_eq!(wide(&outs[1]), each(&|u, v| naive.mul(u, v)));
        match status(field.div_each(&mut outs[2], &narrow(&v))) {
            None => assert_eq!(wide(&outs[2]), each(&|u, v| naive.mul(u, naive.invert(v)))),
            failure => assert!(failure == Some(Status::DivisionByZero) && v.contains(&0) && wide(&outs[2]) == u),
        }
    }
    Ok(())
}

fn polynomials<E: Integer>(_: &Context, field: &SmallField<E>, mut naive: Naive) -> Outcome {
    for round in 0..40 {
        let (mut a, mut b) = (naive.poly(if round == 1 { 600 } else { 40 }), naive.poly(20));
        if round == 0 {
            // The largest sums of products.
            (a, b) = (vec![(naive.size() - 1) as u64; 300], vec![(naive.size() - 1) as u64; 20]);
        }
        let (x, y) = (narrow::<E>(&a), narrow::<E>(&b));
        for len in [a.len() + b.len() + 1, a.len() / 2] {
            let mut out = room(len);
            field.mul(&mut out, &x, &y)?;
            assert_eq!(wide(&out), padded(&naive.product(&a, &b), len), "{naive:?}");
        }
        if b.iter().any(|&c| c != 0) {
            let ([q, r], mut outs) = (naive.div_rem(&a, &trimmed(b.clone())), [room(a.len()), room(b.len())]);
            let [quotient, remainder] = &mut outs;
            assert_eq!(field.div_rem(quotient, remainder, &x, &y)?, [q.len(), r.len()]);
            assert_eq!([wide(quotient), wide(remainder)], [padded(&q, a.len()), padded(&r, b.len())], "{naive:?}");
        }
        let slope = trimmed((1..a.len()).map(|i| naive.mul(a[i], i as u64 % naive.p)).collect());
        let mut out = room(slope.len() + round % 2);
        assert_eq!(field.derivative(&mut out, &x)?, slope.len());
        assert_eq!(wide(&out), padded(&slope, out.len()));

        let (mut out, first, ratio) = (room(a.len()), naive.element(), naive.element());
        field.evaluate(&mut out, &y, &x)?;
        assert!(out.iter().zip(&a).all(|(&value, &point)| value.into() == naive.value(&b, point)));
        field.evaluate_powers(&mut out, &y, one(first), one(ratio))?;
        assert!((0..a.len()).all(|i| out[i].into() == naive.value(&b, naive.mul(first, naive.pow(ratio, i as u128)))));

        let mut out = room(b.len() + 2);
        field.with_roots(&mut out, &y)?;
        assert_eq!(wide(&out), padded(&naive.with_roots(&b), b.len() + 2));

        let points = naive.distinct(round / 2);
        let f = trimmed(naive.elements(points.len()));
        let (values, mut out) = (Vec::from_iter(points.iter().map(|&x| naive.value(&f, x))), room(20));
        assert_eq!(field.interpolate(&mut out, &narrow(&points), &narrow(&values))?, f.len());
        assert_eq!(wide(&out), padded(&f, 20));
    }
    Ok(())
}

fn euclid<E: Integer>(_: &Context, field: &SmallField<E>, mut naive: Naive) -> Outcome {
    for round in 0..40 {
        let [common, a, b] = [5, 12, 12].map(|most| naive.poly(most));
        let (a, b) = (naive.product(&a, &common), naive.product(&b, &common));
        let (x, y, gcd) = (narrow::<E>(&padded(&a, 15)), narrow::<E>(&b), naive.gcd(&a, &b));
        let mut out = room(15);
        assert_eq!((field.gcd(&mut out, &x, &y)?, wide(&out)), (gcd.len(), padded(&gcd, 15)));

        let slope = trimmed((1..a.len()).map(|i| naive.mul(a[i], i as u64 % naive.p)).collect());
        assert_eq!(field.is_squarefree(&x)?, naive.gcd(&a, &slope).len() == 1);

        let (below, mut outs) = (round % 8, [room(15), room(15), room(15)]);
        let lens = field.extended_gcd(outs.each_mut().map(|out| &mut out[..]), &x, &y, below)?;
        let [r, s, t] = outs.map(|out| trimmed(wide(&out)));
        assert_eq!(lens, [r.len(), s.len(), t.len()]);
        assert_eq!(naive.sum(&naive.product(&s, &a), &naive.product(&t, &b)), r, "{naive:?}");
        let (mut before, mut remainder) = (a.clone(), b.clone());
        while remainder.len() > below {
            (remainder, before) = (naive.div_rem(&before, &remainder)[1].clone(), remainder);
        }
        if below == 0 {
            assert!(r == gcd && s.len() <= b.len().max(1) && t.len() <= a.len().max(1));
        } else {
            assert_eq!((naive.monic(&r), t.last().or(s.last())), (naive.monic(&remainder), Some(&1)));
            assert!(t.len() <= (a.len() + 1).saturating_sub(before.len()).max(1));
        }
    }
    Ok(())
}

fn recurrences<E: Integer>(_: &Context, field: &SmallField<E>, mut naive: Naive) -> Outcome {
    for round in 0..30 {
        // Power sums, whose recurrence is planted.
        let mut points = naive.distinct(round / 2);
        points.retain(|&point| point != 0);
        let count = points.len() + round % 3;
        let sum = |i: usize| points.iter().fold(0, |sum, &x| naive.add(sum, naive.pow(x, i as u128)));
        let locator = Vec::from_iter(naive.with_roots(&points).into_iter().rev());
        let mut out = room(20);
        let len = field.berlekamp_massey(&mut out, &narrow(&Vec::from_iter((1..=2 * count).map(sum))))?;
        assert_eq!((len, wide(&out)), (locator.len(), padded(&locator, 20)), "{naive:?}");
        if naive.p == 2 {
            let odd = Vec::from_iter((0..count).map(|i| sum(2 * i + 1)));
            assert_eq!((field.berlekamp_massey_odd(&mut out, &narrow(&odd))?, wide(&out)), (len, padded(&locator, 20)));
        }

        // Any terms, with leading zeros. Over a tiny field, all shorter recurrences are tried.
        let terms = [vec![0; round % 4], naive.poly(7)].concat();
        let holds = |c: &[u64]| {
            let miss = |run: &[u64]| run.iter().rev().zip(c).fold(0, |sum, (&s, &c)| naive.add(sum, naive.mul(s, c)));
            terms.windows(c.len()).all(|run| miss(run) == 0)
        };
        let len = field.berlekamp_massey(&mut out, &narrow(&terms))?;
        assert!(out[0] == one(1) && holds(&wide(&out[..len])));
        if let (q @ ..=3, 2..) = (naive.size(), len) {
            let digits = |index: u128| (0..len as u32 - 2).map(move |place| (index / q.pow(place) % q) as u64);
            assert!(
                (0..q.pow(len as u32 - 2)).all(|index| !holds(&Vec::from_iter([1].into_iter().chain(digits(index)))))
            );
        }
    }
    Ok(())
}

fn roots<E: Integer>(_: &Context, field: &SmallField<E>, mut naive: Naive) -> Outcome {
    let rootless = [naive.irreducible(2), naive.irreducible(3), naive.irreducible(4)];
    for round in 0..66 {
        let mut roots = naive.distinct(if round < 60 { round / 6 } else { 40 });
        if round % 5 == 0 && !roots.is_empty() {
            roots[0] = 0;
        }
        let extra = match round % 6 {
            kind @ 0..3 => rootless[kind].clone(),
            3 => naive.with_roots(&roots[..roots.len().min(1 + round % 4)]),
            _ => vec![1],
        };
        let unit = 1 + naive.below(naive.size() - 1);
        let f = naive.product(&naive.product(&naive.with_roots(&roots), &extra), &[unit]);
        let (x, mut out) = (narrow::<E>(&padded(&f, f.len() + round % 2)), room(roots.len()));
        assert_eq!((field.roots(&mut out, &x)?, wide(&out)), (roots.len(), roots.clone()), "{naive:?} {f:?}");
        roots.truncate(if extra == [1] { roots.len() } else { 0 });
        assert_eq!((field.split(&mut out, &x)?, wide(&out)), (roots.len(), padded(&roots, out.len())), "{naive:?}");
    }
    Ok(())
}

fn factors<E: Integer>(_: &Context, field: &SmallField<E>, mut naive: Naive) -> Outcome {
    let degrees: &[usize] = if naive.size() < 20 { &[1, 1, 2, 2, 3, 3, 3, 5, 5, 7] } else { &[1, 1, 1, 2, 2, 2, 3, 3] };
    let mut pool = Vec::from_iter(degrees.iter().map(|&degree| naive.irreducible(degree)));
    pool.sort_by_key(|f| (f.len(), Vec::from_iter(f.iter().rev().copied())));
    pool.dedup();
    for round in 0..12 {
        let mut planted = Vec::from_iter(pool.iter().map(|f| (f, [0, 0, 1, 1, 2, 3][naive.below(6) as usize])));
        planted.retain(|&(_, multiplicity)| multiplicity > 0 && round > 0);
        let powers = planted.iter().flat_map(|&(f, multiplicity)| std::iter::repeat_n(f, multiplicity));
        let f = powers.fold(vec![(naive.size() - 1) as u64], |f, factor| naive.product(&f, factor));
        let (mut out, mut degrees, mut multiplicities) = (room::<E>(2 * f.len() - 2), [9; 12], [9; 12]);
        let count = field.factor(&mut out, &mut degrees, &mut multiplicities, &narrow(&f))?;
        let all = Vec::from_iter(planted.iter().flat_map(|(f, _)| f.iter().copied()));
        assert_eq!((count, wide(&out)), (planted.len(), padded(&all, out.len())), "{naive:?} {f:?}");
        let shape = |i: usize| planted.get(i).map_or((0, 0), |&(f, multiplicity)| (f.len() - 1, multiplicity));
        assert!((0..12).all(|i| (degrees[i], multiplicities[i]) == shape(i)));
    }
    Ok(())
}

fn all_options() -> [(DivisorOptions, bool); 2] {
    [(DivisorOptions::new(), false), (DivisorOptions::new().falling(), true)]
}

fn divisors<E: Integer>(_: &Context, field: &SmallField<E>, mut naive: Naive) -> Outcome {
    for (n, (options, is_falling)) in
        [1, 4, 5, 9, 16, 17, 32, 37].into_iter().flat_map(|n| all_options().map(|o| (n, o)))
    {
        let g = [naive.elements(n), vec![1 + naive.below(naive.size() - 1)]].concat();
        let divisor = field.divisor(&narrow(&padded(&g, n + 2)), options)?;
        for a in [naive.poly(100), naive.poly(n as u128 + 1), naive.product(&g, &[1, 0, 1])] {
            let mut data = narrow::<E>(&a);
            if is_falling {
                data.reverse();
            }
            let (mut out, expected) = (room(n + 1), naive.div_rem(&a, &g)[1].clone());
            assert_eq!(
                (divisor.remainder(&mut out, &data)?, wide(&out)),
                (expected.is_empty(), padded(&expected, n + 1))
            );
            let start = naive.elements(n);
            let shifted = naive.sum(&[vec![0; a.len()], start.clone()].concat(), &[vec![0; n], a].concat());
            let mut register = narrow(&start);
            divisor.feed(&mut register, &data)?;
            assert_eq!(wide(&register), padded(&naive.div_rem(&shifted, &g)[1], n), "{naive:?} {options:?}");
        }
    }
    Ok(())
}

#[test]
fn a_divisor_of_bits_divides_at_every_width() -> Outcome {
    let mut buffer = vec![MaybeUninit::uninit(); 40 << 10];
    let (context, mut naive) = (Context::with_buffer(&mut buffer), Naive::prime(2));
    let pack = |bits: &[u64]| {
        Vec::from_iter(bits.chunks(8).map(|bits| bits.iter().rfold(0, |byte, &bit| 2 * byte + bit as u8)))
    };
    for n in (1..70).chain([104, 127, 129, 255, 256, 257, 300]) {
        let (g, bytes) = ([naive.elements(n), vec![1]].concat(), naive.below(60) as usize);
        let (a, start) = (naive.elements(8 * if n == 31 { 4200 } else { bytes }), naive.elements(n));
        let shifted = naive.sum(&[vec![0; a.len()], start.clone()].concat(), &[vec![0; n], a.clone()].concat());
        let [rest, fed] = [&a, &shifted].map(|a| padded(&naive.div_rem(a, &g)[1], n));
        for (options, is_falling) in all_options() {
            let divisor = Divisor::of_bits(&context, n, &pack(&g[..n + n % 2]), options)?;
            let (mut data, mut out, mut register) = (pack(&a), vec![1; n.div_ceil(8)], pack(&start));
            if is_falling {
                data.reverse();
            }
            assert_eq!((divisor.remainder(&mut out, &data)?, out), (!rest.contains(&1), pack(&rest)), "{n}");
            divisor.feed(&mut register, &data)?;
            assert_eq!(register, pack(&fed), "{n}");

            let backwards = |bits: &[u64]| pack(&Vec::from_iter(bits.iter().rev().copied()));
            let mut register = backwards(&start);
            Divisor::of_bits(&context, n, &pack(&g), options.reflected())?.feed(&mut register, &backwards(&a))?;
            assert_eq!(register, backwards(&fed), "{n}");
        }
    }
    Ok(())
}

#[test]
fn published_crcs_have_their_check_values() -> Outcome {
    let mut buffer = [MaybeUninit::uninit(); Buffer::new().divisor_of_bits(64).bytes()];
    let (context, falling) = (Context::with_buffer(&mut buffer), DivisorOptions::new().falling());
    // CRC-5/USB, CRC-15/CAN, CRC-16/IBM-3740, CRC-32C and CRC-64/XZ: whether they start with ones, and end inverted.
    for (degree, g, options, [starts, ends], check) in [
        (5, 5, falling.reflected(), [1, 1], 0x19),
        (15, 0x4599, falling, [0, 0], 0x59e),
        (16, 0x1021, falling, [1, 0], 0x29b1),
        (32, 0x1edc_6f41, falling.reflected(), [1, 1], 0xe306_9283),
        (64, 0x42f0_e1eb_a9ea_3693u64, falling.reflected(), [1, 1], 0x995d_c9bb_df19_39fa),
    ] {
        let (crc, ones) = (Divisor::of_bits(&context, degree, &g.to_le_bytes(), options)?, u64::MAX >> (64 - degree));
        let mut register = (starts * ones).to_le_bytes();
        [&b"1234"[..], b"56789"].iter().try_for_each(|part| crc.feed(&mut register[..degree.div_ceil(8)], part))?;
        assert_eq!(u64::from_le_bytes(register) ^ (ends * ones), check);
    }
    Ok(())
}

/// Calls each method that takes scratch or polls, with `f` as each input. It is not zero, and its elements differ.
fn call<E: Integer>(index: usize, field: &SmallField<E>, out: &mut [E], f: &[E]) -> Option<Outcome> {
    let (g, mut lists) = ([one(1); 3], [[0; 20]; 2]);
    let [degrees, multiplicities] = &mut lists;
    let prepared = |g: &[E]| field.divisor(g, DivisorOptions::new());
    Some(match index {
        0 => field.div_rem(out, &mut [], f, &[one(1)]).map(drop),
        1 => field.with_roots(out, f),
        2 => field.interpolate(out, f, f).map(drop),
        3 => field.berlekamp_massey(out, f).map(drop),
        4 => field.gcd(out, f, f).map(drop),
        5 => field.extended_gcd([out, &mut [], &mut []], f, f, 0).map(drop),
        6 => field.factor(out, degrees, multiplicities, f).map(drop),
        7 => field.evaluate(out.get_mut(..f.len()).unwrap_or_default(), &g, f),
        8 => prepared(&g).and_then(|divisor| divisor.remainder(out, f)).map(drop),
        9 => prepared(f).and_then(|divisor| divisor.remainder(out, &g)).map(drop),
        10 => field.mul(out, f, f),
        11 => field.is_squarefree(f).map(drop),
        12 => field.roots(out, f).map(drop),
        13 => field.split(out, f).map(drop),
        _ => return None,
    })
}

fn refusals<E: Integer>(_: &Context, field: &SmallField<E>, naive: Naive) -> Outcome {
    let (invalid, by_zero) = (Some(Status::InvalidArgument), Some(Status::DivisionByZero));
    let (zero, unit, x) = (one::<E>(0), one::<E>(1), narrow::<E>(&[0, 1]));
    for index in 0..10 {
        let mut out = room(usize::from(index != 3 && index != 9));
        let failure = call(index, field, &mut out, &x).and_then(status);
        assert_eq!(failure, if index == 7 { invalid } else { Some(Status::BufferTooSmall) }, "{index}");
    }
    let mut out = room(9);
    assert_eq!(status(field.roots(&mut [], &x)), Some(Status::BufferTooSmall));
    assert_eq!(status(field.derivative(&mut [], &x)), Some(Status::BufferTooSmall));
    assert_eq!(status(field.factor(&mut out, &mut [], &mut [0], &x)), Some(Status::BufferTooSmall));
    assert_eq!(status(field.div_elements(unit, zero)), by_zero);
    assert_eq!(status(field.pow_element(zero, -1)), by_zero);
    assert_eq!(status(field.div_rem(&mut out, &mut [], &x, &[zero])), by_zero);
    assert_eq!(status(field.interpolate(&mut out, &[unit, unit], &x)), by_zero);
    assert_eq!(status(field.berlekamp_massey_odd(&mut out, &x)), (naive.p > 2).then_some(Status::Unsupported));
    let divisor = field.divisor(&x, DivisorOptions::new())?;
    for failure in [
        status(field.roots(&mut out, &[zero])),
        status(field.factor(&mut out, &mut [], &mut [], &[])),
        status(field.mul_each(&mut out, &x)),
        status(field.interpolate(&mut out, &x, &[unit])),
        status(field.logs(&mut [0], &x, unit, 9)),
        status(field.logs(&mut [0], &[unit], zero, 9)),
        status(field.divisor(&[unit, zero], DivisorOptions::new())),
        status(field.divisor(&x, DivisorOptions::new().reflected())),
        status(divisor.feed(&mut out, &x)),
    ] {
        assert_eq!(failure, invalid);
    }
    if let Some(bad) = u64::try_from(naive.size()).ok().and_then(|size| E::try_from(size).ok()) {
        let calls = Vec::from_iter((0..).map_while(|index| call(index, field, &mut out, &[bad, unit])));
        let others = [
            field.add_elements(bad, unit).map(drop),
            field.mul_elements(unit, bad).map(drop),
            field.pow_element(bad, 0).map(drop),
            field.add_scaled(&mut [unit], &[unit], bad),
            field.mul_each(&mut [bad], &[unit]),
            field.div_each(&mut [unit], &[bad]),
            field.evaluate_powers(&mut out, &x, unit, bad),
            field.evaluate(&mut [unit], &[bad], &[unit]),
            field.logs(&mut [0], &[bad], unit, 9),
            field.berlekamp_massey_odd(&mut out, &[bad]).map(drop),
            divisor.feed(&mut [bad], &x),
        ];
        assert!(calls.into_iter().chain(others).all(|outcome| status(outcome) == invalid));
    }
    Ok(())
}

#[test]
fn a_modulus_is_taken_just_if_it_makes_a_field() {
    let mut buffer = [MaybeUninit::uninit(); Buffer::new().field().logs(2, 10).bytes()];
    let context = Context::with_buffer(&mut buffer);
    for modulus in 2u64..2048 {
        let bits = Vec::from_iter((0..=modulus.ilog2()).map(|bit| modulus >> bit & 1));
        let expected = (!Naive::prime(2).is_irreducible(&bits)).then_some(Status::NotAField);
        assert_eq!(status(SmallField::<u64>::binary(&context, modulus.ilog2(), modulus)), expected);
        assert_eq!(status(SmallField::<u16>::binary_with_logs(&context, modulus.ilog2(), modulus)), expected);
        let expected = (2..modulus).any(|d| modulus % d == 0).then_some(Status::NotAField);
        assert_eq!(status(SmallField::<u16>::prime(&context, modulus as u16)), expected);
    }
    assert_eq!(status(SmallField::<u32>::prime(&context, 65521 * 65521)), Some(Status::NotAField));
    assert_eq!(status(SmallField::<u64>::binary(&context, 64, 1)), Some(Status::NotAField));
    let options = DivisorOptions::new();
    for failure in [
        status(SmallField::<u8>::binary(&context, 0, 1)),
        status(SmallField::<u8>::binary_with_logs(&context, 9, 0x211)),
        status(SmallField::<u16>::binary(&context, 7, 0x11b)),
        status(SmallField::<u32>::prime(&context, 1)),
        status(Divisor::of_bits(&context, 0, &[1], options)),
        status(Divisor::of_bits(&context, 3, &[0x13], options)),
        status(Divisor::of_bits(&context, 8, &[1, 1, 1], options)),
        status(Divisor::of_bits(&context, 3, &[3], options).and_then(|crc| crc.feed(&mut [8], &[]))),
    ] {
        assert_eq!(failure, Some(Status::InvalidArgument));
    }
    assert_eq!(status(Divisor::of_bits(&context, usize::MAX, &[1], options)), Some(Status::OutOfMemory));
}

/// Counts down the polls, and cancels at the last.
static POLLS: AtomicUsize = AtomicUsize::new(0);

fn interruptions<E: Integer>(context: &Context, field: &SmallField<E>, mut naive: Naive) -> Outcome {
    context.set_cancel(&|| POLLS.fetch_sub(1, Ordering::Relaxed) == 1);
    let (f, held) = (
        narrow::<E>(&[vec![0], naive.distinct(9).into_iter().filter(|&x| x > 1).collect(), vec![1]].concat()),
        context.bytes_in_use(),
    );
    for index in 0..14 {
        let (mut expected, mut out) = (room(30), room(30));
        POLLS.store(0, Ordering::Relaxed);
        context.reset_peak();
        call(index, field, &mut expected, &f).unwrap()?;
        let (polls, need) = (POLLS.load(Ordering::Relaxed).wrapping_neg(), context.peak_bytes() - held);
        let (width, bound) = (size_of::<E>(), Buffer::new());
        let bound = match index {
            6 | 12 | 13 => bound.roots(width, f.len()),
            8 | 9 => bound.divisor(width, f.len().max(2)),
            _ => bound.calls(width, f.len()),
        };
        assert!(need <= bound.bytes(), "{index}");
        for limit in (0..need).step_by(16) {
            context.set_memory_limit(Some(held + limit));
            assert_eq!(call(index, field, &mut out, &f).and_then(status), Some(Status::OutOfMemory), "{index}");
            assert_eq!(context.bytes_in_use(), held);
        }
        context.set_memory_limit(None);
        for poll in (1..=polls).step_by(1 + polls / 30) {
            POLLS.store(poll, Ordering::Relaxed);
            assert_eq!(call(index, field, &mut out, &f).and_then(status), Some(Status::Cancelled), "{index}");
            assert_eq!(context.bytes_in_use(), held);
        }
        POLLS.store(0, Ordering::Relaxed);
        call(index, field, &mut out, &f).unwrap()?;
        assert!(index == 11 || out == expected);
    }
    context.clear_cancel();
    Ok(())
}

#[test]
fn every_smaller_buffer_fails_cleanly_and_the_stated_one_is_enough() {
    const BYTES: usize = Buffer::new().field().logs(1, 8).divisor(1, 40).roots(1, 41).bytes();
    let mut buffer = [MaybeUninit::uninit(); BYTES + 16];
    for bytes in (0..BYTES).step_by(7).chain([BYTES; 16]).enumerate().map(|(round, len)| round % 16..round % 16 + len) {
        let (len, context) = (bytes.len(), Context::with_buffer(&mut buffer[bytes]));
        let work = || {
            let field = SmallField::<u8>::binary_with_logs(&context, 8, 0x11d)?;
            let divisor = field.divisor(&[1; 41], DivisorOptions::new())?;
            assert!(divisor.remainder(&mut [0; 40], &[1; 82])?);
            field.factor(&mut [0; 80], &mut [0; 40], &mut [0; 40], &[1; 41])
        };
        // 256 has the order 5 modulo 41.
        let outcome = work().map_err(|error| error.status());
        assert!(outcome == Ok(8) && len > BYTES / 2 || outcome == Err(Status::OutOfMemory) && len < BYTES);
        assert_eq!(context.bytes_in_use(), 0);
    }
}

#[test]
fn zero_has_no_logarithm_in_a_group_too_long_to_walk() {
    let mut buffer = [MaybeUninit::uninit(); Buffer::new().field().bytes()];
    let context = Context::with_buffer(&mut buffer);
    let field = SmallField::<u32>::binary(&context, 32, 0x8d).unwrap();
    assert_eq!(field.logs(&mut [0; 2], &[4, 0], 3, usize::MAX).map_err(|error| error.status()), Err(Status::Limit));
}
