//! The calls that an algebra system makes all day, each against its definition.

#![cfg(feature = "alloc")]

use std::collections::{BTreeMap, BTreeSet, HashSet};

use polykern::{Context, Error, GcdAlgorithm, Poly, RationalFunction, Ring, Status};

struct Random(u64);

impl Random {
    fn below(&mut self, bound: u64) -> u64 {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) % bound
    }

    /// Not zero. Its coefficients lie around the edges of words, and over Q may be fractions.
    fn poly<'c>(&mut self, ring: &Ring<'c>, terms: u64, degree: u64) -> Poly<'c> {
        let scale = ["1", "1", "1", "2^30", "2^61", "2^62", "2^63", "3^90"][self.below(8) as usize];
        loop {
            let mut text = String::from("0");
            for _ in 0..=self.below(terms) {
                text += &format!(" + ({}*{scale} + {})", self.below(3) as i64 - 1, self.below(9) as i64 - 4);
                text += if ring.degree() > 1 && self.below(2) == 0 { "*a" } else { "" };
                text +=
                    if ring.characteristic().is_empty() && ring.is_field() && self.below(4) == 0 { "/6" } else { "" };
                ring.names().for_each(|name| text += &format!("*{name}^{}", self.below(degree + 1)));
            }
            let f = ring.parse(&text).unwrap();
            if !f.is_zero() {
                return f;
            }
        }
    }
}

/// Runs a check several times over each ring with gcds, in one, two and three variables.
fn everywhere(rounds: usize, check: impl Fn(&Ring, &mut Random) -> Result<(), Error>) {
    let (context, mut random) = (Context::new(), Random(1));
    let mut bases = vec![Ring::integers(&context), Ring::rationals(&context), Ring::gf2(&context)];
    bases.extend([7, u64::MAX - 58].map(|p| Ring::zp(&context, p)));
    bases.extend([Ring::gf(&Ring::zp(&context, 3).unwrap(), 2), Ring::zp_limbs(&context, &[13, 1])]);
    for (base, count) in bases.iter().flat_map(|base| [1, 2, 3].map(|count| (base, count))) {
        let ring = base.as_ref().unwrap().with_names(&["x", "y", "z"][..count]).unwrap();
        (0..rounds)
            .for_each(|round| check(&ring, &mut random).unwrap_or_else(|error| panic!("{ring:?} {round}: {error}")));
    }
}

fn variable<'c>(ring: &Ring<'c>, index: usize) -> Poly<'c> {
    ring.variable(ring.names().nth(index).unwrap()).unwrap()
}

/// Each term's exponents, and its coefficient.
fn terms<'c>(f: &Poly<'c>) -> Vec<(Vec<u64>, Poly<'c>)> {
    let mut exponents = vec![0; f.term_count().unwrap() * f.ring().variables()];
    let coefficients = f.to_terms(&mut exponents).unwrap();
    let each = exponents.chunks(f.ring().variables()).enumerate();
    each.map(|(at, exponents)| (exponents.to_vec(), coefficients.coefficient(at).unwrap())).collect()
}

