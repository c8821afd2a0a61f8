//! Formats whose records have columns, braces, stamps or a binary head.

use crate::{check, pair, with};

synbit::bx! {
    #[derive(Debug, Clone, PartialEq)]
    struct Mount { device: String, point: String, options: Vec<String>, pass: u8 }

    #[lens]
    fn mounts(text: &str) -> Vec<Mount> {
        text.lines()
            .filter(|line| !line.starts_with('#'))
            .filter_map(|line| {
                let fields: Vec<&str> = line.split_whitespace().collect();
                let [device, point, _, options, _, pass] = fields[..] else { return None };
                let options = options.split(',').map(String::from).collect();
                Some(Mount { device: device.into(), point: point.into(), options, pass: pass.parse().ok()? })
            })
            .collect()
    }

    #[derive(Debug, Clone, PartialEq)]
    struct Work { kind: String, label: String, fields: Vec<(String, String)> }

    fn field(line: &str) -> Option<(String, String)> {
        let (name, value) = line.split_once('=')?;
        let value = value.trim().trim_end_matches(',').strip_prefix('{')?.strip_suffix('}')?;
        Some((name.trim().to_lowercase(), value.to_string()))
    }

    #[lens]
    fn works(text: &str) -> Vec<Work> {
        text.split('@')
            .skip(1)
            .filter_map(|entry| {
                let (kind, rest) = entry.split_once('{')?;
                let (label, body) = rest.split_once(',')?;
                Some(Work { kind: kind.to_lowercase(), label: label.to_string(), fields: body.lines().filter_map(field).collect() })
            })
            .collect()
    }

    fn verse(line: &str) -> Option<(u32, String)> {
        let (stamp, words) = line.strip_prefix('[')?.split_once(']')?;
        let (minutes, rest) = stamp.split_once(':')?;
        let (seconds, hundredths) = rest.split_once('.')?;
        let time = minutes.parse::<u32>().ok()? * 60_000 + seconds.parse::<u32>().ok()? * 1000 + hundredths.parse::<u32>().ok()? * 10;
        Some((time, words.trim().to_string()))
    }

    #[lens]
    fn lyrics(text: &str) -> Vec<(u32, String)> {
        text.lines().filter_map(verse).collect()
    }

    fn labels(bytes: &[u8]) -> Option<Vec<String>> {
        let (len, rest) = bytes.split_first()?;
        if *len == 0 {
            return Some(Vec::new());
        }
        let label = String::from_utf8(rest.get(..*len as usize)?.to_vec()).ok()?;
        let mut all = vec![label];
        all.extend(labels(&rest[*len as usize..])?);
        Some(all)
    }

    #[lens]
    fn question(packet: &[u8]) -> Option<(u16, Vec<String>)> {
        let id = u16::from_be_bytes([*packet.first()?, *packet.get(1)?]);
        Some((id, labels(packet.get(4..)?)?))
    }
}

#[test]
fn fstab() {
    let text = "# device  point  type  options  dump  pass\n/dev/sda1  /      ext4  rw,noatime  0  1\n/dev/sdb1  /data  xfs   defaults    0  2\n";
    check(MountsLens::new(), text.into(), &[
        (&|all| all[0].options.push("discard".into()), with(text, "noatime", "noatime,discard")),
        (&|all| _ = all[0].options.remove(0), with(text, "rw,", "")),
        (&|all| all[1].pass = 0, with(text, "0  2", "0  0")),
        (&|all| _ = all.remove(0), with(text, "/dev/sda1  /      ext4  rw,noatime  0  1\n", "")),
        (&|all| all.swap(0, 1), "# device  point  type  options  dump  pass\n/dev/sdb1  /data  xfs   defaults    0  2\n/dev/sda1  /      ext4  rw,noatime  0  1\n".into()),
    ]);
}

#[test]
fn bibtex() {
    let first = "@Book{moby,\n  Title = {Moby Dick},\n  year = {1851},\n  month = oct,\n}\n";
    let second = "@article{rain,\n  title = {On Rain},\n}\n";
    let text = &format!("% Sources\n\n{first}\n{second}");
    let work = || Work { kind: "misc".into(), label: "map".into(), fields: vec![pair("title", "A Map")] };
    check(
        WorksLens::new(),
        text.into(),
        &[
            (&|all| all[0].fields[0].1 = "The Whale".into(), with(text, "Moby Dick", "The Whale")),
            (
                &|all| all[1].fields.push(pair("year", "1990")),
                with(text, "Rain},\n", "Rain},\n  year = {1990},\n"),
            ),
            (&|all| all.push(work()), format!("{text}\n@misc{{map,\n  title = {{A Map}},\n}}\n")),
            (&|all| _ = all.remove(0), format!("% Sources\n\n{second}")),
            (&|all| all.swap(0, 1), format!("% Sources\n\n{second}\n{first}")),
        ],
    );
}

#[test]
fn timed_lyrics() {
    let text = "[ar:The Larks]\n[00:12.50] Morning comes\n[00:58.00] Evening goes\n";
    check(
        LyricsLens::new(),
        text.into(),
        &[
            (&|all| all[1].0 += 3000, with(text, "00:58.00", "01:01.00")),
            (
                &|all| all.iter_mut().for_each(|own| own.0 += 600),
                with(&with(text, "12.50", "13.10"), "58.00", "58.60"),
            ),
            (&|all| all.push((125_070, "Night stays".into())), format!("{text}[02:05.07] Night stays\n")),
            (&|all| all[0].1 = "Dawn [softly]".into(), with(text, "Morning comes", "Dawn [softly]")),
            (&|all| _ = all.remove(0), with(text, "[00:12.50] Morning comes\n", "")),
        ],
    );
}

#[test]
fn a_name_in_a_dns_question() {
    let packet = |id: &[u8], name: &[u8]| [id, b"\x01\x20", name, b"\0\0\x1c\0\x01"].concat();
    fn own(view: &mut Option<(u16, Vec<String>)>) -> &mut Vec<String> {
        &mut view.as_mut().unwrap().1
    }
    check(
        QuestionLens::new(),
        packet(b"\0\x07", b"\x03www\x04shop\x03org"),
        &[
            (&|view| view.as_mut().unwrap().0 = 258, packet(b"\x01\x02", b"\x03www\x04shop\x03org")),
            (&|view| own(view)[1] = "bakery".into(), packet(b"\0\x07", b"\x03www\x06bakery\x03org")),
            (&|view| _ = own(view).remove(0), packet(b"\0\x07", b"\x04shop\x03org")),
            (&|view| own(view).push("uk".into()), packet(b"\0\x07", b"\x03www\x04shop\x03org\x02uk")),
            (&|view| own(view).swap(0, 1), packet(b"\0\x07", b"\x04shop\x03www\x03org")),
        ],
    );
}
