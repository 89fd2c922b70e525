use proptest::prelude::*;

use super::column::{ColumnChoice, ColumnRequest};
use super::notation::Decimal;
use super::{Table, TableOptions};
use crate::base::diagnostic::Fault;
use crate::base::testing::seeded;
use crate::input::text;

const CLEAN: [f64; 4] = [0.0, 42.5, -8.25, 1000.0];

fn request(column: &str) -> ColumnRequest {
    let column = column.parse().map_or_else(|_| ColumnChoice::Header(column.into()), ColumnChoice::Number);
    ColumnRequest::new(column, true)
}

fn table(contents: &str, options: &TableOptions) -> Result<Table, Fault> {
    Table::from_text("g.csv".into(), text::decode(contents.as_bytes(), None, "g.csv")?, options)
}

fn read(contents: &str, column: &str) -> Result<Vec<f64>, Fault> {
    Ok(table(contents, &TableOptions::default())?.column(&request(column))?.0.values)
}

#[test]
fn every_way_of_saving_gives_the_clean_values() {
    let forms = [
        "t,stress\n0,0\n1,42.5\n2,-8.25\n3,1000",
        "\u{FEFF}t,stress\r\n0,0\r\n1,42.5\r\n2,-8.25\r\n3,1000\r\n",
        "t,stress\r0,0\r1,42.5\r2,-8.25\r3,1000\r",
        "t;stress\n0;0\n1;42,5\n2;-8,25\n3;1000\n",
        "sep=;\nt;stress\n0;0\n1;42,5\n2;-8,25\n3;1.000,0\n",
        "t\tstress\n0,0\t0\n0,1\t42,5\n0,2\t-8,25\n0,3\t1000\n",
        "  t   stress [MPa]\n  0   0\n  1   42.5\n  2  -8.25\n  3   1000\n",
        "time step  stress\n0,5  0\n1,5  42,5\n2,5  -8,25\n3,5  1000\n",
        "date  stress\n2024-01-01 10:00  0\n2024-01-01 10:01  42.5\n2024-01-01 10:02  -8.25\n2024-01-01 10:03  1e3\n",
        "Bridge A, gauge 3\n2024\nRate,100\n\nt,stress\n0,0\n1,42.5\n2,-8.25\n3,1000\n",
        "t,stress\ns,MPa\n0,0\n1,42.5\n2,-8.25\n3,1000\n",
        "# note\nt,stress\n0,0\n# pause, 1, 2\n1,42.5\n\n,\n2,-8.25 # low\n3,1000\n\n",
        "# made by a program\n# t stress\n0 0\n1 42.5\n2 -8.25\n3 1000\n",
        "\"t\",\"stress\"\n\"0\",\"0\"\n\"1\",\"42.5\"\n\"2\",\"-8.25\"\n\"3\",\"1,000.0\"\n",
        "t,\"stress\n(MPa)\"\n0,0\n1,\"42,5\"\n2,\"-8,25\"\n3,1000\n",
        "t , STRESS \n0, +0\n1, ４２．５\n2, −8.25\n3, 1.0D+03\n",
        "t,stress,\n0,0,\n1,42.5,\n2,-8.25,\n3,1000,\n",
        "t,stress,remark\n0,0\n1,42.5,lorry\n2,-8.25\n3,1000\n",
        "t,stress\n0,0\n1,42.5\nt,stress\n2,-8.25\n3,1000\n合計,1034.25\n",
        "id,stress\na,0\nb,42.5\nc,-8.25\nd,1000\n",
    ];
    for form in forms {
        assert_eq!(read(form, "2").as_deref(), Ok(&CLEAN[..]), "{form}");
        assert_eq!(read(form, "Stress").as_deref(), Ok(&CLEAN[..]), "{form}");
    }
    for form in [
        "0\n42.5\n-8.25\n1000",
        "Gauge 3\nstress\nMPa\n   +0\n 42.5\n-8.25\n 1000\n",
        "stress\n0\n42,5\n-8,25\n1000\n",
    ] {
        assert_eq!(read(form, "1").as_deref(), Ok(&CLEAN[..]), "{form}");
    }
}

