//! Variables have names, and texts that disagree about them are never mixed.

#![cfg(feature = "alloc")]

use polykern::{Circuit, Context, Design, Error, Inexact, Poly, Ring, Status, Tolerance};

fn bases<'c>(context: &'c Context) -> [Ring<'c>; 4] {
    let extension = Ring::gf(&Ring::zp(context, 7).unwrap(), 2);
    [Ring::integers(context), Ring::rationals(context), Ring::zp(context, 101), extension].map(Result::unwrap)
}

fn status<T>(outcome: Result<T, impl Into<Error>>) -> Option<Status> {
    outcome.err().map(|error| error.into().status())
}

#[test]
fn a_named_ring_reads_and_prints_its_own_names_alone() -> Result<(), Error> {
    let context = Context::new();
    for base in bases(&context) {
        let ring = base.with_names(&["z", "rho", "x10", "x2"])?;
        assert!(ring.names().eq(["z", "rho", "x10", "x2"]) && base.names().next().is_none());
        assert_eq!((ring.variables(), ring.index_of("x10")?), (4, 2));
        let f = ring.parse("x2 + 2rho")?.sub(&ring.parse("rho + z")?)?.add(&ring.parse("2z + 3")?)?;
        assert_eq!(f.to_string(), "z + rho + x2 + 3");
        assert_eq!(ring.parse(&f.to_string())?, f);
        assert_eq!(f.pow(2)?.gcd(&f.mul(&ring.variable("x10")?)?)?, f);
        assert_eq!(f.pow(3)?.squarefree()?.iter().next().unwrap().0.to_string(), f.to_string());
        assert_eq!(status(ring.variable("y")), Some(Status::Mismatch));
        let unknown = ring.parse("z + y").unwrap_err();
        assert_eq!((unknown.error().status(), unknown.offset()), (Status::Mismatch, Some(4)));

        let line = base.with_names(&["t"])?;
        assert_eq!(line.parse("t + 1")?.mul(&line.variable("t")?)?.to_string(), "t^2 + t");
        assert_eq!(line.parse("t^4 + t^2")?.decompose()?.components()[0].to_string(), "t^2 + t");
        assert_eq!(status(line.parse("x")), Some(Status::Mismatch));
        assert_eq!(line, base.with_names(&["t"])?);
        assert_eq!(status(line.variable("t")?.add(&base.with_names(&["u"])?.variable("u")?)), Some(Status::Mismatch));

        // A copy goes by name.
        let other = base.with_names(&["x2", "w", "z", "rho"])?;
        assert_eq!(f.copy_to(&other)?.to_string(), "x2 + z + rho + 3");
        assert_eq!(base.parse("w^2 + 1")?.copy_to(&other)?.to_string(), "w^2 + 1");
        assert_eq!(status(ring.variable("x10")?.copy_to(&other)), Some(Status::Mismatch));
    }
    Ok(())
}

#[test]
fn names_that_text_cannot_hold_are_refused() {
    let context = Context::new();
    let [integers, .., extension] = bases(&context);
    for names in [&[][..], &[""], &["x", "x"], &["2x"], &["x y"], &["x+1"], &["mod"], &["x\0"]] {
        assert_eq!(status(integers.with_names(names)), Some(Status::InvalidArgument), "{names:?}");
    }
    assert_eq!(status(extension.with_names(&["a"])), Some(Status::InvalidArgument));
    let many: Vec<_> = (0..1025).map(|index| format!("v{index}")).collect();
    let many: Vec<_> = many.iter().map(String::as_str).collect();
    assert_eq!(status(integers.with_names(&many)), Some(Status::Limit));
    assert_eq!(integers.with_names(&many[1..]).unwrap().index_of("v1024"), Ok(1023));
}

#[test]
fn texts_that_disagree_give_the_true_value_or_a_status() -> Result<(), Error> {
    type Operation = for<'c> fn(&Poly<'c>, &Poly<'c>) -> Result<Poly<'c>, Error>;
    let operations: [Operation; 5] =
        [|f, g| f.add(g), |f, g| f.sub(g), |f, g| f.mul(g), |f, g| f.gcd(g), |f, g| f.derivative()?.mul(f)?.lcm(g)];
    let context = Context::new();
    for base in bases(&context) {
        for (count, a, b) in
            [(1, "x + y", "y + z"), (1, "x + 1", "t + 1"), (2, "s*t", "x + y"), (3, "x*y + t", "y*z + x")]
        {
            let ring = base.with_variables(count)?;
            let (f, g) = (ring.parse(a)?, ring.parse(b)?);
            for operation in operations {
                assert_eq!(status(operation(&f, &g)), Some(Status::Mismatch), "{a} and {b}");
            }
        }
        assert_ne!(base.parse("x + y")?, base.parse("y + z")?);
        let ring = base.with_variables(3)?;
        assert_eq!(ring.parse("y + 2z")?.sub(&ring.parse("z + y")?)?, ring.parse("z")?);
    }
    Ok(())
}

