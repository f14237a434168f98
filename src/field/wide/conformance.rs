//! Checks every method of a kernel against a naive model that works on digits.

use std::vec;
use std::vec::Vec;

use dashu_int::UBig;

use crate::Backend;
use crate::context::{Buf, Core, Random};
use crate::ring::{Dense, Kernel};

pub(crate) const BACKENDS: [Backend; 3] = [Backend::Portable, Backend::Avx2, Backend::Auto];

type Exact = Vec<u64>;

pub(crate) fn big(limbs: &[u64]) -> UBig {
    limbs.iter().rfold(UBig::ZERO, |high, &low| (high << 64) + low)
}

pub(crate) fn to_limbs(number: &UBig, len: usize) -> Exact {
    (0..len).map(|limb| u64::try_from((number >> (64 * limb)) & UBig::from(u64::MAX)).unwrap()).collect()
}

/// Z_n[a] / (a^k + tail), where n = 2 packs its digits.
pub(crate) struct Reference {
    pub n: UBig,
    pub tail: Vec<UBig>,
}

impl Reference {
    fn limbs(&self) -> usize {
        self.n.to_le_bytes().len().div_ceil(8)
    }

    fn packed(&self) -> bool {
        self.n == UBig::from(2u8)
    }

    fn split(&self, a: &[u64]) -> Vec<UBig> {
        a.chunks(self.limbs()).map(big).collect()
    }

    fn join(&self, residues: impl Iterator<Item = UBig>) -> Exact {
        residues.flat_map(|residue| to_limbs(&(residue % &self.n), self.limbs())).collect()
    }

    fn add(&self, a: &[u64], b: &[u64]) -> Exact {
        if self.packed() {
            return a.iter().zip(b).map(|(x, y)| x ^ y).collect();
        }
        self.join(self.split(a).into_iter().zip(self.split(b)).map(|(x, y)| x + y))
    }

    fn mul(&self, a: &[u64], b: &[u64]) -> Exact {
        let k = self.tail.len();
        if self.packed() {
            let (modulus, a) = (self.tail.iter().rfold(UBig::ONE, |high, low| (high << 1) + low), big(a));
            let product = (0..k).rfold(UBig::ZERO, |sum, bit| {
                let sum = if &sum >> (k - 1) == UBig::ONE { (sum << 1) ^ &modulus } else { sum << 1 };
                if b[bit / 64] >> (bit % 64) & 1 == 1 { sum ^ &a } else { sum }
            });
            return to_limbs(&product, k.div_ceil(64));
        }
        let (a, mut sum) = (self.split(a), vec![UBig::ZERO; k]);
        for factor in self.split(b).iter().rev() {
            sum.insert(0, UBig::ZERO);
            let top = &self.n - sum.pop().unwrap() % &self.n;
            (0..k).for_each(|i| sum[i] += &top * &self.tail[i] + factor * &a[i]);
        }
        self.join(sum.into_iter())
    }

    fn integer(&self, value: usize) -> Exact {
        if self.packed() {
            return to_limbs(&UBig::from(value % 2), self.tail.len().div_ceil(64));
        }
        self.join((0..self.tail.len()).map(|i| UBig::from(if i == 0 { value } else { 0 })))
    }

    fn random(&self, random: &mut Random) -> Exact {
        let (k, largest) = (self.tail.len(), random.below(8) == 0);
        let mut number = |limbs: usize| big(&(0..limbs).map(|_| random.word()).collect::<Vec<_>>());
        if self.packed() {
            return to_limbs(&(number(k.div_ceil(64)) % (UBig::ONE << k)), k.div_ceil(64));
        }
        self.join((0..k).map(|_| if largest { &self.n - 1u8 } else { number(self.limbs() + 1) }))
    }

    fn column(&self, a: &[Exact], b: &[Exact], column: usize) -> Exact {
        let terms = a.iter().enumerate().filter_map(|(i, x)| Some(self.mul(x, b.get(column.checked_sub(i)?)?)));
        terms.fold(self.integer(0), |sum, term| self.add(&sum, &term))
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Check<'c> {
    pub core: &'c Core,
    pub kernel: &'c dyn Kernel,
    pub model: &'c Reference,
    /// The greatest length to try, in coefficients.
    pub reach: usize,
}

impl<'c> Check<'c> {
    pub fn all(&self) {
        let random = &mut Random::new(self.reach as u64);
        for round in 0..12 {
            let reach = if round % 3 == 0 { 4 } else { self.reach };
            self.pointwise(random, reach);
            self.product(random, reach);
        }
        if self.kernel.shape().is_field {
            self.field_laws(random);
            (0..24).for_each(|round| self.euclid(random, round));
        }
        for size in [2, 64, 256] {
            self.transform(random, size);
        }
    }

    fn zeros(&self, len: usize) -> Dense<'c> {
        Dense { words: Buf::filled(self.core, (len * self.kernel.shape().bits).div_ceil(64), 0).unwrap(), len }
    }