#[test]
fn sums_and_products_follow_their_definitions_term_by_term() {
    everywhere(12, |ring, random| {
        let (count, degree) = [(4, 1), (7, 3), (60, 4), (90, 12), (40, 900)][random.below(5) as usize];
        let degree = if ring.variables() == 1 { degree % 100 } else { degree };
        let (f, g) = (random.poly(ring, count, degree), random.poly(ring, count, degree));
        let gathered = |terms: &mut dyn Iterator<Item = (Vec<u64>, Poly)>| {
            let mut sums = BTreeMap::<_, Poly>::new();
            for (exponents, value) in terms {
                let sum = sums.get(&exponents).map_or(value.clone(), |sum| (sum + &value).unwrap());
                sums.insert(exponents, sum);
            }
            sums.into_iter()
                .rev()
                .filter(|(_, sum)| !sum.is_zero())
                .map(|(key, sum)| (key, sum.to_string()))
                .collect::<Vec<_>>()
        };
        let (left, right, product) = (terms(&f), terms(&g), (&f * &g)?);
        let mut pairs = left.iter().flat_map(|(a, c)| {
            right.iter().map(move |(b, d)| (a.iter().zip(b).map(|(a, b)| a + b).collect(), (c * d).unwrap()))
        });
        assert_eq!(gathered(&mut terms(&product).into_iter()), gathered(&mut pairs));
        assert_eq!(gathered(&mut terms(&(&f + &g)?).into_iter()), gathered(&mut left.iter().chain(&right).cloned()));
        assert!((&f + &g - &f)? == g && (&f - &g + &(&g - &f)?)?.is_zero() && (-&f + &f)?.is_zero());
        assert_eq!(product.div_exact(&g)?, Some(f));
        assert_eq!(
            (&product + &variable(ring, 0).pow(3 * degree)?)?.is_divisible_by(&g)?,
            variable(ring, 0).pow(3 * degree)?.is_divisible_by(&g)?
        );
        Ok(())
    });
}

#[test]
fn high_powers_of_a_few_terms_are_repeated_products() -> Result<(), Error> {
    let context = Context::new();
    let ring = Ring::rationals(&context)?.with_names(&["x", "y", "z"])?;
    let bases = ["x^2 - 2x*y + y^2", "-3x^2*y + 2x*y - x + y^2 + 3", "x/2 - y^9/3 + z*x", "2^40*x^3 - x^2 + 2^39*y*x"];
    for (f, exponent) in bases.iter().flat_map(|f| [5, 6, 17].map(|exponent| (f, exponent))) {
        let f = ring.parse(f)?;
        assert_eq!(f.pow(exponent)?, (1..exponent).try_fold(f.clone(), |power, _| &power * &f)?);
    }
    Ok(())
}

#[test]
fn powers_are_repeated_products() {
    everywhere(8, |ring, random| {
        let (f, exponent) = (random.poly(ring, 4, 1), random.below(9));
        assert_eq!(f.pow(exponent)?, (0..exponent).try_fold(ring.parse("1")?, |power, _| &power * &f)?);
        Ok(())
    });
}

#[test]
fn small_gcds_are_those_of_the_modular_method() {
    everywhere(40, |ring, random| {
        let [f, g, common] = [0; 3].map(|_| random.poly(ring, 3, 2));
        let (f, g) = ((&f * &common)?, (&g * &common)?);
        let found = f.cofactors(&g)?;
        assert!((&found.gcd * &found.left)? == f && (&found.gcd * &found.right)? == g && f.gcd(&g)? == found.gcd);
        let wider = ring.with_names(&["x", "y", "z", "w"])?;
        let (gcd, _) = f.copy_to(&wider)?.gcd_with(&g.copy_to(&wider)?, GcdAlgorithm::Brown)?;
        assert_eq!(gcd.copy_to(ring)?, found.gcd);
        // In one variable, these are too long for the methods of small input.
        let long = (&variable(ring, 0).pow(9)? + &ring.parse("1")?)?;
        assert_eq!((&f * &long)?.gcd(&(&g * &long)?)?, (&found.gcd * &long)?);
        Ok(())
    });
}