#[test]
fn rings_with_no_names_serve_what_has_one_meaning() -> Result<(), Error> {
    let context = Context::new();
    for ring in bases(&context) {
        let (g, h) = (ring.parse("t^2 + t")?, ring.parse("x^3")?);
        assert_eq!(g.compose(&h)?, ring.parse("x^6 + x^3")?);
        assert_eq!(g.compose(&ring.parse("x*y")?)?, ring.parse("x^2 y^2 + x*y")?);
        assert_eq!(g.separate(&ring.parse("u^2 + u")?, None, false)?.factors().len(), 2);
        // Constants and arrays speak of no variable.
        assert_eq!(g.add(&h.coefficient(3)?)?.add(&Poly::from_integers(&ring, &[0, 1])?)?, ring.parse("(t + 1)^2")?);
        assert_eq!(ring.parse(&g.to_string())?, g);
        let f = ring.parse("u*v + v")?;
        assert_eq!(f.gcd(&ring.parse("v^2 u")?)?.to_string(), "y");
        assert_eq!(ring.parse(&f.to_string())?, f);
    }
    Ok(())
}

#[test]
fn equality_lets_only_a_printed_name_stand_for_another() -> Result<(), Error> {
    let context = Context::new();
    let ring = Ring::integers(&context)?;
    for (a, b) in [("y + z", "a + b"), ("t + 1", "y + 1"), ("x1 + 1", "x_1 + 1"), ("x + 1", "y + 1"), ("t", "u")] {
        assert_ne!(ring.parse(a)?, ring.parse(b)?);
    }
    let error = ring.parse("x + y")?.sub(&ring.parse("x")?).unwrap_err();
    assert!(error.to_string().contains("different numbers of variables"));
    assert_eq!(ring.parse("5")?.copy_to(&ring.with_names(&["u", "v"])?)?.to_string(), "5");
    Ok(())
}

#[test]
fn inexact_operands_and_their_results_remember_their_variables() -> Result<(), Error> {
    let (context, tolerance) = (Context::new(), Tolerance::digits(8)?);
    let parse = |text| Inexact::parse(&context, text);
    for (a, b) in [("x + y", "y + z"), ("x^2 - 1", "y - 1")] {
        assert_eq!(status(parse(a)?.gcd(&parse(b)?, tolerance)), Some(Status::Mismatch));
        assert_eq!(status(parse(a)?.cancel(&parse(b)?, tolerance)), Some(Status::Mismatch));
    }
    let found = parse("t^2 - 1")?.gcd(&Inexact::from_real(&context, &[-1.0, 1.0])?, tolerance)?;
    assert_eq!(found.gcd().gcd(&parse("t^3 - 1")?, tolerance)?.gcd().terms().len(), 2);
    assert_eq!(status(found.gcd().gcd(&parse("u - 1")?, tolerance)), Some(Status::Mismatch));
    Ok(())
}

#[test]
fn the_results_of_a_circuit_keep_their_variable() -> Result<(), Error> {
    let (context, design) = (Context::new(), Design::Outer { degree: 4, outer: 2 });
    let ring = Ring::zp(&context, 101)?;
    let (circuit, named) = (Circuit::build(&ring, design)?, ring.with_names(&["y"])?);
    let results = circuit.evaluate(&[&ring.parse("(t^2 + t)^2")?, &named.parse("(y^2 + y)^2")?])?;
    assert!(results[0][1].sub(&ring.parse("t^2 + t")?)?.is_zero() && results[0][0].sub(&ring.parse("u^2")?)?.is_zero());
    assert_eq!(status(results[0][1].sub(&ring.parse("u^2 + u")?)), Some(Status::Mismatch));
    assert_eq!(results[1][1], named.parse("y^2 + y")?);
    let other = Circuit::build(&ring.with_names(&["x"])?, design)?;
    assert_eq!(status(other.evaluate(&[&named.parse("y^4")?])), Some(Status::Mismatch));
    Ok(())
}
