//! The command line as a user meets it, and every `console` example of the manual.

#![cfg(feature = "cli")]

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::Duration;

const POLYKERN: &str = env!("CARGO_BIN_EXE_polykern");

/// The exit code, standard output and standard error.
fn run(words: &[&str], input: &[u8]) -> (i32, String, String) {
    finish(Command::new(POLYKERN).args(words), input)
}

fn finish(command: &mut Command, input: &[u8]) -> (i32, String, String) {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let done = std::thread::scope(|scope| {
        // A command may end without reading.
        scope.spawn(move || _ = pipe.write_all(input));
        child.wait_with_output().unwrap()
    });
    (done.status.code().unwrap_or(-1), String::from_utf8(done.stdout).unwrap(), String::from_utf8(done.stderr).unwrap())
}

/// Splits at spaces outside double quotes.
fn words(line: &str) -> Vec<&str> {
    let parts = line.split('"').enumerate();
    parts
        .flat_map(|(index, part)| if index % 2 == 1 { vec![part] } else { part.split_whitespace().collect() })
        .collect()
}

#[test]
fn the_manual_shows_what_is_printed() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for page in pages.chain([root.join("README.md")]).filter_map(|path| std::fs::read_to_string(path).ok()) {
        let page = page.replace('\r', "");
        let blocks = page.split("```console").skip(1).filter_map(|block| block.split("\n```").next());
        for example in blocks.flat_map(|block| block.split("\n$ ")).filter_map(|it| it.strip_prefix("polykern ")) {
            let (line, expected) = example.split_once('\n').unwrap_or((example, ""));
            let (_, out, err) = run(&words(line), b"");
            assert_eq!((err + &out).trim_end(), expected.trim_end(), "{line}");
            count += 1;
        }
    }
    assert!(count > 10);
}

#[test]
fn the_examples_of_the_help_work() {
    let help = run(&["--help"], b"").1;
    let examples: Vec<_> = help.lines().filter_map(|line| line.strip_prefix("  polykern ")).collect();
    assert!(examples.len() > 8);
    for line in examples {
        assert_eq!(run(&words(line), b"").0, 0, "{line}");
    }
}

#[test]
fn failures_have_their_code_and_name_their_cause() {
    for (line, code, cause) in [
        ("sqff x", 2, "'sqf'"),
        ("sqf --mod 15 x", 2, "--mod: the modulus is composite"),
        ("sqf --mod 3 --ext a^2-1 x", 2, "reducible"),
        ("sqf --mod 3 --format hex 0x7", 2, "conflicts"),
        ("sqf --mod 2 --ext x^2+x+1 --format low-first 1,1", 2, "another name"),
        ("gcd x", 2, "expected 2 polynomials and found 1"),
        ("sqf --tol 0 x", 2, "positive"),
        ("sqf --tol 1e-9 --mod 7 x", 2, "--mod"),
        ("sqf --tol 1e-9 nan*x", 2, "finite"),
        ("sqf --tol 1e-9 --algorithm yun x", 2, "exact"),
        ("sqf --algorithm asff1 x", 2, "--tol"),
        ("sqf --tol 1e-9 --main x x*y", 2, "--main"),
        ("expand --digits 6 x", 2, "gcd, sqf"),
        ("roots --tol 1e-20 3x+1", 3, "tolerance"),
        ("sqf --format crc 0x7", 2, "--width"),
        ("circuit build --degree 4 -o -", 2, "name of a file"),
        ("sqf -f absent.txt", 2, "absent.txt"),
        ("decompose --mod 15 3x^4+x", 2, "factor 3"),
        ("decompose --mod 2 --outer 2 x^4+x", 3, "--wild"),
        ("decompose --wild --mod 6 x^4+x", 2, "composite"),
        ("decompose x/y", 2, "one variable"),
        ("compose 1/x 0", 2, "denominator is zero"),
        ("cancel 1 (x^2+2x+1)^(2^62+1)", 3, "multiplicity"),
        ("order --mod 2 x^257+x^12+1", 3, "--factors"),
        ("expand --mod 65521 --max-memory 10K (x+1)^60000", 3, "10240"),
        ("sqf --mod 2^61-1 --timeout 0.02 (x^2+x+3)^2000000+x^3", 3, "time limit"),
    ] {
        let (got, out, err) = run(&words(line), b"");
        assert!(got == code && out.is_empty() && err.contains(cause), "{line}: {got} {err}");
    }
}

#[test]
fn an_operand_may_start_with_a_minus_sign_and_options_may_follow() {
    assert_eq!(run(&["expand", "-f^2 + 1", "--mod", "5"], b"").1, "4*f^2 + 1\n");
}

#[test]
fn a_constant_is_not_called_reducible() {
    assert_eq!(run(&["order", "--mod", "5", "3"], b"").1, "1 (constant)\n");
}

