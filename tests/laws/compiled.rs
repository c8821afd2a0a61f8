//! Helpers that run as compiled Rust, constants from outside the block, and the order of opaque values.

use std::cmp::Reverse;
use std::net::Ipv4Addr;

use synbit::ErrorKind;

use crate::support::{applied, declined, edited, put, refusal, strings};

const PREFIX: &str = "x-";
const SEPARATOR: char = '=';
static RESERVED: [&str; 2] = ["root", "admin"];

mod limits {
    pub const STEP: u32 = 5;
}

synbit::bx!(
    #[derive(Debug, Clone, PartialEq)]
    struct Host {
        name: String,
        address: Ipv4Addr,
        port: u16,
    }

    impl Host {
        #[read_only]
        fn is_private(&self) -> bool {
            self.address.is_private()
        }

        #[put(|old, last| {
            let old = old.ok_or("a new host has no network")?;
            Ok(Self { address: (old.address.to_bits() & !0xFF | u32::from(*last)).into(), ..old.clone() })
        })]
        fn last_octet(&self) -> u8 {
            self.address.octets()[3]
        }
    }

    #[put(|_, text| Ok(text.trim().parse()?))]
    fn dotted(address: &Ipv4Addr) -> String {
        address.to_string()
    }

    #[read_only]
    fn initial<'n>(name: &'n str, fallback: Option<&'n str>) -> Option<&'n str> {
        name.char_indices().nth(1).map(|(end, _)| &name[..end]).or(fallback)
    }

    #[read_only]
    fn explosive(port: u16) -> u16 {
        assert!(port != 13, "unlucky");
        port
    }

    #[lens]
    #[put(|_, digits| Ok(u32::from_str_radix(digits, radix)?))]
    fn in_radix(number: u32, #[fixed] radix: u32) -> String {
        let digits = std::iter::successors(Some(number), |rest| Some(rest / radix).filter(|rest| *rest > 0));
        digits.filter_map(|rest| char::from_digit(rest % radix, radix)).fold(String::new(), |text, digit| format!("{digit}{text}"))
    }

    #[lens]
    fn private_hosts(hosts: &[Host]) -> Vec<(String, String, Option<String>)> {
        let mut shown: Vec<_> = hosts.iter().filter(|host| host.is_private()).collect();
        shown.sort_by_key(|host| (Reverse(host.address), host.port));
        shown.iter().map(|host| (host.name.clone(), dotted(&host.address), initial(&host.name, None).map(String::from))).collect()
    }

    #[lens]
    fn last_octets(hosts: &[Host]) -> Vec<u8> {
        hosts.iter().map(Host::last_octet).collect()
    }

    #[lens]
    fn range(hosts: &[Host], #[fixed] from: Ipv4Addr) -> (Vec<u16>, Option<Ipv4Addr>) {
        (hosts.iter().filter(|host| host.address >= from).map(|host| host.port).collect(), hosts.iter().map(|host| host.address).max())
    }

    #[lens]
    fn checked_port(port: u16) -> (u16, u16) {
        (port, explosive(port))
    }

    #[lens]
    fn extensions(lines: &[String]) -> Vec<(String, String)> {
        let pairs = lines.iter().filter_map(|line| line.strip_prefix(PREFIX)?.split_once(SEPARATOR));
        let reserved: [&str; 2] = RESERVED;
        pairs.filter(|(key, _)| !reserved.contains(key)).map(|(key, value)| (format!("{PREFIX}{key}"), value.into())).collect()
    }

    #[lens]
    fn stepped(count: u32) -> u32 {
        count * limits::STEP
    }
);

fn host(name: &str, address: [u8; 4], port: u16) -> Host {
    Host { name: name.into(), address: address.into(), port }
}

fn hosts() -> Vec<Host> {
    vec![host("ann", [10, 0, 0, 1], 1), host("web", [192, 0, 2, 1], 2), host("bo", [10, 0, 0, 2], 3)]
}

#[test]
fn compiled_code_filters_sorts_and_is_written_back() {
    let updated = edited(PrivateHostsLens::new(), hosts(), |rows| rows[0].1 = "10.0.0.9".into());
    assert_eq!(updated, [hosts()[0].clone(), hosts()[1].clone(), host("bo", [10, 0, 0, 9], 3)]);
    assert!(
        refusal(PrivateHostsLens::new(), hosts(), |rows| rows[0].1 = "192.0.2.9".into()).contains("filter")
    );
    let message = refusal(PrivateHostsLens::new(), hosts(), |rows| rows[1].1 = "10.".into());
    assert!(message.starts_with("view[1].1 cannot be stored: invalid IPv4"), "{message}");
}

#[test]
fn a_way_back_sees_the_old_value_and_the_other_parameters() {
    assert_eq!(put(LastOctetsLens::new(), hosts(), vec![1, 7, 2])[1], host("web", [192, 0, 2, 7], 2));
    assert!(refusal(LastOctetsLens::new(), hosts(), |octets| octets.push(4)).contains("has no network"));
    assert_eq!(put(InRadixLens::new(3), 0, "12".into()), 5);
}

#[test]
fn apply_takes_another_spelling_and_renews_what_is_only_read() {
    assert_eq!(applied(InRadixLens::new(16), 0, |digits| *digits = "00FF".into()), 255);
    let updated = applied(PrivateHostsLens::new(), hosts(), |rows| {
        (rows[0].0, rows[0].1) = ("cy".into(), " 192.0.2.9".into())
    });
    assert_eq!(updated[2], host("cy", [192, 0, 2, 9], 3));
    assert!(declined(PrivateHostsLens::new(), hosts(), |rows| rows[0].2 = None).starts_with("view[0].2"));
}

#[test]
fn opaque_values_are_ordered() {
    let lens = RangeLens::new([10, 0, 0, 2].into());
    assert_eq!(lens.get(&hosts()), Ok((vec![2, 3], Some([192, 0, 2, 1].into()))));
    assert_eq!(edited(lens, hosts(), |view| view.0[1] = 8)[2], host("bo", [10, 0, 0, 2], 8));
}

#[test]
fn a_panic_in_a_helper_is_an_error() {
    assert_eq!(CheckedPortLens::new().get(&13).unwrap_err().kind(), ErrorKind::Panicked);
    refusal(CheckedPortLens::new(), 1, |ports| *ports = (13, 13));
}

#[test]
fn constants_come_from_outside() {
    let updated =
        put(ExtensionsLens::new(), strings(["x-root=1", "y", "x-a=2"]), vec![("x-b".into(), "3".into())]);
    assert_eq!(updated, ["x-root=1", "y", "x-b=3"]);
    assert_eq!(put(SteppedLens::new(), 0, 35), 7);
}
