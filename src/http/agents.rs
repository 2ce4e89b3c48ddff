//! ureq's agents, each a pool of connections: one for each set of roots and each tunnel, made when first needed.

use std::collections::HashMap;
use std::path::Path;
use std::sync::Arc;

use parking_lot::Mutex;
use ureq::Agent;
use ureq::tls::{Certificate, PemItem, RootCerts, TlsConfig};
use ureq::unversioned::transport::{ConnectProxyConnector, Connector, RustlsConnector};

use super::connection::{Names, Tcp};
use super::forwarding::Forwarding;

const MOST_AGENTS: usize = 16;
const MOST_IDLE_CONNECTIONS: usize = 128;

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Roots {
    /// Plain HTTP does not pay for reading the system's.
    Unneeded,
    System,
    Pem(Vec<u8>),
}

impl Roots {
    pub fn read(file: &Path) -> Result<Self, String> {
        let failed = |why: &dyn std::fmt::Display| format!("cannot read the roots in {}: {why}", file.display());
        let pem = crate::store::read_regular(file).map_err(|error| failed(&error))?;
        if certificates_in(&pem).is_empty() { Err(failed(&"it holds no PEM certificate")) } else { Ok(Self::Pem(pem)) }
    }

    fn certificates(&self) -> Vec<Certificate<'static>> {
        match self {
            Self::Unneeded => Vec::new(),
            Self::Pem(pem) => certificates_in(pem),
            Self::System => {
                let found = rustls_native_certs::load_native_certs().certs;
                found.iter().map(|der| Certificate::from_der(der).to_owned()).collect()
            }
        }
    }
}

fn certificates_in(pem: &[u8]) -> Vec<Certificate<'static>> {
    let certificate = |item| if let PemItem::Certificate(certificate) = item { Some(certificate) } else { None };
    ureq::tls::parse_pem(pem).map_while(Result::ok).filter_map(certificate).collect()
}

#[derive(PartialEq, Eq, Hash)]
pub(super) struct Route {
    pub roots: Roots,
    pub tunnel: Option<ureq::Proxy>,
}

#[derive(Default)]
pub(super) struct Agents(Mutex<HashMap<Route, Agent>>);

impl Agents {
    pub fn get(&self, route: Route) -> Agent {
        let mut agents = self.0.lock();
        if agents.len() >= MOST_AGENTS && !agents.contains_key(&route) {
            agents.clear();
        }
        agents.entry(route).or_insert_with_key(new_agent).clone()
    }
}

fn new_agent(route: &Route) -> Agent {
    // Named here, so that a host's own choice for the process is neither needed nor changed.
    #[allow(deprecated, reason = "ring lacks post-quantum key exchange, but is far smaller to build than aws-lc")]
    let provider = rustls::crypto::ring::default_provider();
    let tls = TlsConfig::builder()
        .unversioned_rustls_crypto_provider(Arc::new(provider))
        .root_certs(RootCerts::Specific(Arc::new(route.roots.certificates())));
    let config = Agent::config_builder()
        .tls_config(tls.build())
        .proxy(route.tunnel.clone())
        .http_status_as_error(false)
        .max_redirects(0)
        .max_redirects_will_error(false)
        .allow_non_standard_methods(true)
        .max_idle_connections(MOST_IDLE_CONNECTIONS)
        .max_idle_connections_per_host(MOST_IDLE_CONNECTIONS)
        .user_agent(concat!("moonshell/", env!("CARGO_PKG_VERSION")));
    let connector =
        ().chain(ConnectProxyConnector::default()).chain(Tcp).chain(RustlsConnector::default()).chain(Forwarding);
    Agent::with_parts(config.build(), connector, Names)
}
