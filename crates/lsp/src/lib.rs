#![doc = include_str!("../README.md")]

mod actions;
mod assist;
mod client;
mod diagnostics;
mod file;
mod highlight;
mod markup;
mod server;
mod transport;

use std::io::{self, BufRead, Write};

use lsp_server::Message;

/// Serves one client until it says `exit` or closes its end. It gives whether `shutdown` came first.
///
/// A malformed message gets an error reply. Only a failure to read or write ends the session early.
pub fn serve(mut input: impl BufRead, mut output: impl Write) -> io::Result<bool> {
    let mut server = server::Server::default();
    while let Some(received) = transport::receive(&mut input)? {
        match received {
            Ok(Message::Request(request)) => Message::from(server.answer(request)).write(&mut output)?,
            Ok(Message::Notification(notification)) if notification.method == "exit" => break,
            Ok(Message::Notification(notification)) => {
                server
                    .take_note(notification)
                    .into_iter()
                    .try_for_each(|reply| Message::from(reply).write(&mut output))?;
            }
            Ok(Message::Response(_)) => {}
            Err(malformed) => malformed.reply(&mut output)?,
        }
        server
            .take_requests()
            .into_iter()
            .try_for_each(|request| Message::from(request).write(&mut output))?;
    }
    Ok(server.is_shut_down())
}
