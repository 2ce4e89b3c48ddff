//! Certificates, which the tests make.

use std::sync::Arc;

use rustls::ServerConfig;
use rustls::pki_types::PrivateKeyDer;

use super::server::{Server, reply};
use super::{app, go_with};

/// Also gives its certificate, as PEM.
pub fn secure_server(name: &str) -> (Server, String) {
    server_with(rcgen::CertificateParams::new([name.to_owned()]).unwrap())
}

fn server_with(params: rcgen::CertificateParams) -> (Server, String) {
    let pair = rcgen::KeyPair::generate().unwrap();
    let certificate = params.self_signed(&pair).unwrap();
    let key = PrivateKeyDer::Pkcs8(pair.serialize_der().into());
    #[allow(deprecated, reason = "it is the provider that the client has")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    let builder = ServerConfig::builder_with_provider(provider).with_safe_default_protocol_versions().unwrap();
    let config = builder.with_no_client_auth().with_single_cert(vec![certificate.der().clone()], key);
    (Server::start(Some(Arc::new(config.unwrap())), |_, peer| reply(peer, 200, "", "secure")), certificate.pem())
}

#[test]
fn a_refused_certificate_is_explained() {
    let mut params = rcgen::CertificateParams::new(["127.0.0.1".to_owned()]).unwrap();
    params.is_ca = rcgen::IsCa::Ca(rcgen::BasicConstraints::Unconstrained);
    let (authority, pem) = server_with(params);
    let (namesake, _) = secure_server("127.0.0.1");
    for (server, why) in [(authority, "marked as an authority's"), (namesake, "not signed by a trusted root")] {
        let app = app(&server, "return http.get(url, { ca = 'ca.pem' })");
        app.write("ca.pem", &pem);
        app.line("go").fails(1, why);
    }
}

#[test]
fn a_certificate_needs_a_trusted_root() {
    let (server, pem) = secure_server("127.0.0.1");
    let app = app(&server, "return assert(http.get(url, { ca = args.words[1] })).body");
    app.write("ca.pem", pem);
    app.line("go").fails(1, "certificate is not signed by a trusted root");
    app.line("go ca.pem; go ca.pem; go").after("secure\nsecure\n").fails(1, "trusted root");
    assert_eq!(server.opened(), 3);
    go_with(&app, &[("SSL_CERT_FILE", "ca.pem")]).prints("secure\n");
    app.line("go app.lua").fails(1, "cannot read the roots in app.lua: it holds no PEM certificate");
}

#[test]
fn a_certificate_must_name_the_host() {
    let (server, pem) = secure_server("other.test");
    let app = app(&server, "return http.get(url, { ca = 'ca.pem' })");
    app.write("ca.pem", pem);
    app.line("go").fails(1, "not valid for name");
    assert!(server.asked().is_empty());
}