#[test]
fn a_bad_cell_is_named_wherever_it_stands() {
    let cases = [
        ("t,x\n0,NaN\n1,2\n2,3\n", "2", "g.csv:2, column 2: `NaN`"),
        ("t,x\n0,1\n1,\n2,3\n", "2", "g.csv:3, column 2: the cell is empty"),
        ("t,x\n0,1\n1,2\n2\n", "2", "g.csv:4, column 2: the cell is empty"),
        ("t,x\nabc,1\n1,2\n2,3\n", "1", "g.csv:2, column 1: `abc` is not a number"),
        ("t,x\n10:00,oops\n10:01,2\n10:02,3\n", "2", "g.csv:2, column 2: `oops`"),
        ("t,x\n0,1\n1,2\n合計,3\n2,3\n", "2", "g.csv:4, column 2: the row is labelled `合計`"),
        ("t,x\nRange,500\n0,1\n1,2\n", "2", "g.csv:2, column 2: the row is labelled `Range`"),
        ("t,x,y\n0,1,2\n1,3\n2,4,5\n", "2", "g.csv:3, column 2: found 2 fields instead of 3"),
        ("case,x\nA,\nB,40\nC,0\nD,30\n", "2", "g.csv:2, column 2: the cell is empty"),
        ("Bridge A\n0,5\n1,40\n2,7\n", "1", "g.csv:2, column 1: `0,5` is ambiguous"),
        ("x\n1\n#N/A\n2\n", "1", "g.csv:3, column 1: `#N/A`"),
        ("x\nOVER\n1\n2\n", "1", "g.csv:2, column 1: `OVER`"),
        ("x\n1\n-9999\n2\n", "1", "g.csv:3, column 1: `-9999` looks like a logger's mark"),
        ("t,x\n0,1.5\n1,2\nt,y\n2,3\n3,4\n4,5\n", "2", "g.csv:4, column 1: a new header, `t y`, differs"),
        ("t,x\n0,1,5\n1,2,5\n2,3,5\n", "2", "g.csv:2, column 2: found 3 fields instead of 2"),
        ("t,x\n0,1.5\n1,1,234.5\n2,3.5\n", "2", "g.csv:3, column 2: found 3 fields instead of 2"),
        ("t x y\n0 1 2\n1 3\n2 4 5\n", "2", "g.csv:3, column 2: found 2 fields instead of 3"),
        ("t;x\n0;1,234\n1;2,345\n", "2", "g.csv:2, column 2: `1,234` is ambiguous"),
        ("1,5\n2,25\n", "1", "g.csv:1, column 1: `1,5` is ambiguous"),
    ];
    for (contents, column, expected) in cases {
        let found = read(contents, column).expect_err(contents).cause;
        assert!(found.starts_with(expected), "{contents:?} gave {found}");
    }
}

#[test]
fn the_decimal_option_settles_an_ambiguous_cell() {
    for (decimal, expected) in [(Decimal::Comma, 1.234), (Decimal::Point, 1234.0)] {
        let options = TableOptions { decimal: Some(decimal), ..TableOptions::default() };
        assert_eq!(
            table("t;x\n0;1,234\n", &options).unwrap().column(&request("2")).unwrap().0.values,
            [expected]
        );
    }
}

#[test]
fn a_long_table_gives_the_rows_of_one_key() {
    let long =
        table("joint,x,y\nJ1,0,1.5\n,5,2\n〃,7,2.5\nJ2,0,7\nj1,9,3\n", &TableOptions::default()).unwrap();
    let keyed = ColumnRequest { keys: vec![(ColumnChoice::Number(1), "J1".into())], ..request("y") };
    assert_eq!(long.column(&keyed).unwrap().0.values, [1.5, 2.0, 2.5, 3.0]);
}

