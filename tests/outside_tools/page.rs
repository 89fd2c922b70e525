//! `report.html` and `watch`, in a browser.

use std::process::Stdio;

use serde_json::json;

use super::browser::{Browser, Running};
use crate::support::{Folder, HEAD};

const MARKUP: &str = "</script><img src=x onerror=document.title=1><!-- data -->&amp;";

/// Two million cycles of 100 kN · x(20 − x)/20 m over 5e6 mm³, against the 80 MPa of category E.
fn girder() -> String {
    format!(
        "{HEAD}en1993 {{ edition = 2005, method = safe_life, consequence = high }}
        vehicle axle {{ axles = [100] kN }}, beam b {{ spans = [20] m }}
        load_unit u {{ frequency = 2e4, vehicle = axle }}
        member M {{
          category = E, thickness = 20 mm, en1993 {{ category = 160 }}
          influence {{ beam = b, effect = moment, section_modulus = 5e6 mm3 }}
          joint near {{ at = 4 m }}, joint middle {{ at = 10 m }}, joint \"{MARKUP}\" {{ at = 15 m }}
        }}
        scenario lighter {{ load_unit u {{ load_factor = 0.75 }} }}"
    )
}

fn column(index: usize) -> String {
    format!("[...document.querySelectorAll('#joints tbody tr')].map((row) => row.cells[{index}].textContent)")
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_sorts_filters_switches_and_keeps_names_as_text() {
    let folder = Folder::with("p.fat", girder().replace("\"Test\"", &format!("\"{MARKUP}\"")));
    folder.run("build p.fat").expect(1);
    let mut browser = Browser::open(&folder.path("out/p/report.html"), &folder.path("profile"));
    browser.wait_for(&column(1), json!(["middle", MARKUP, "near"]));
    browser.wait_for(&column(2), json!(["FAIL", "pass", "pass"]));
    browser.wait_for("document.querySelectorAll('#drawings .failing').length", 1);

    browser.enter("code", "JSSC");
    browser.wait_for(&column(3), json!(["1.250", "0.938", "0.800"]));
    browser.click("[data-column='3']");
    browser.wait_for(&column(1), json!(["near", MARKUP, "middle"]));
    browser.click("#drawings .failing");
    browser.wait_for("document.querySelector('#detail h2').textContent", "M / middle");
    browser.wait_for("document.querySelector('#detail').textContent.includes('100 × 5.000 = 500.0')", true);
    browser.wait_for("document.querySelectorAll('#detail svg').length", 4);

    browser.enter("variant", "lighter");
    browser.wait_for(&format!("{}.at(-1)", column(3)), "0.938");
    browser.wait_for("document.querySelectorAll('#drawings .failing').length", 0);
    browser.enter("filter", "IMG");
    browser.wait_for(&column(1), json!([MARKUP]));
    browser.click("#joints tbody td");
    browser.wait_for("document.querySelector('#detail h2').textContent", format!("M / {MARKUP}"));
    browser.wait_for("[document.title, document.images.length]", json!([MARKUP, 0]));
}

#[test]
#[ignore = "needs Chromium"]
fn the_page_follows_each_save_and_says_when_it_is_stale() {
    let folder = Folder::with(
        "p.fat",
        girder().replace("axles = [100] kN", "axles { file = \"axles.csv\", unit = kN }"),
    );
    folder.write("axles.csv", "100\n");
    let watch =
        Running(folder.command("watch p.fat").stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap());
    for _ in (0..600).take_while(|_| !folder.path("out/p/report.html").exists()) {
        std::thread::sleep(std::time::Duration::from_millis(100));
    }
    let mut browser = Browser::open(&folder.path("out/p/report.html"), &folder.path("profile"));
    let worst = format!("{}[0]", column(3));
    browser.wait_for(&worst, "1.250");
    browser.click("#joints tbody td");

    folder.write("axles.csv", "120\n");
    browser.wait_for(&worst, "1.500");
    browser.wait_for("document.querySelector('#detail h2').textContent", "M / middle");

    folder.edit("p.fat", "at = 4 m", "at = <b>4 m");
    browser.wait_for("document.querySelector('#message').textContent.includes('<b>4 m')", true);
    browser.wait_for("document.querySelector('#stale').textContent.includes('STALE')", true);
    browser.wait_for(&worst, "1.500");

    folder.edit("p.fat", "<b>4 m", "4 m").edit("p.fat", "5e6 mm3", "6e6 mm3");
    browser.wait_for(&worst, "1.250");
    browser.wait_for("document.querySelector('#error').hidden", true);
    drop(watch);
    browser.wait_for("document.querySelector('#watching').className", "stopped");

    folder.run("build p.fat").expect(1);
    assert!(!folder.path("out/p/report-watch.js").exists());
}
