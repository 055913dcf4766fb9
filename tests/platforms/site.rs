//! Serves the site on the loopback address, with a script that posts the app's report back. That is
//! written to a file, so that a browser can be driven just as the window is.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};

const RELAY: &str = r#"
(async () => {
  for (let sent; ; await new Promise((resolve) => setTimeout(resolve, 20))) {
    if (sent !== window.hiernavReport) await fetch("report", { method: "POST", body: (sent = window.hiernavReport) });
  }
})();
"#;

/// Serves until the process ends, and returns the page's address.
pub fn serve(report: PathBuf) -> String {
    let site = PathBuf::from(std::env::var_os("SITE").expect("SITE names the built site"));
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}/index.html?report", listener.local_addr().unwrap());
    std::thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let (site, report) = (site.clone(), report.clone());
            std::thread::spawn(move || answer(&stream, &site, &report));
        }
    });
    address
}

fn answer(mut stream: &TcpStream, site: &Path, report: &Path) -> io::Result<()> {
    let mut reader = BufReader::new(stream);
    let lines = reader.by_ref().lines().map_while(Result::ok);
    let head = Vec::from_iter(lines.take_while(|line| !line.is_empty()));
    let path = head.first().and_then(|line| line.split([' ', '?']).nth(1)).unwrap_or("/");
    let mut body = Vec::new();
    if path == "/report" {
        let length = head.iter().find_map(|line| line.strip_prefix("Content-Length: "));
        let mut state = vec![0; length.map_or(0, |length| length.parse().unwrap())];
        reader.read_exact(&mut state)?;
        std::fs::write(report.with_extension("part"), state)?;
        std::fs::rename(report.with_extension("part"), report)?;
    } else {
        body = std::fs::read(site.join(&path[1..]))?;
    }
    if path == "/load.js" {
        body.extend(RELAY.bytes());
    }
    let kind = match path.rsplit('.').next() {
        Some("html") => "text/html",
        Some("js") => "text/javascript",
        Some("css") => "text/css",
        _ => "text/plain",
    };
    let length = body.len();
    write!(stream, "HTTP/1.0 200 OK\r\nContent-Type: {kind}\r\nContent-Length: {length}\r\n\r\n")?;
    stream.write_all(&body)
}
