//! The example console for SQLite.

use crate::support::app::App;
use crate::support::ran::Ran;
use crate::support::terminal::{STYLES_THE_LINE, Terminal};

const PEOPLE: &str = "create table people (name text, age integer);
    insert into people values ('ann', 41), ('bo', 25), ('cy; | >', null);\n";

fn piped(app: &App, lines: &str) -> Ran {
    Ran::of(app.example("sql").arg("test.db"), lines.as_bytes())
}

#[test]
fn a_statement_runs_as_it_was_typed() {
    let app = App::new("");
    piped(&app, &format!("{PEOPLE}delete from people\nwhere age > 30;\nselect * from people;"))
        .prints("name     age\nbo        25\ncy; | >\n");
    assert!(!app.path("30").exists());
    piped(&app, "select name,\n  agee from people;").fails(1, "no such column: agee\n    agee from people\n    ^");
}

#[test]
fn results_are_records_for_filters() {
    let app = App::new("");
    piped(&app, &format!("{PEOPLE}select * from people; | count\nselect 1 where 0; | count")).prints("3\n0\n");
    piped(&app, "select null as n, x'00ff' as b, 1 as id, 2.5 as id; | json")
        .says(r#"{"b":"x'00ff'","id":1,"id:1":2.5,"n":null}"#);
}

#[test]
fn the_statements_inside_a_trigger_do_not_run_by_themselves() {
    let (app, trigger) = (App::new(""), "create trigger t after insert on people begin select 1; delete from people;");
    piped(&app, &format!("{PEOPLE}{trigger} end;\nselect * from people; | count")).prints("3\n");
    piped(&app, "insert into people values ('di', 1); select * from people;").prints("");
    piped(&app, trigger).fails(1, "its END never came");
}

#[test]
fn a_comment_does_not_cut_a_statement_short() {
    let app = App::new("");
    piped(&app, &format!("{PEOPLE}delete from people /* old; */ where age > 30;")).prints("");
    piped(&app, "-- what's left\nselect count(*) - 0 as \"--\" /* of them */ from people;").prints("--\n 2\n");
}

#[test]
fn a_person_types_completes_and_interrupts_statements() {
    let app = App::new("");
    piped(&app, &format!("{PEOPLE}alter table people add \"home town\";")).prints("");
    let mut terminal = Terminal::spawn(app.example("sql").arg("test.db"), 24, 100);
    terminal.reads("sql> ").send("select max(ag\t").shows(r"max\(age").send(") as oldest\rfrom peo\t");
    terminal.shows("from people").send(";\r").shows("^ +41$").reads("sql> ");
    let is_bold = |terminal: &mut Terminal| {
        let row = terminal.text().lines().position(|line| line.starts_with("sql> select max")).unwrap();
        terminal.screen().cell(row as u16, 5).unwrap().bold()
    };
    if STYLES_THE_LINE {
        terminal.until("a highlighted keyword", is_bold);
    }
    terminal.send("select \"ho\t").shows("select \"home town\"").send("\x03").reads("sql> ");
    terminal.send("begin;\r").reads("sql*> ").send("rollback;\r").reads("sql> ");
    terminal.send(
        "select 'go' || 'ing'; with recursive n as (select 1 union all select 1 from n) select count(*) from n;\r",
    );
    terminal.shows("^going$").send("\x03").shows("cancelled").reads("sql> ");
    // The connection is free again only if the query has really stopped.
    terminal.send("select 6 * 7 as n;\r").shows("^42$").reads("sql> ").send("exit\r");
    assert!(terminal.ends().success());
}
