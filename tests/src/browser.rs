//! Headless Chromium, driven by real clicks and keys through `chromedriver`, which must be on
//! `PATH`.

use std::io::{BufRead, BufReader};
use std::os::unix::fs::MetadataExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use serde_json::{Value, json};

const TAB: &str = "\u{e004}";
pub const ENTER: &str = "\u{e007}";
pub const RIGHT: &str = "\u{e014}";
/// Selects all of a field's text, so that typing replaces it.
pub const ALL: &str = "\u{e009}a\u{e000}";

pub struct Browser {
    driver: Child,
    agent: ureq::Agent,
    session: String,
}

impl Browser {
    /// Its profile and downloads go into `folder`.
    pub fn start(folder: &Path) -> Self {
        let driver = Command::new("chromedriver")
            .arg("--port=0")
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn();
        let mut driver = driver.expect("chromedriver is missing; run the tests with scripts/test");
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap())
            .lines()
            .map(Result::unwrap);
        let port = lines
            .find_map(|line| {
                Some(
                    line.split_once("successfully on port ")?
                        .1
                        .trim_end_matches('.')
                        .to_owned(),
                )
            })
            .unwrap();
        let agent = ureq::Agent::config_builder()
            .proxy(None)
            .http_status_as_error(false)
            .build()
            .into();
        let mut browser = Self {
            driver,
            agent,
            session: format!("http://127.0.0.1:{port}/session"),
        };
        let flags = "--headless --disable-gpu --disable-quic --no-first-run \
                     --disable-background-networking --disable-component-update --disable-sync \
                     --window-size=1440,1040";
        let mut flags: Vec<_> = flags.split(' ').map(str::to_owned).collect();
        flags.push(format!(
            "--user-data-dir={}",
            folder.join("profile").display()
        ));
        // Chromium refuses to start as root with its sandbox.
        flags.extend((folder.metadata().unwrap().uid() == 0).then(|| "--no-sandbox".to_owned()));
        let options = json!({"args": flags, "prefs": {"download.default_directory": folder}});
        let wanted =
            json!({"goog:chromeOptions": options, "goog:loggingPrefs": {"browser": "ALL"}});
        let created = browser.post("", json!({"capabilities": {"alwaysMatch": wanted}}));
        browser.session = format!(
            "{}/{}",
            browser.session,
            created["sessionId"].as_str().unwrap()
        );
        browser
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        let mut response = self
            .agent
            .post(format!("{}{path}", self.session))
            .send(body.to_string())
            .unwrap();
        let mut answer: Value = serde_json::from_reader(response.body_mut().as_reader()).unwrap();
        assert!(
            response.status().is_success(),
            "{path} {body}: {}",
            answer["value"]["message"]
        );
        answer["value"].take()
    }

    pub fn open(&self, url: &str) {
        self.post("/url", json!({"url": url}));
    }

    pub fn evaluate(&self, expression: &str) -> Value {
        self.post(
            "/execute/sync",
            json!({"script": format!("return {expression}"), "args": []}),
        )
    }

    /// Waits until the first element that matches has this text in it.
    #[track_caller]
    pub fn sees(&self, selector: &str, text: &str) {
        let found = || {
            self.evaluate(&format!(
                "document.querySelector({})?.innerText",
                json!(selector)
            ))
        };
        assert!(
            eventually(|| found().as_str().is_some_and(|found| found.contains(text))),
            "{selector} shows {}, not {text}",
            found()
        );
    }

    #[track_caller]
    fn element(&self, selector: &str) -> String {
        let found = self.post(
            "/element",
            json!({"using": "css selector", "value": selector}),
        );
        format!(
            "/element/{}",
            found
                .as_object()
                .unwrap()
                .values()
                .next()
                .unwrap()
                .as_str()
                .unwrap()
        )
    }

    #[track_caller]
    pub fn click(&self, selector: &str) {
        self.post(&format!("{}/click", self.element(selector)), json!({}));
    }

    /// Holds the button for long enough that the page can redraw meanwhile.
    pub fn click_slowly(&self, selector: &str) {
        let origin = self.post(
            "/element",
            json!({"using": "css selector", "value": selector}),
        );
        let steps = json!([{"type": "pointerMove", "origin": origin, "x": 0, "y": 0}, {"type": "pointerDown", "button": 0},
            {"type": "pause", "duration": 300}, {"type": "pointerUp", "button": 0}]);
        self.post(
            "/actions",
            json!({"actions": [{"type": "pointer", "id": "mouse", "actions": steps}]}),
        );
    }

    /// Types into an element. For a file chooser, the text is a path.
    #[track_caller]
    pub fn types(&self, selector: &str, keys: &str) {
        self.post(
            &format!("{}/value", self.element(selector)),
            json!({"text": keys}),
        );
    }

    /// Drops files on the middle of the page, as from a file manager.
    pub fn drop_files(&self, files: &[&Path]) {
        for kind in ["dragEnter", "dragOver", "drop"] {
            let data = json!({"items": [], "files": files, "dragOperationsMask": 1});
            let event = json!({"type": kind, "x": 600, "y": 400, "data": data});
            self.post(
                "/goog/cdp/execute",
                json!({"cmd": "Input.dispatchDragEvent", "params": event}),
            );
        }
    }

    /// Presses Tab until an element has the focus.
    #[track_caller]
    pub fn tab_to(&self, selector: &str) {
        let is_there = || {
            self.evaluate(&format!(
                "document.activeElement.matches({})",
                json!(selector)
            )) == true
        };
        for _ in 0..100 {
            if is_there() {
                return;
            }
            self.press(TAB);
        }
        panic!("the keyboard does not reach {selector}");
    }

    /// Presses keys one after another, wherever the focus is.
    pub fn press(&self, keys: &str) {
        let strokes: Vec<_> = keys
            .chars()
            .flat_map(|key| ["keyDown", "keyUp"].map(|kind| json!({"type": kind, "value": key})))
            .collect();
        self.post(
            "/actions",
            json!({"actions": [{"type": "key", "id": "keys", "actions": strokes}]}),
        );
    }

    /// What the console has shown since the last call.
    pub fn console(&self) -> Vec<Value> {
        serde_json::from_value(self.post("/se/log", json!({"type": "browser"}))).unwrap()
    }
}

/// Whether a condition comes true. The limit only keeps a failure from hanging.
pub fn eventually(condition: impl Fn() -> bool) -> bool {
    (0..1500).any(|_| {
        std::thread::sleep(Duration::from_millis(20));
        condition()
    })
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.agent.delete(&self.session).call();
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
