//! A workbook whose sheets are sorted and filtered in LibreOffice keeps every row's figures.

use std::process::Command;

use calamine::{Data, Range};

use crate::support::{Folder, repository, run, sheets};

/// For each file, it sorts and filters either the even or the odd sheets by their own filter's range.
const MACRO: &str = r#"
Sub Shuffle(source, target, parity)
  Dim hidden(0) As New com.sun.star.beans.PropertyValue, format(0) As New com.sun.star.beans.PropertyValue
  Dim order(1) As New com.sun.star.beans.PropertyValue, keys(1) As New com.sun.star.table.TableSortField
  Dim wanted(0) As New com.sun.star.sheet.TableFilterField
  hidden(0).Name = "Hidden" : hidden(0).Value = True
  book = StarDesktop.loadComponentFromURL(ConvertToURL(source), "_blank", 0, hidden())
  tables = book.getPropertyValue("UnnamedDatabaseRanges")
  For index = 0 To book.Sheets.Count - 1
    If tables.hasByTable(index) And (CInt(parity) = 2 Or index Mod 2 = CInt(parity)) Then
      cells = tables.getByTable(index).ReferredCells
      keys(0).Field = 1 : keys(0).IsAscending = False : keys(1).Field = 2 : keys(1).IsAscending = False
      order(0).Name = "SortFields" : order(0).Value = keys()
      order(1).Name = "ContainsHeader" : order(1).Value = True
      cells.sort(order())
      choice = cells.createFilterDescriptor(True)
      wanted(0).Field = 1 : wanted(0).IsNumeric = False : wanted(0).Operator = com.sun.star.sheet.FilterOperator.EQUAL
      wanted(0).StringValue = cells.getCellByPosition(1, 0).String
      choice.setFilterFields(wanted()) : choice.ContainsHeader = True
      cells.filter(choice)
    End If
  Next
  book.calculateAll()
  format(0).Name = "FilterName" : format(0).Value = "Calc MS Excel 2007 XML"
  book.storeToURL(ConvertToURL(target), format())
  book.close(True)
End Sub
"#;

/// Without the column that says in which row a level's check now stands.
fn rows(name: &str, sheet: &Range<Data>) -> Vec<String> {
    let text = |cell: &Data| {
        if let Data::Float(value) = cell {
            format!("{:.6e}", value * (1.0 + 3e-10))
        } else {
            cell.to_string()
        }
    };
    let kept = sheet.width() - usize::from(name == "Histograms");
    sheet.rows().map(|row| row[..kept].iter().map(text).collect::<Vec<_>>().join("|")).collect()
}

#[test]
#[ignore = "needs LibreOffice"]
fn sorting_and_filtering_any_sheet_changes_no_result() {
    let folder = Folder::new();
    // The last has every code, with rows that borrow from each other.
    let mut mixed = (0..).map(|seed| {
        crate::laws::generate::project(seed).with_top(|top| _ = top.word("project.sheets", "none")).text()
    });
    let has_interaction =
        |text: &String| crate::support::results(text).to_string().contains("\"interaction\"");
    folder.write("mixed.fat", mixed.find(has_interaction).unwrap());
    run(folder
        .command("build mixed.fat")
        .arg(repository("tests/faults/reports/sorted-workbook/project.fat")))
    .expect(1);

    // The first start makes the profile that the macro goes into.
    super::convert(&folder, &[folder.path("out/project/summary.xlsx")], "ods", "first");
    let module = format!(
        r#"<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Module1" script:language="StarBasic">{MACRO}</script:module>"#
    );
    folder.write("profile/user/basic/Standard/Module1.xba", module);
    let jobs = [("project", 0), ("project", 1), ("project", 2), ("mixed", 0), ("mixed", 1), ("mixed", 2)];
    let paths = |(name, parity): (&str, u8)| {
        [format!("out/{name}/summary.xlsx"), format!("{name}-{parity}.xlsx")].map(|path| folder.path(&path))
    };
    for job in jobs {
        let [source, target] = paths(job);
        let call =
            format!("macro:///Standard.Module1.Shuffle({},{},{})", source.display(), target.display(), job.1);
        let profile = format!("-env:UserInstallation=file://{}", folder.path("profile").display());
        run(Command::new("timeout").args(["120", "soffice", &profile, "--headless", &call])).expect(0);

        let mut has_moved = false;
        for ((name, before), (_, after)) in sheets(&source).iter().zip(&sheets(&target)) {
            let [mut before, mut after] = [before, after].map(|sheet| rows(name, sheet));
            has_moved |= before != after;
            before.sort();
            after.sort();
            assert_eq!(before, after, "{job:?}, {name}");
        }
        assert!(has_moved, "{job:?}");
    }
}