#[test]
fn coefficients_in_a_variable_make_the_polynomial() {
    everywhere(6, |ring, random| {
        let index = random.below(ring.variables() as u64) as usize;
        let (x, f) = (variable(ring, index), (&random.poly(ring, 6, 3) * &random.poly(ring, 2, 1))?);
        let all = f.coefficients_in(index)?;
        assert_eq!(all.iter().try_rfold(ring.parse("0")?, |sum, coefficient| &sum * &x + coefficient)?, f);
        assert!(all.iter().all(|coefficient| coefficient.degree_in(index).unwrap() < Some(1)));
        assert_eq!(
            (f.degree_in(index)?, Some(&f.leading_coefficient_in(index)?)),
            (Some(all.len() as u64 - 1), all.last())
        );
        assert!(f.coefficient_in(index, 0)? == all[0] && f.coefficient_in(index, u64::MAX)?.is_zero());
        assert_eq!((&f * &x)?.partial_derivative(index)?, (&f.partial_derivative(index)? * &x + &f)?);
        let parts = f.content_in(index)?;
        assert!((&parts.content * &parts.primitive)? == f && parts.content.degree_in(index)? == Some(0));
        let common =
            parts.primitive.coefficients_in(index)?.iter().try_fold(ring.parse("0")?, |gcd, it| gcd.gcd(it))?;
        assert_eq!(common, ring.parse("1")?);

        let g = random.poly(ring, 3, 2);
        let (rest, degree) = (f.pseudo_remainder(&g, index)?, g.degree_in(index)?);
        let scale = g.leading_coefficient_in(index)?.pow((all.len() as u64).saturating_sub(degree.unwrap()))?;
        assert!(rest.degree_in(index)? < degree && (&scale * &f - &rest)?.is_divisible_by(&g)?);
        Ok(())
    });
}

#[test]
fn no_term_of_a_remainder_is_a_multiple_of_the_leading_term() {
    everywhere(10, |ring, random| {
        let (f, g) = (random.poly(ring, 12, 5), random.poly(ring, 4, 2));
        let division = match f.divide(&g) {
            Err(error) if !ring.is_field() && error.status() == Status::InvalidArgument => return Ok(()),
            division => division?,
        };
        assert_eq!((&division.quotient * &g + &division.remainder)?, f);
        let top = &terms(&g)[0].0;
        assert!(terms(&division.remainder).iter().all(|(own, _)| own.iter().zip(top).any(|(own, top)| own < top)));
        assert_eq!(f.is_divisible_by(&g)?, division.remainder.is_zero());
        Ok(())
    });
}

#[test]
fn substitution_replaces_every_variable_at_once() {
    everywhere(5, |ring, random| {
        let (f, named) = (random.poly(ring, 5, 2), 1 + random.below(7));
        let is_named = |index: &usize| named >> index & 1 == 1;
        let images: Vec<_> = (0..ring.variables())
            .map(|at| if is_named(&at) { random.poly(ring, 2, 1) } else { variable(ring, at) })
            .collect();
        let mut expected = ring.parse("0")?;
        for (exponents, coefficient) in terms(&f) {
            let mut powers = images.iter().zip(exponents).map(|(image, exponent)| image.pow(exponent));
            expected =
                (&expected + powers.try_fold(ring.parse(&coefficient.to_string())?, |term, power| &term * power))?;
        }
        let values: Vec<_> = images.iter().enumerate().rev().filter(|(at, _)| is_named(at)).collect();
        assert_eq!(f.substitute(&values)?, expected);
        Ok(())
    });
}

#[test]
fn rational_functions_are_canonical() {
    everywhere(5, |ring, random| {
        let [a, b, c, d, e] = [0; 5].map(|_| random.poly(ring, 3, 1));
        let over = |n: Result<Poly<'_>, Error>, d: Result<Poly<'_>, Error>| {
            RationalFunction::new(&n?.copy_to(ring)?, &d?.copy_to(ring)?)
        };
        let (f, g) = (over(Ok(a.clone()), &b * &e)?, over(&c * &b, &d * &e)?);
        assert_eq!(over(&a * &c, &b * &e * &c)?, f);
        assert_eq!((&f + &g)?, over(&a * &d + (&c * &b * &b)?, &b * &d * &e)?);
        assert_eq!((&f * &g)?, over(&a * &c, &d * &e * &e)?);
        assert!((&f / &g * &g)? == f && (&f - &g + &g)? == f && (-&f + &f)?.denominator() == &ring.parse("1")?);
        assert_eq!(f.pow(-2)?, over((&b * &e)?.pow(2), a.pow(2))?);
        assert_eq!(
            ring.parse_rational(&format!("({a}) / ({b}) * ({e})^-1 - 2 ({g})⁻¹"))?,
            (&f - g.pow(-1) - &g.pow(-1)?)?
        );
        for text in [f.to_string(), f.cancel()?.to_string()] {
            assert_eq!(ring.parse_rational(&text)?, f, "{text}");
        }
        assert_eq!(ring.parse(&a.squarefree()?.to_string())?, a);
        assert!(ring.variables() > 1 || ring.parse_rational(&f.apart()?.to_string())? == f);
        Ok(())
    });
}