#[test]
fn a_header_of_joint_numbers_is_not_data() {
    assert_eq!(read("x,101,102\n0,0.5,0\n5,1,2.5\n", "3").unwrap(), [0.0, 2.5]);
    assert_eq!(read(",101,102\n0,0.5,0\n5,1,2.5\n", "3").unwrap(), [0.0, 2.5]);
}

#[test]
fn samples_in_odd_company_are_kept() {
    assert_eq!(read("t,x\n0,0\n########,99\n2,40\n", "2").unwrap(), [0.0, 99.0, 40.0]);
    assert_eq!(read("x\n(50)\n40\n(20)\n", "1").unwrap(), [-50.0, 40.0, -20.0]);
    assert_eq!(read("x\n9999\n9998\n9999\n", "1").unwrap(), [9999.0, 9998.0, 9999.0]);
    assert_eq!(read("CH名称,a\n単位,με\nゲージ抵抗,120\n0,1\n1,2\n", "2").unwrap(), [1.0, 2.0]);
}

#[test]
fn a_list_loses_no_row_in_silence() {
    let list = |contents: &str| {
        table(contents, &TableOptions::default())
            .unwrap()
            .column(&ColumnRequest { is_record: false, ..request("2") })
    };
    for whole in [
        ",range,n\n1-1,120,3\n1-2,100,4\n1-3,90,7\n",
        "case,range,n\n1,120,3\n2,100,4\n\nMax load,90,7\n",
        "1-2,1-3\n0,120\n1,100\n2,90\n",
    ] {
        assert_eq!(list(whole).unwrap().0.values, [120.0, 100.0, 90.0], "{whole}");
    }
    for doubtful in [",range,n\nlorry,120,3\n2,100,4\n3,90,7\n", "case,range,n\n#1,120,3\n2,100,4\n3,90,7\n"]
    {
        assert_eq!(list(doubtful).unwrap().1.doubtful_line, Some(2), "{doubtful}");
    }
    assert!(list("case,range,n,note\n1,90,7,a\n2,100,4,b\n\nspecial vehicles\nS1,120,30\n").is_err());
    let lanes =
        table("lane,n\n1,800\n2,100\n\nTotal,900\n\nlane,share\n3,5\n", &TableOptions::default()).unwrap();
    let keyed = |key: &str| {
        lanes.column(&ColumnRequest { keys: vec![(ColumnChoice::Number(1), key.into())], ..request("n") })
    };
    assert_eq!(keyed("Total").unwrap().0.values, [900.0]);
    assert!(keyed("3").unwrap_err().cause.contains("a new header"));
}

#[test]
fn a_header_may_write_its_unit_loosely() {
    for (header, unit) in
        [("σ(kg/cm2)", "kgf/cm2"), ("σ [t/m²]", "tf/m2"), ("ひずみ（×10-6）", "microstrain")]
    {
        let found = table(&format!("{header}\n1\n2\n"), &TableOptions::default())
            .unwrap()
            .facts(0, &request("1"))
            .header_unit;
        assert_eq!(found.and_then(|found| found.unit), crate::input::unit::Unit::parse(unit), "{header}");
    }
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn mutated_tables_never_panic(edits in prop::collection::vec((0..200usize, "[-+,;\t \n\r\"#.eD0-9a(\\[）１応]{0,3}", 0..4usize), 1..8)) {
        let mut contents: Vec<char> = "Title\n# note\n\"t\",x [MPa],y\ns,MPa,-\n0,1.5,2\n1,-2e1,3\n2,\"3\",4\n".chars().collect();
        for (at, inserted, removed) in edits {
            let at = at % (contents.len() + 1);
            contents.splice(at..(at + removed).min(contents.len()), inserted.chars());
        }
        for column in ["1", "2", "x"] {
            match read(&contents.iter().collect::<String>(), column) {
                Ok(values) => prop_assert!(!values.is_empty() && values.iter().all(|value| value.is_finite())),
                Err(fault) => prop_assert!(fault.cause.contains("g.csv") && !fault.hint.is_empty()),
            }
        }
    }
}
