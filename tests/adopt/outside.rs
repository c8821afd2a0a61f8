//! Printing and parsing a type that the macro cannot see into.

use std::net::{IpAddr, Ipv4Addr};

use synbit::bx;

#[derive(Debug, Clone, PartialEq)]
struct Version(u8, u8);

impl std::fmt::Display for Version {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(out, "v{}", self.0)
    }
}

mod model {
    #[derive(Debug, PartialEq, synbit::Data)]
    pub struct Host {
        pub address: std::net::Ipv4Addr,
        pub port: u16,
    }
}
use model::Host;

bx! {
    #[lens(types(Host))]
    fn endpoint(host: &Host) -> String {
        format!("{}:{}", host.address, host.port)
    }

    #[lens]
    fn servers(text: &str) -> Vec<IpAddr> {
        text.lines().filter_map(|line| line.strip_prefix("server ")?.parse().ok()).collect()
    }

    #[lens]
    fn release(entry: &(Version, String)) -> (String, String) {
        (entry.0.to_string(), entry.1.clone())
    }
}

#[test]
fn a_printed_value_is_parsed_back() {
    let host = |last, port| Host { address: Ipv4Addr::new(192, 0, 2, last), port };
    assert_eq!(EndpointLens::new().put(&host(1, 80), &"192.0.2.17:8".into()), Ok(host(17, 8)));
    assert!(EndpointLens::new().put(&host(1, 80), &"192.0.2:80".into()).is_err());
}

#[test]
fn a_parsed_value_is_printed_back() {
    let view = vec![IpAddr::from([192, 0, 2, 2]), IpAddr::from([192, 0, 2, 3])];
    let text = ServersLens::new().put(&"# dns\nserver 192.0.2.1\n".into(), &view);
    assert_eq!(text.unwrap(), "# dns\nserver 192.0.2.2\nserver 192.0.2.3\n");
}

#[test]
fn without_from_str_the_text_is_read_only() {
    let (lens, entry) = (ReleaseLens::new(), (Version(1, 2), "a".to_string()));
    assert_eq!(lens.put(&entry, &("v1".into(), "b".into())), Ok((Version(1, 2), "b".into())));
    let error = lens.put(&entry, &("v2".into(), "a".into())).unwrap_err();
    assert_eq!(error.to_string(), "view.0 cannot be stored: its type has no `FromStr`");
}