#[test]
fn order_and_hashes_agree_with_equality() {
    everywhere(1, |ring, random| {
        // A detour by way of a huge exponent changes how exponents are packed.
        let huge = variable(ring, 0).pow(if ring.variables() > 1 { 1 << 40 } else { 99 })?;
        let mut all: Vec<_> = (0..30).map(|_| random.poly(ring, 2, 1)).collect();
        all.extend(all.clone().iter().map(|f| (f + &huge - &huge).unwrap()));
        let texts: BTreeSet<_> = all.iter().map(Poly::to_string).collect();
        all.sort();
        for (at, f) in all.iter().enumerate() {
            assert!(all[at..].iter().all(|g| f <= g && g.cmp(f).is_ge() && f.cmp(g).is_eq() == (f == g)));
        }
        #[allow(clippy::mutable_key_type, reason = "only the count of owners changes")]
        let hashed: HashSet<_> = all.iter().collect();
        assert!(hashed.len() == texts.len() && texts.len() <= 30);
        Ok(())
    });
}

#[test]
fn a_clone_takes_no_memory_and_outlives_its_list() -> Result<(), Error> {
    let context = Context::new();
    let list = Ring::integers(&context)?.parse("(x + 1)^2 (x - 3)")?.squarefree()?;
    let before = context.bytes_in_use();
    let kept = list.get(1).unwrap().0.clone();
    assert_eq!((context.bytes_in_use(), list.to_string()), (before, "(x - 3) * (x + 1)^2".into()));
    assert!(list.into_iter().map(|power| power.multiplicity).eq([1, 2]));
    assert_eq!(kept.to_string(), "x + 1");
    Ok(())
}

#[test]
fn residues_lift_to_the_integers_of_least_magnitude() -> Result<(), Error> {
    let context = Context::new();
    let integers = Ring::integers(&context)?.with_names(&["y", "x"])?;
    for (modulus, text) in
        [(&[7][..], "3x*y - 3x + 1"), (&[8], "4x - 3"), (&[13, 1], "(2^63 + 6) x - (2^63 + 6) y - 1")]
    {
        let f = integers.parse(text)?;
        assert_eq!(
            f.copy_to(&Ring::zn_limbs(&context, modulus)?.with_names(&["x", "t", "y"])?)?.lift_to(&integers)?,
            f
        );
    }
    assert_eq!(integers.parse("x")?.lift_to(&integers).unwrap_err().status(), Status::Mismatch);
    Ok(())
}

#[test]
fn composite_moduli_and_misuse() -> Result<(), Error> {
    let context = Context::new();
    for names in [&["x"][..], &["x", "y"]] {
        let ring = Ring::zn(&context, 6)?.with_names(names)?;
        let (f, g, zero) = (ring.parse("x^2 + 1")?, ring.parse("2x + 1")?, ring.parse("0")?);
        assert_eq!(f.pseudo_remainder(&g, 0)?, ring.parse("5")?);
        assert_eq!(f.divide(&ring.parse("5x + 1")?)?.remainder, ring.parse("2")?);
        assert!(zero.is_divisible_by(&zero)? && !f.is_divisible_by(&zero)? && zero.coefficients_in(0)?.is_empty());
        for (error, status) in [
            (f.divide(&g).err(), Status::ZeroDivisor),
            (f.divide(&zero).err(), Status::DivisionByZero),
            (f.pseudo_remainder(&zero, 0).err(), Status::DivisionByZero),
            (f.content_in(0).err(), Status::NotAField),
            (RationalFunction::new(&f, &g).err(), Status::NotAField),
            (f.degree_in(2).err(), Status::InvalidArgument),
            (f.substitute(&[(0, &g), (0, &g)]).err(), Status::InvalidArgument),
        ] {
            assert_eq!(error.map(|error| error.status()), Some(status), "{names:?}");
        }
    }
    let ring = Ring::rationals(&context)?;
    let (pole, negative) = (ring.parse_rational("1 + 1/(x - x)").unwrap_err(), ring.parse("x^-1").unwrap_err());
    assert_eq!((pole.error().status(), pole.offset(), negative.offset()), (Status::DivisionByZero, Some(5), Some(1)));
    assert_eq!(ring.parse("x^(2^40)*y")?.coefficients_in(0).unwrap_err().status(), Status::Limit);
    Ok(())
}

