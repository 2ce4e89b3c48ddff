//! The proxy variables, read as curl reads them. ureq would take any of them for any scheme.

use std::net::IpAddr;

use super::url::{Origin, Url};

pub(super) struct Proxy {
    pub origin: Origin,
    pub authorization: Option<String>,
    /// With its user and password.
    pub url: String,
}

/// The name that is set, in lower or upper case, and its value.
fn variable(name: &str) -> Option<(String, String)> {
    [name.to_owned(), name.to_ascii_uppercase()].into_iter().find_map(|name| {
        let value = std::env::var(&name).ok().filter(|value| !value.trim().is_empty())?;
        Some((name, value.trim().to_owned()))
    })
}

impl Proxy {
    pub fn for_origin(target: &Origin) -> Result<Option<Self>, String> {
        let own = variable(if target.is_secure { "https_proxy" } else { "http_proxy" });
        let Some((name, value)) = own.or_else(|| variable("all_proxy")) else { return Ok(None) };
        let exceptions = variable("no_proxy").unwrap_or_default().1.to_ascii_lowercase();
        if exceptions.split([',', ' ']).any(|exception| covers(exception, target)) {
            return Ok(None);
        }
        let url = if value.contains("://") { value } else { format!("http://{value}") };
        let (parsed, authorization) = Url::parse(url.as_bytes()).map_err(|why| format!("the proxy in {name} {why}"))?;
        Ok(Some(Self { origin: parsed.origin, authorization, url }))
    }
}

/// An item of `no_proxy` is `*`, an address, a network, or a domain with all that is under it. It may have a port.
fn covers(exception: &str, target: &Origin) -> bool {
    let exception = exception.strip_suffix(&format!(":{}", target.port)).unwrap_or(exception);
    if exception == "*" {
        return true;
    }
    if let Ok(address) = target.host.trim_matches(['[', ']']).parse() {
        return network_holds(exception.trim_matches(['[', ']']), address).unwrap_or(false);
    }
    let domain = exception.trim_start_matches(['*', '.']);
    !domain.is_empty() && target.host.strip_suffix(domain).is_some_and(|start| start.is_empty() || start.ends_with('.'))
}

fn network_holds(network: &str, address: IpAddr) -> Option<bool> {
    let (base, length) = network.split_once('/').unwrap_or((network, "128"));
    let (same_bits, all_bits) = match (base.parse().ok()?, address) {
        (IpAddr::V4(base), IpAddr::V4(address)) => ((base.to_bits() ^ address.to_bits()).leading_zeros(), 32),
        (IpAddr::V6(base), IpAddr::V6(address)) => ((base.to_bits() ^ address.to_bits()).leading_zeros(), 128),
        _ => return None,
    };
    Some(same_bits >= length.parse::<u32>().ok()?.min(all_bits))
}
