//! HTTP on the loopback address.

use std::future::poll_fn;
use std::net::{Ipv4Addr, TcpListener};
use std::pin::Pin;
use std::sync::Arc;

use anyhow::{Context, Result};
use axum::body::{Body, HttpBody};
use axum::extract::multipart::MultipartError;
use axum::extract::{self, DefaultBodyLimit, FromRequest, Multipart, Query, State};
use axum::http::{Method, StatusCode, header};
use axum::response::{Html, IntoResponse, Response};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

use super::exchange::{FormAnswers, HttpRequest, Reply, SentFile};
use super::filing;
use super::guard::Guard;
use super::routes::{self, MOST_MEBIBYTES};
use super::visit::{Desk, uploads_in};
use crate::language::{Language, phrase};
use crate::workflow::Settings;

const MOST_BYTES: usize = MOST_MEBIBYTES << 20;

/// Each page's own policy says which script it may run, if any. No page may reach another site.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; img-src data:; \
                      form-action 'self'; frame-ancestors 'none'; base-uri 'none'";

pub(crate) struct Server {
    listener: TcpListener,
    guard: Guard,
}

struct Shared {
    guard: Guard,
    desk: Desk,
}

impl Server {
    /// Port 0 is any free one.
    pub fn bind(port: u16) -> Result<Self> {
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))
            .with_context(|| format!("cannot listen on port {port}. Choose another"))?;
        let guard = Guard::new(listener.local_addr()?.port())
            .map_err(|error| anyhow::anyhow!("cannot make a key: {error}"))?;
        Ok(Self { listener, guard })
    }

    pub fn address(&self) -> String {
        self.guard.address()
    }

    /// What a desk on this folder was filing when it was stopped, in sentences.
    pub fn left_unfiled(settings: &Settings) -> Vec<String> {
        let interrupted = filing::interrupted_in(settings, &uploads_in(&settings.output));
        interrupted.iter().map(|drop| drop.in_words(settings.language)).collect()
    }

    /// Runs until the process is stopped, which the output folder bears at any moment.
    pub fn serve(self, settings: Settings) -> Result<()> {
        let desk = Desk::new(settings, self.guard.root());
        let shared = Shared { guard: self.guard, desk };
        let router = axum::Router::new()
            .fallback(answer)
            .layer(DefaultBodyLimit::max(MOST_BYTES))
            .with_state(Arc::new(shared));
        self.listener.set_nonblocking(true)?;
        tokio::runtime::Builder::new_current_thread().enable_all().build()?.block_on(async {
            Ok(axum::serve(tokio::net::TcpListener::from_std(self.listener)?, router).await?)
        })
    }
}

async fn answer(State(shared): State<Arc<Shared>>, http: extract::Request) -> Response {
    let Some(path) = shared.guard.admit(http.headers(), http.uri().path()).map(str::to_owned) else {
        return (
            StatusCode::FORBIDDEN,
            Language::ALL.map(|language| language.text(phrase::desk::WRONG_ADDRESS)).join("\n"),
        )
            .into_response();
    };
    let request = match receive(path, http).await {
        Ok(request) => request,
        Err(status) => return status.into_response(),
    };
    // On Back, Chromium shows its own copy even of a page that must not be stored, unless a cookie has changed since.
    let cookie =
        format!("changed={}; Path={}; HttpOnly; SameSite=Strict", shared.desk.new_token(), shared.desk.root);
    let work = move || routes::answer(&shared.desk, &request);
    let Ok((status, reply)) = tokio::task::spawn_blocking(work).await else {
        return StatusCode::INTERNAL_SERVER_ERROR.into_response();
    };
    let headers = [
        (header::CONTENT_SECURITY_POLICY, POLICY),
        (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        (header::REFERRER_POLICY, "same-origin"),
        (header::CACHE_CONTROL, "no-store"),
    ];
    match reply {
        Reply::Page(page) => (status, headers, Html(page)).into_response(),
        Reply::PassingPage(page) => (status, headers, [(header::REFRESH, "1")], Html(page)).into_response(),
        Reply::Redirect(path) => {
            (status, headers, [(header::LOCATION, path), (header::SET_COOKIE, cookie)]).into_response()
        }
        Reply::Download { name, bytes } => {
            let disposition =
                format!("attachment; filename*=UTF-8''{}", utf8_percent_encode(&name, NON_ALPHANUMERIC));
            (status, headers, [(header::CONTENT_DISPOSITION, disposition)], bytes).into_response()
        }
    }
}

async fn receive(path: String, http: extract::Request) -> Result<HttpRequest, StatusCode> {
    let Query(fields) = Query::try_from_uri(http.uri()).map_err(|_| StatusCode::BAD_REQUEST)?;
    let mut request = HttpRequest {
        is_post: http.method() == Method::POST,
        path,
        fields: FormAnswers(fields),
        ..HttpRequest::default()
    };
    let length = http
        .headers()
        .get(header::CONTENT_LENGTH)
        .and_then(|length| length.to_str().ok()?.parse::<usize>().ok());
    request.is_too_large = length.is_some_and(|length| length > MOST_BYTES);
    if request.is_too_large {
        discard(http.into_body()).await;
    } else if request.is_post {
        let form = Multipart::from_request(http, &()).await.map_err(|_| StatusCode::BAD_REQUEST)?;
        read_form(form, &mut request).await.map_err(|error| error.status())?;
    }
    Ok(request)
}

/// A browser listens for no answer until it has sent everything, and shows an error of its own if it cannot.
async fn discard(mut body: Body) {
    while let Some(Ok(_)) = poll_fn(|context| Pin::new(&mut body).poll_frame(context)).await {}
}

async fn read_form(mut form: Multipart, request: &mut HttpRequest) -> Result<(), MultipartError> {
    while let Some(part) = form.next_field().await? {
        let field = part.name().unwrap_or_default().to_owned();
        match part.file_name().map(str::to_owned) {
            // A browser sends this when no file is chosen.
            Some(name) if name.is_empty() => {}
            Some(name) => request.files.push(SentFile { field, name, bytes: part.bytes().await? }),
            None => _ = request.fields.0.insert(field, part.text().await?),
        }
    }
    Ok(())
}
