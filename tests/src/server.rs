//! A running `qualcap serve`, and plain requests to it.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::Child;

use serde_json::{Value, json};

use crate::cli::command;

pub const JSON: &str = "Content-Type: application/json\r\n";

pub struct Response {
    pub status: u16,
    /// In lower case.
    pub head: String,
    pub body: String,
}

impl Response {
    #[track_caller]
    pub fn json(&self) -> Value {
        assert_eq!(self.status, 200, "{}", self.body);
        serde_json::from_str(&self.body).unwrap()
    }
}

pub struct Server {
    child: Child,
    /// Such as 127.0.0.1:40000.
    pub address: String,
}

impl Server {
    pub fn start(arguments: &str) -> Self {
        let mut child = command(&format!("serve --port 0 {arguments}"))
            .spawn()
            .unwrap();
        let mut line = String::new();
        BufReader::new(child.stdout.take().unwrap())
            .read_line(&mut line)
            .unwrap();
        Self {
            child,
            address: line
                .trim()
                .trim_start_matches("http://")
                .trim_end_matches('/')
                .to_owned(),
        }
    }

    /// Sends these bytes, and reads until the server hangs up.
    pub fn raw(&self, request: &[u8]) -> String {
        let (mut stream, mut response) = (TcpStream::connect(&self.address).unwrap(), Vec::new());
        // A request that is refused early is not read to its end.
        let _ = stream.write_all(request);
        let _ = stream.read_to_end(&mut response);
        String::from_utf8_lossy(&response).into_owned()
    }

    /// A request such as "GET /", with further header lines.
    pub fn request(&self, request: &str, headers: &str, body: &str) -> Response {
        let (address, length) = (&self.address, body.len());
        let head = format!(
            "{request} HTTP/1.1\r\nHost: {address}\r\nConnection: close\r\nContent-Length: \
             {length}\r\n{headers}\r\n"
        );
        let response = self.raw((head + body).as_bytes());
        let (head, body) = response.split_once("\r\n\r\n").unwrap();
        Response {
            status: head.split(' ').nth(1).unwrap().parse().unwrap(),
            head: head.to_lowercase(),
            body: body.to_owned(),
        }
    }

    pub fn get(&self, path: &str) -> Response {
        self.request(&format!("GET {path}"), "", "")
    }

    pub fn post(&self, path: &str, content: &Value) -> Response {
        self.request(&format!("POST {path}"), JSON, &content.to_string())
    }

    /// On the file that is open.
    pub fn act(&self, action: Value) -> Response {
        self.post(
            "/act",
            &json!({"opened": self.get("/screen").json()["opened"], "action": action}),
        )
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