#[test]
fn a_name_that_may_mean_something_else_gets_a_note() {
    assert!(run(&["sqf", "x2 + 2x + 1"], b"").2.contains("--format singular"));
    assert!(run(&["gcd", "--tol", "1e-9", "x^2 + 1", "x + 1j"], b"").2.contains("imaginary unit is I"));
    assert_eq!(run(&["sqf", "x1 + x2 + j"], b"").2, "");
}

#[test]
fn files_are_read_in_each_encoding() {
    let text = "\u{feff}x\u{b2} - 1;\r\nx + 1\r\n";
    let utf16 = |unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    for bytes in [text.into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), utf16(u16::to_le_bytes)[2..].into()] {
        assert_eq!(run(&["gcd"], &bytes).1, "x + 1\n");
    }
    let list = ["expand", "--format", "high-first"];
    assert_eq!(run(&list, b"\xdcberschrift \xe4\r\n1\r\n2 # Gr\xf6\xdfe\r\n"), (0, "x + 2\n".into(), String::new()));
    assert!(run(&list, b"\x962\r\n1").2.contains("UTF-8"));
    let (code, out, _) =
        run(&[&list[..], &["--batch", "--json"]].concat(), b"1,2\r\n,,\r\n;;\r\n#NAME?,1\r\n# note\r\n3,4\r\n");
    assert_eq!(
        (code, out.lines().map(|line| line.contains("error")).collect::<Vec<_>>()),
        (2, vec![false, true, false])
    );
    // Latin-1, half a character of UTF-16, and half a surrogate pair.
    for bytes in [&b"x\xb2"[..], b"x\0+\x001\x002", b"x\0\0\xd8"] {
        assert_eq!((run(&["sqf"], bytes).0, run(&["sqf", "--batch"], bytes).0), (2, 2));
    }
}

#[test]
fn a_bad_line_of_a_batch_keeps_its_place() {
    let (code, out, _) = run(&["radical", "--batch", "--json"], b"x^2\n\n# note\nx +\n(x + 1)^3\n");
    let lines: Vec<serde_json::Value> = out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((code, lines.len()), (2, 3));
    assert!(lines[0]["poly"] == "x" && lines[1]["error"].is_string() && lines[2]["poly"] == "x + 1");
}