    fn store(&self, elements: &[Exact]) -> Dense<'c> {
        let mut f = self.zeros(elements.len());
        self.kernel.write(self.core, f.all_mut(), &elements.concat()).unwrap();
        f
    }

    fn load(&self, f: &Dense) -> Vec<Exact> {
        let mut digits = vec![0; f.len * self.kernel.shape().digits];
        self.kernel.read(self.core, &mut digits, f.all()).unwrap();
        let elements: Vec<_> = digits.chunks(self.kernel.shape().digits).map(<[u64]>::to_vec).collect();
        assert_eq!(*f, self.store(&elements), "an element has two forms");
        elements
    }

    fn random(&self, random: &mut Random, len: usize) -> Vec<Exact> {
        (0..len).map(|_| self.model.random(random)).collect()
    }

    /// Elements, and a range of this length with some of them on each side.
    fn window(&self, random: &mut Random, len: usize) -> (Vec<Exact>, core::ops::Range<usize>) {
        let start = random.below(self.reach.min(70) as u64) as usize;
        (self.random(random, start + len + 2), start..start + len)
    }

    fn pointwise(&self, random: &mut Random, reach: usize) {
        let (Self { core, kernel, model, .. }, len) = (*self, random.below(reach as u64) as usize);
        let ((x, to), (y, from)) = (self.window(random, len), self.window(random, len));
        let (source, a) = (self.store(&y), &y[from.clone()]);
        for operation in 0..9 {
            let mut f = self.store(&x);
            let (out, span) = (f.part_mut(to.clone()), source.part(from.clone()));
            let expected: &dyn Fn(usize, &Exact) -> Exact = match operation {
                0 => {
                    kernel.add(out, span);
                    &|i, x| model.add(x, &a[i])
                }
                1 => {
                    kernel.sub(out, span);
                    kernel.add(f.part_mut(to.clone()), span);
                    &|_, x| x.clone()
                }
                2 => {
                    kernel.add_scaled(core, out, span, source.at(1)).unwrap();
                    &|i, x| model.add(x, &model.mul(&a[i], &y[1]))
                }
                3 => {
                    kernel.mul_each(core, out, span).unwrap();
                    &|i, x| model.mul(x, &a[i])
                }
                4 => {
                    kernel.mul_by_index(core, out).unwrap();
                    &|i, x| model.mul(x, &model.integer(i + 1))
                }
                5 => {
                    kernel.reverse(out, span);
                    &|i, _| a[len - 1 - i].clone()
                }
                6 => {
                    kernel.copy_strided(out, 1, span, 2);
                    &|i, x| a.get(2 * i).unwrap_or(x).clone()
                }
                7 => {
                    kernel.copy_strided(out, 3, span, 1);
                    &|i, x| if i % 3 == 0 { a[i / 3].clone() } else { x.clone() }
                }
                _ => {
                    kernel.clear(out);
                    assert_eq!(kernel.significant(f.part(to.clone())), 0);
                    &|_, _| model.integer(0)
                }
            };
            let mut wanted = x.clone();
            to.clone().for_each(|i| wanted[i] = expected(i - to.start, &x[i]));
            assert_eq!(self.load(&f), wanted, "operation {operation}");
        }
    }

    fn product(&self, random: &mut Random, reach: usize) {
        let [m, n, len] = [0; 3].map(|_| 1 + random.below(reach as u64) as usize);
        let ((a, in_a), (b, in_b), (x, to)) =
            (self.window(random, m), self.window(random, n), self.window(random, len));
        let from = (random.below((m + n + 1) as u64) * random.below(2)) as usize;
        let (f, g, mut out) = (self.store(&a), self.store(&b), self.store(&x));
        let (f, g) = (f.part(in_a.clone()), g.part(in_b.clone()));
        self.kernel.add_product(self.core, out.part_mut(to.clone()), f, g, from).unwrap();
        for (i, got) in self.load(&out).iter().enumerate() {
            if !to.contains(&i) {
                assert_eq!(*got, x[i]);
            } else if i == to.start || i + 1 == to.end || random.below(len as u64) < 12 {
                let column = self.model.column(&a[in_a.clone()], &b[in_b.clone()], from + i - to.start);
                assert_eq!(*got, self.model.add(&x[i], &column), "{m} by {n}, from {from}");
            }
        }
    }

    fn field_laws(&self, random: &mut Random) {
        let (Self { core, kernel, model, .. }, a) = (*self, self.random(random, 9));
        let mut f = self.store(&a);
        for (i, x) in a.iter().enumerate().filter(|(_, x)| **x != model.integer(0)) {
            kernel.invert(core, f.part_mut(i..i + 1)).unwrap();
            assert_eq!(model.mul(&self.load(&f)[i], x), model.integer(1));
        }
        if let [p @ ..20] = *kernel.characteristic() {
            let power = |x: &Exact| (1..p).fold(x.clone(), |power, _| model.mul(&power, x));
            let mut f = self.store(&a.iter().map(power).collect::<Vec<_>>());
            kernel.pth_root(core, f.all_mut()).unwrap();
            assert_eq!(self.load(&f), a);
        }
    }

    fn trimmed(&self, f: &Dense) -> Dense<'c> {
        let mut trimmed = self.zeros(self.kernel.significant(f.all()));
        let len = trimmed.len;
        self.kernel.copy(trimmed.all_mut(), f.part(0..len));
        trimmed
    }

    /// a b + c d.
    fn dot(&self, a: &Dense, b: &Dense, c: &Dense, d: &Dense) -> Dense<'c> {
        let mut sum = self.zeros((a.len + b.len).max(c.len + d.len));
        for (x, y) in [(a, b), (c, d)].into_iter().filter(|(x, y)| x.len > 0 && y.len > 0) {
            self.kernel.add_product(self.core, sum.all_mut(), x.all(), y.all(), 0).unwrap();
        }
        self.trimmed(&sum)
    }

    /// Builds a remainder sequence from its end, with quotients of chosen degrees, and expects to retrace it.
    fn euclid(&self, random: &mut Random, round: usize) {
        let (zero, one) = (self.zeros(0), self.store(&[self.model.integer(1)]));
        let of_degree = |random: &mut Random, degree: u64| loop {
            let f = self.store(&self.random(random, degree as usize + 1));
            if self.kernel.significant(f.all()) == f.len {
                break f;
            }
        };
        let degree = random.below(self.reach as u64 / 2) * random.below(2);
        let mut sequence = vec![self.zeros(0), of_degree(random, degree)];
        while let [.., rest, last] = &sequence[..] {
            let done = last.len > self.reach;
            let degree = match random.below(12) {
                0 if done => 0,
                1 if round.is_multiple_of(2) => 1 + random.below(self.reach as u64 / 2),
                _ => 1,
            };
            sequence.push(self.dot(&of_degree(random, degree), last, rest, &one));
            if done {
                break;
            }
        }
        let (a, b) = (&sequence[sequence.len() - 1], &sequence[sequence.len() - 2]);
        let stop = if round.is_multiple_of(4) { 0 } else { random.below(a.len as u64) as usize };
        let last = sequence.iter().rposition(|f| f.len <= stop).unwrap();
        for exact in [true, false] {
            let mut pairs = [[a, b], [&one, &zero], [&zero, &one]].map(|pair| pair.map(|f| self.trimmed(f)));
            self.kernel.euclid(self.core, &mut pairs, stop, exact).unwrap();
            for row in 0..2 {
                let (got, wanted) = (self.dot(&pairs[1][row], a, &pairs[2][row], b), &sequence[last + 1 - row]);
                assert!(!exact || got == pairs[0][row]);
                assert!(pairs[1..].iter().all(|pair| pair[row] == self.trimmed(&pair[row])));
                assert_eq!(got.len, wanted.len);
                let scaled = |f: &Dense, by: &Dense| {
                    let mut out = self.zeros(f.len);
                    self.kernel.add_scaled(self.core, out.all_mut(), f.all(), by.lead()).unwrap();
                    out
                };
                assert!(got.is_zero() || scaled(&got, wanted) == scaled(wanted, &got));
            }
        }
    }

    fn transform(&self, random: &mut Random, size: usize) {
        let Self { core, kernel, .. } = *self;
        let Some(transform) = kernel.transform().filter(|_| size <= 8 * self.reach) else { return };
        let plan = transform.plan(core, size, 2 * size).unwrap().unwrap();
        let factors = [size, size, size / 2 + 1, 1].map(|len| self.store(&self.random(random, len)));
        let spectra = factors.each_ref().map(|f| transform.forward(core, &plan, f.all()).unwrap());
        let [mut cyclic, top] = [0, plan.size].map(|from| {
            let mut sum = self.zeros(plan.size);
            for pair in factors.chunks(2) {
                kernel.add_product(core, sum.all_mut(), pair[0].all(), pair[1].all(), from).unwrap();
            }
            sum
        });
        (if plan.is_negacyclic { Kernel::sub } else { Kernel::add })(kernel, cyclic.all_mut(), top.all());
        let (mut x, to) = self.window(random, 1 + plan.size / 2);
        let (cyclic, from) = (self.load(&cyclic), random.below((plan.size - to.len() + 1) as u64) as usize);
        let (mut out, pairs) = (self.store(&x), [[&*spectra[0], &*spectra[1]], [&*spectra[2], &*spectra[3]]]);
        transform.add_products(core, &plan, out.part_mut(to.clone()), &pairs, from).unwrap();
        to.clone().for_each(|i| x[i] = self.model.add(&x[i], &cyclic[from + i - to.start]));
        assert_eq!(self.load(&out), x);
    }
}
