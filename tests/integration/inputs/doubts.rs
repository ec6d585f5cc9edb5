//! What `solve` says of a solution that is in doubt.

use std::fs;

use serde_json::{Value, json};

use super::Folder;
use super::causes::{ONE_LITERAL, REACHES, native, solve};
use super::roads::{self, ROADS};

#[test]
fn a_suspect_solution_is_doubted_and_a_sound_one_is_not() {
    let unbound = Folder::with(&[
        (
            "p/bias.pl",
            "head_pred(goes,2). body_pred(road,2). direction(goes,(in,out)). direction(road,(in,out)).",
        ),
        ("p/bk.pl", ROADS),
        (
            "p/exs.pl",
            "pos(goes(quay,zoo)). pos(goes(dock,mill)). neg(goes(hill,quay)). neg(goes(farm,zoo)).",
        ),
    ]);
    let recursive = format!("{REACHES}backliteral(reaches(X,Y), [X:stop], [Y:stop]).");
    let prefix = "start_clause([starts(P,L)] / [P:list, L:list]).
        backliteral(starts(P,L), [P:list], [L:list]).
        term(list, [H|T], [H:item, T:list]). term(list, [], []).
        ex(starts([],[k])). ex(starts([k],[k,m])). ex(starts([p,m,k],[p,m,k,q])). ex(starts([m],[m])).
        nex(starts([k],[m])). nex(starts([k,m],[k])). nex(starts([k,p],[k,m,p])). nex(starts([m],[k,m])).
        nex(starts([m,m],[k,m])). nex(starts([k],[])).";
    let parity = "rhoscope(preset, fast).
        start_clause([even(L)] / [L:list]). start_clause([odd(L)] / [L:list]).
        backliteral(even(L), [L:list], []). backliteral(odd(L), [L:list], []).
        term(list, [H|T], [H:item, T:list]). term(list, [], []).
        ex(even([])). ex(odd([k,m,p])). ex(even([k,m,p,q])).
        nex(odd([])). nex(even([k])). nex(odd([k,m])). nex(even([k,m,p])). nex(odd([k,m,p,q])).";
    let exception = "backliteral(ferry(X,Y), [X:stop], [Y:stop]). prolog_predicate(ferry(_,_)).
        ferry(farm,quay). ex(skips(farm,quay)).
        road(hill,inn). road(inn,pier). road(pier,bay). road(bay,cape). road(cape,fort).
        ex(skips(zoo,inn)). ex(skips(hill,pier)). ex(skips(inn,bay)). ex(skips(pier,cape)).";
    for (folder, doubt) in [
        (unbound, json!("unbound_output")),
        (
            native(&ONE_LITERAL.replace("nex(p(2)).", "q(1).")),
            json!("no_negatives"),
        ),
        (roads::native("", exception), json!("one_example")),
        (native(&recursive), json!("fuel")),
        (
            native(&REACHES.replace("ex(reaches(quay,pier)).", "")),
            json!("recursion"),
        ),
        (
            native(
                ":- modeh(1, opens(+person,+door)). :- modeb(1, porter(+person)).
                porter(al). porter(bo). guest(cy). door(d1). door(d2).
                ex(opens(al,d1)). ex(opens(al,d2)). ex(opens(bo,d1)). nex(opens(cy,d1)).",
            ),
            Value::Null,
        ),
        (native(prefix), Value::Null),
        (native(parity), Value::Null),
        (
            native(&format!("{recursive} max_proof_length(12).")),
            Value::Null,
        ),
        (roads::native("", ""), Value::Null),
        (roads::aleph("", ""), Value::Null),
        (roads::popper("", ""), Value::Null),
    ] {
        let report = solve(&folder, "");
        assert_eq!(
            (
                &report["status"],
                &report["causes"][0]["cause"],
                &report["best"]
            ),
            (&json!("solved"), &doubt, &Value::Null),
            "{report}"
        );
    }
}

#[test]
fn no_bundled_problem_has_a_solution_in_doubt() {
    for file in fs::read_dir("problems").unwrap() {
        let name = file
            .unwrap()
            .path()
            .file_stem()
            .unwrap()
            .to_str()
            .unwrap()
            .to_owned();
        let report = Folder::with(&[])
            .run(&format!("solve {name} --json --causes"))
            .json();
        if report["status"] == "solved" {
            assert_eq!(report["causes"], json!([]), "{name}");
        }
    }
}