#[test]
fn a_quotient_past_the_limit_is_refused_by_its_pace() -> Result<(), Error> {
    let context = Context::new();
    context.set_memory_limit(Some(1 << 27));
    let ring = Ring::zp(&context, 65521)?.with_names(&["x", "y"])?;
    let [f, g] = [ring.parse("x^(2^40) + y")?, ring.parse("x - 1")?];
    for error in [f.div_rem(&g).err(), f.is_divisible_by(&g).err(), f.pseudo_remainder(&g, 0).err()] {
        assert_eq!(error.map(|error| error.status()), Some(Status::Limit));
    }
    let f = ring.parse("x^(2^40) (x^150000 - y^150000)")?;
    let (g, [quotient, rest]) = (ring.parse("x - y")?, f.div_rem(&ring.parse("x - y")?)?);
    assert!(rest.is_zero() && quotient.term_count()? == 150_000 && f.div_exact(&g)? == Some(quotient));
    Ok(())
}

#[test]
fn constants_and_values_keep_to_their_rings() -> Result<(), Error> {
    let context = Context::new();
    let integers = Ring::integers(&context)?;
    let (line, plane) = (integers.with_names(&["t"])?, integers.with_names(&["x", "y"])?);
    assert_eq!(line.parse("t^2")?.substitute(&[(0, &integers.parse("3")?)])?, line.parse("9")?);
    assert!(line.parse("t^2")?.substitute(&[(0, &plane.parse("y")?)]).is_err());
    let (constant, mut sizes, mut limbs) = (Poly::from_limbs(&plane, &[-2], &[5, 1])?, [0; 2], [0; 2]);
    assert_eq!(constant, plane.parse("-2^64 - 5")?);
    assert_eq!((constant.to_limbs(&mut sizes, &mut limbs)?, sizes[0], limbs), (1, -2, [5, 1]));
    let twelve = Ring::zn(&context, 12)?.with_names(&["x", "y"])?;
    assert_eq!(twelve.parse("(5x + 2)(6y + 4)")?.div_exact(&twelve.parse("5x + 2")?)?, Some(twelve.parse("6y + 4")?));
    assert!(!twelve.parse("x*y + 6")?.is_divisible_by(&twelve.parse("x")?)?);
    Ok(())
}

#[test]
fn results_print_and_iterate() -> Result<(), Error> {
    let context = Context::new();
    let ring = Ring::integers(&context)?;
    assert_eq!(ring.parse("x^2 + 1")?.divide(&ring.parse("x - 1")?)?.to_string(), "x + 1, remainder 2");
    let (f, tolerance) = (polykern::Inexact::parse(&context, "2x^3")?, polykern::Tolerance::digits(9)?);
    assert_eq!(f.squarefree(tolerance)?.to_string(), "(2.0) * (x)^3");
    assert_eq!(f.roots(tolerance)?.to_string().replace('-', ""), "[0.0 (3 times)]");
    assert_eq!(Vec::from_iter(&f.roots(tolerance)?), [([0.0; 2], 3)]);
    Ok(())
}
