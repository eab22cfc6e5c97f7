//! Keeps other sites out. A foreign name in Host is DNS rebinding, and a foreign Origin is another
//! page's script.

use std::time::Duration;

use axum::extract::{Request, State};
use axum::http::{HeaderName, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use qualcap_driver::Control;

const POLICY: &str = "default-src 'none'; script-src 'self'; connect-src 'self'; style-src \
                      'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'; \
                      frame-ancestors 'none'";

const LOCAL_HOSTS: [&str; 3] = ["127.0.0.1", "localhost", "[::1]"];

#[derive(Clone, Copy)]
pub(crate) struct Guard {
    pub port: u16,
    pub time_limit: Duration,
}

/// The port that a header names on this computer. Behind a port forward it is not the server's.
fn local_port<'a>(value: &'a HeaderValue, scheme: &str) -> Option<&'a str> {
    let authority = value.to_str().ok()?.strip_prefix(scheme)?;
    let is_port = |port: &str| port.parse::<u16>().is_ok();
    let (host, port) = authority
        .rsplit_once(':')
        .filter(|(_, port)| is_port(port))
        .unwrap_or((authority, "80"));
    LOCAL_HOSTS
        .iter()
        .any(|local| host.eq_ignore_ascii_case(local))
        .then_some(port)
}

pub(crate) async fn check(
    State(guard): State<Guard>,
    mut request: Request,
    next: Next,
) -> Response {
    // The limit runs from here, so that nothing can be changed after the answer has said that
    // nothing was.
    request
        .extensions_mut()
        .insert(Control::default().with_time_limit(guard.time_limit));
    let headers = request.headers();
    // Another site may link to the page, but not set it to work.
    let foreign = headers
        .get("sec-fetch-site")
        .is_some_and(|site| site != "same-origin" && site != "none")
        && request.uri().path() != "/";
    let port = headers
        .get(header::HOST)
        .and_then(|host| local_port(host, ""));
    let mut origins = headers.get_all(header::ORIGIN).iter();
    let allowed = port.is_some() && origins.all(|origin| local_port(origin, "http://") == port);
    let mut response = if allowed && !foreign {
        // The solver is stopped at the limit; this catches a body that never arrives, and a file
        // that is slow to read.
        let late = "that took too long, and nothing was changed; start qualcap serve with a \
                    higher --time-limit";
        let answer = tokio::time::timeout(
            guard.time_limit.saturating_add(Duration::from_secs(2)),
            next.run(request),
        )
        .await;
        answer.unwrap_or_else(|_| (StatusCode::REQUEST_TIMEOUT, late).into_response())
    } else {
        (
            StatusCode::FORBIDDEN,
            format!(
                "qualcap answers only its own page; open http://127.0.0.1:{}/",
                guard.port
            ),
        )
            .into_response()
    };
    for (name, value) in [
        ("content-security-policy", POLICY),
        ("x-content-type-options", "nosniff"),
        ("cache-control", "no-store"),
    ] {
        response.headers_mut().insert(
            HeaderName::from_static(name),
            HeaderValue::from_static(value),
        );
    }
    response
}