#[test]
fn a_batch_answers_each_line_while_its_input_is_open() {
    for (threads, is_utf16) in [("1", false), ("1", true), ("3", false), ("3", true)] {
        let mut command = Command::new(POLYKERN);
        command.args(["expand", "--batch", "--threads", threads]).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let (mut pipe, out, (sender, answers)) = (child.stdin.take().unwrap(), child.stdout.take(), mpsc::channel());
        std::thread::spawn(move || {
            BufReader::new(out.unwrap()).lines().try_for_each(|line| sender.send(line.unwrap()))
        });
        // One line, fewer than the threads, one and a half, and many.
        let many = ("3\n".repeat(50), "x + 3".to_owned() + &",3".repeat(49));
        for (text, expected) in
            [("x\n", "x"), ("1\r2\r", "1,2"), ("\n2x\nx +", "2*x"), (&many.0, &many.1), ("y\n", "y")]
        {
            let utf16 = || text.encode_utf16().flat_map(u16::to_le_bytes).collect();
            pipe.write_all(&if is_utf16 { utf16() } else { text.as_bytes().to_vec() }).unwrap();
            for line in expected.split(',') {
                assert_eq!(answers.recv_timeout(Duration::from_secs(20)).as_deref(), Ok(line));
            }
        }
        drop(pipe);
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn a_quick_answer_does_not_wait_for_a_slow_line() {
    let line = "sqf --mod 2^61-1 --batch --timeout 60 x^2 (x^2+x+3)^3000000+x^3";
    let mut child = Command::new(POLYKERN).args(words(line)).stdout(Stdio::piped()).spawn().unwrap();
    let mut out = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(out.next().unwrap().unwrap(), "x^2");
    assert!(child.try_wait().unwrap().is_none());
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(out.next().is_none());
}

#[test]
fn a_batch_keeps_its_order_on_threads_and_is_limited_by_the_line() {
    for threads in ["1", "4"] {
        let words = ["radical", "--mod", "7", "--batch", "--max-memory", "100K", "--threads", threads];
        let powers: String = (2..30_000).map(|k| format!("(x + {})^{k}\n", k % 5 + 1)).collect();
        let expected: String = (2..30_000).map(|k| format!("x + {}\n", k % 5 + 1)).collect();
        assert!(run(&words, powers.as_bytes()) == (0, expected.clone(), String::new()));
        let (code, out, err) = run(&words, (powers + &"x+".repeat(60_000)).as_bytes());
        assert!(code == 3 && out == expected && err.contains("a line of the input is longer"), "{code} {err}");
    }
}

/// Runs the command after a line of the shell.
#[cfg(target_os = "linux")]
fn run_after(setting: &str, line: &str, input: &[u8]) -> (i32, String, String) {
    finish(
        Command::new("sh").args(["-c", &format!("{setting}; exec \"$0\" \"$@\""), POLYKERN]).args(words(line)),
        input,
    )
}

#[cfg(target_os = "linux")]
#[test]
fn memory_that_the_system_refuses_is_a_limit() {
    let (large, many) = (vec![b' '; 60 << 20], b"x^2\n".repeat(1000));
    for (line, input, printed, cause) in [
        ("div-rem --mod 2 --batch x;x x^9000000-1;x-1", &[][..], "1, remainder 0\n", "out of memory"),
        ("sqf", &large, "", "out of memory"),
        ("sqf --batch", &large, "", "out of memory"),
        ("sqf --batch --threads 256 --timeout 60", &many, "", "cannot start a thread"),
    ] {
        let (code, out, err) = run_after("ulimit -v 60000", line, input);
        assert!(code == 3 && out == printed && err.contains(cause), "{line}: {code} {err}");
    }
    // What the library is refused costs one line alone.
    let (code, out, _) = run_after("ulimit -v 60000", "expand --mod 65521 --batch x^100000000+1 x", b"");
    assert!(code == 3 && out.contains("out of memory") && out.ends_with("}\nx\n"), "{code} {out}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_a_failure_whatever_is_printed() {
    for line in ["--help", "-V", "help sqf", "circuit build -h", "man", "completions zsh", "sqf x", "sqf --batch x"] {
        let (code, _, err) = run_after("exec >/dev/full", line, b"");
        assert!(code == 3 && err.contains("cannot write"), "{line}: {code} {err}");
    }
}

#[test]
fn stats_time_the_expansion_and_charge_the_ring_once() {
    let out = run(&words("expand --mod 2^521-1 --stats --json --batch x (x+1)^3000"), b"").1;
    let stats = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["stats"].take();
    let seconds = |line| ["seconds", "setup_seconds"].map(|field| stats(line)[field].as_f64().unwrap());
    let [[first, setup], [second, none]] = out.lines().map(seconds).collect::<Vec<_>>()[..] else { panic!("{out}") };
    assert!(first >= setup && setup > 0.0 && none == 0.0 && second > 1e-4, "{first} {setup} {second}");
}

#[test]
fn stats_name_the_backend() {
    let out = run(&words("sqf --mod 7 --stats --json --backend portable x^2"), b"").1;
    let stats = &serde_json::from_str::<serde_json::Value>(&out).unwrap()["stats"];
    assert!(stats["backend"] == "portable" && stats["peak_bytes"].as_u64() > Some(0) && stats["seconds"].is_f64());
}

#[test]
fn completions_and_the_manual_page_name_the_options() {
    assert!(run(&["completions", "bash"], b"").1.contains("--max-memory"));
    let page = run(&["man"], b"").1;
    assert!([r"max\-memory", r"\-\-closure", "OPTIONS OF CIRCUIT BUILD"].iter().all(|words| page.contains(words)));
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let mut command = Command::new(POLYKERN);
    command.args(words("expand --mod 65521 (x+1)^50000")).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    drop(child.stdout.take());
    let done = child.wait_with_output().unwrap();
    assert!(done.status.success() && done.stderr.is_empty());
}

#[test]
fn a_variable_is_named_as_the_input_may_name_it() {
    assert_eq!(run(&["derivative", "--main", "x_{1}", "x_{1}^2 + y"], b"").1, run(&["expand", "2 x_{1}"], b"").1);
    assert_eq!(run(&["derivative", "--main", "z", "x"], b"").1, "0\n");
    for name in ["x+y", "", "2x"] {
        assert_eq!(run(&["derivative", "--main", name, "x*y"], b"").0, 2, "{name}");
    }
    assert_eq!(run(&["substitute", "x", "x=y=2"], b"").0, 2);
}

#[test]
fn one_rational_expression_cancels_base_by_base() {
    for (whole, [n, d]) in [
        ("(x+y+z)^1000/(x+y+z)^999", ["x+y+z", "1"]),
        ("-x^(10^9)/(2x)", ["-x^(10^9-1)", "2"]),
        ("(1/x - 1/y)^3 / (x^-2 (y - x))", ["(y-x)^2", "x y^3"]),
    ] {
        let found = run(&["cancel", whole], b"");
        assert_eq!((found.0, &found), (0, &run(&["cancel", n, d], b"")));
    }
    assert_eq!(run(&["cancel", "x/(1/(x - x))"], b"").0, 2);
}

#[test]
fn released_flags_and_fields_keep_their_names() {
    for (line, object) in [
        ("substitute x^2+y x=y+1 y=3", r#"{"poly":"y^2 + 2*y + 4"}"#),
        ("derivative --main y x*y^2", r#"{"poly":"2*x*y"}"#),
        ("div-rem x^2*y+1 x*y-1", r#"{"quotient":"x","remainder":"x + 1"}"#),
        ("roots 2x^3-x^2-4x+2", r#"{"roots":[{"root":"1/2","multiplicity":1}]}"#),
        ("apart --complete --main x 1 x-y", r#"{"poly":"0","terms":[{"num":"1","den":"x - y","power":1}]}"#),
        (
            "apart --complete --main x x^2 x*y-1",
            r#"{"poly":"x*y + 1","terms":[{"num":"1","den":"x*y - 1","power":1,"scale":"y^2"}],"scale":"y^2"}"#,
        ),
        ("resultant --main x x^2+y^2-1 x-y", r#"{"poly":"2*y^2 - 1"}"#),
        ("discriminant --main x x^2+p*x+q", r#"{"poly":"p^2 - 4*q"}"#),
        ("subresultants --main x x^2+y x+1", r#"{"polys":["x^2 + y","x + 1","y + 1"]}"#),
        ("integrate 1/x^2+1/(x^2+1)", r#"{"rational":["-1","x"],"logs":[{"where":"4*c^2 + 1","argument":"x + 2*c"}]}"#),
        (
            "real-roots --places 1 --from 1 --to 1 x-1",
            r#"{"roots":[{"root":"1.0","multiplicity":1,"interval":["1","1"]}]}"#,
        ),
        ("real-roots --count --from 0 --to 2 x^2-2", r#"{"count":1}"#),
        ("decompose --wild --mod 2 x^4+x", r#"{"components":["x^2 + x","x^2 + x"],"complete":true}"#),
        ("decompose --wild --mod 2 --outer 2 x^4+x", r#"{"components":["x^2 + x","x^2 + x"]}"#),
        ("decompose --wild --mod 2 --all x^4+x", r#"{"chains":[["x^2 + x","x^2 + x"]],"complete":true}"#),
        ("decompose 1/x^2", r#"{"components":[{"num":"1","den":"x^2"}],"complete":true}"#),
        ("decompose --all x+1/x", r#"{"chains":[[{"num":"x^2 + 1","den":"x"}]],"complete":true}"#),
        ("compose x^2 1/x", r#"{"num":"1","den":"x^2"}"#),
        ("express x^5 x^2 x^3", r#"{"poly":"u*v"}"#),
        ("express x x^2 x^3", r#"{"poly":null}"#),
        ("separate --wild --mod 2 x^2 x^2", r#"{"factors":[{"h1":"x","h2":"x"}],"complete":true}"#),
        ("expand --format pari Pol([1,2])", r#"{"poly":"x + 2"}"#),
    ] {
        let (code, out, _) = run(&words(&format!("{line} --json")), b"");
        assert_eq!((code, out.trim_end()), (0, object), "{line}");
    }
}

#[test]
fn inexact_answers_and_warnings_keep_their_fields() {
    let object = |line: &str| {
        serde_json::from_str::<serde_json::Value>(&run(&words(&format!("{line} --json")), b"").1).expect(line)
    };
    assert!(object("roots --tol 1e-8 x^2-1")["roots"][0]["radius"].is_f64());
    let factors = object("factor --tol 1e-8 x^2-1");
    assert!(factors["unit"] == "1.0" && factors["factors"][1]["multiplicity"] == 1);
    for field in ["backward_error", "condition", "forward_bound", "tolerance"] {
        assert!(factors[field].is_f64(), "{field}");
    }
    for (line, cause) in [
        ("expand 1.5D+02", "exponent"),
        ("expand --format high-first 1,2,", "empty"),
        ("expand --format high-first \"1 2\n3 4\"", "row"),
        ("gcd --format high-first 1,5;2,5", "comma"),
        ("roots --tol auto z^2-2.000z+0.9999", "--digits 4"),
    ] {
        assert!(object(line)["warning"].as_str().is_some_and(|warning| warning.contains(cause)), "{line}");
    }
}

#[test]
fn a_plot_goes_to_its_file() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("plot.svg");
    for line in ["roots --tol 1e-8 x^2-1 --plot", "cancel --tol 1e-8 x-1 x^2-1 --plot"] {
        assert_eq!(run(&[words(line), vec![path.to_str().unwrap()]].concat(), b"").0, 0, "{line}");
        assert!(std::fs::read_to_string(&path).unwrap().contains("<svg"), "{line}");
        std::fs::remove_file(&path).unwrap();
    }
}
