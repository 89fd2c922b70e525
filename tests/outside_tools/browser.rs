//! Headless Chromium, driven through its DevTools protocol over a pipe.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::{Value, json};

/// A process that ends with the test, also when that fails.
pub struct Running(pub Child);

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

pub struct Browser {
    process: Running,
    replies: BufReader<ChildStdout>,
    session: Option<Value>,
    calls: u64,
}

impl Browser {
    pub fn open(page: &Path, profile: &Path) -> Self {
        // Chromium reads from descriptor 3 and writes to 4.
        let line = "exec chromium --headless --no-sandbox --disable-gpu --disable-background-networking --remote-debugging-pipe --user-data-dir=\"$0\" 3<&0 4>&1 >/dev/null 2>&1";
        let mut child = Command::new("sh")
            .args(["-c", line])
            .arg(profile)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let replies = BufReader::new(child.stdout.take().unwrap());
        let mut browser = Self { process: Running(child), replies, session: None, calls: 0 };
        let target = browser
            .call("Target.createTarget", json!({ "url": format!("file://{}", page.display()) }))["targetId"]
            .take();
        browser.session = Some(browser.call("Target.attachToTarget", json!({ "targetId": target, "flatten": true }))["sessionId"].take());
        browser.wait_for("document.body.dataset.ready", "yes");
        browser
    }

    fn call(&mut self, method: &str, parameters: Value) -> Value {
        self.calls += 1;
        let mut message = json!({ "id": self.calls, "method": method, "params": parameters });
        self.session.iter().for_each(|session| message["sessionId"] = session.clone());
        self.process.0.stdin.as_mut().unwrap().write_all(format!("{message}\0").as_bytes()).unwrap();
        loop {
            let mut bytes = Vec::new();
            assert!(self.replies.read_until(0, &mut bytes).unwrap() > 0, "Chromium has ended");
            let mut reply: Value = serde_json::from_slice(&bytes[..bytes.len() - 1]).unwrap();
            if reply["id"] == self.calls {
                return reply["result"].take();
            }
        }
    }

    /// The value of an expression, or null if it throws.
    pub fn value(&mut self, expression: &str) -> Value {
        self.call("Runtime.evaluate", json!({ "expression": expression, "returnByValue": true }))["result"]["value"].take()
    }

    #[track_caller]
    pub fn wait_for(&mut self, expression: &str, expected: impl Into<Value>) {
        let (expected, start) = (expected.into(), Instant::now());
        loop {
            let found = self.value(expression);
            if found == expected {
                return;
            }
            assert!(start.elapsed() < Duration::from_secs(40), "`{expression}` is {found}, not {expected}");
            std::thread::sleep(Duration::from_millis(50));
        }
    }

    #[track_caller]
    pub fn click(&mut self, selector: &str) {
        let event = "new MouseEvent('click', { bubbles: true })";
        assert_eq!(
            self.value(&format!("document.querySelector({}).dispatchEvent({event})", json!(selector))),
            true,
            "{selector}"
        );
    }

    /// Types into a field, or chooses from a list.
    pub fn enter(&mut self, id: &str, text: &str) {
        let events = "['input', 'change'].forEach((name) => field.dispatchEvent(new Event(name)))";
        self.value(&format!(
            "{{ const field = document.getElementById('{id}'); field.value = {}; {events} }}",
            json!(text)
        ));
    }
}
