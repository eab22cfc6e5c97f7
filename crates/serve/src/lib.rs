//! The live what-if page: a server for one planner, on this computer only.
//!
//! This crate is internal to qualcap, but its routes are a promise: `docs/report.md` lists them.

mod guard;
mod routes;
mod work;

use std::io;
use std::net::{Ipv4Addr, TcpListener};

use hyper_util::rt::{TokioIo, TokioTimer};
use hyper_util::service::TowerToHyperService;
use qualcap_workspace::live::Workspace;

/// A port on 127.0.0.1. Port 0 is any that is free.
pub fn listen(port: u16) -> io::Result<TcpListener> {
    TcpListener::bind((Ipv4Addr::LOCALHOST, port))
}

/// Serves until the process ends.
pub fn serve(listener: TcpListener, workspace: Workspace) -> io::Result<()> {
    let limit = workspace.time_limit();
    let routes = routes::router(workspace, listener.local_addr()?.port());
    listener.set_nonblocking(true)?;
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?
        .block_on(async {
            let mut listener = tokio::net::TcpListener::from_std(listener)?;
            loop {
                let (stream, _) = axum::serve::Listener::accept(&mut listener).await;
                // axum's own loop sets no limit on the time that a request's head may take.
                let mut http = hyper::server::conn::http1::Builder::new();
                http.timer(TokioTimer::new()).header_read_timeout(limit);
                tokio::spawn(http.serve_connection(
                    TokioIo::new(stream),
                    TowerToHyperService::new(routes.clone()),
                ));
            }
        })
}
