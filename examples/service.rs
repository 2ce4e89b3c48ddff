//! A tokio service with a console on a socket. Start it, and then run `moonshell attach service.sock`.
//!
//! It also answers requests of its own, each in a session: `echo track | nc -U requests.sock`. On Windows
//! they come on the named pipe `\\.\pipe\service-requests`.
//!
//! ```sh
//! cargo run --example service --features tokio,tracing
//! ```

use std::error::Error;
use std::time::Duration;

use moonshell::serde_json::json;
use moonshell::{AsyncContext, Command, Failure, Handle, Shell};
use tokio::io::{AsyncBufReadExt, AsyncRead, AsyncReadExt, AsyncWrite, AsyncWriteExt, BufReader};
use tokio::sync::watch;
use tracing_subscriber::prelude::*;

/// The service's state: the parcels that are on their way.
#[derive(Clone, Default)]
struct Depot(watch::Sender<Vec<String>>);

impl Depot {
    async fn parcels(self) -> Result<Vec<String>, Failure> {
        Ok(self.0.borrow().clone())
    }

    async fn ship(self, city: String) -> Result<usize, Failure> {
        tokio::time::sleep(Duration::from_millis(200)).await;
        tracing::info!(city, "a parcel has left");
        let mut number = 0;
        self.0.send_modify(|parcels| {
            parcels.push(city);
            number = parcels.len();
        });
        Ok(number)
    }

    /// Emits each parcel, and then each new one as it leaves, until it is cancelled or its reader has left.
    async fn track(self, context: AsyncContext) -> Result<(), Failure> {
        let mut parcels = self.0.subscribe();
        for at in 0.. {
            let city = parcels.wait_for(|parcels| parcels.len() > at).await?[at].clone();
            context.emit(json!({ "number": at + 1, "city": city })).await?;
        }
        Ok(())
    }
}

/// Runs the line that a client sends, and sends back its output as that comes, and then its status.
async fn answer(
    shell: Handle,
    mut client: impl AsyncRead + AsyncWrite + Unpin,
) -> Result<(), Box<dyn Error + Send + Sync>> {
    let mut line = String::new();
    BufReader::new((&mut client).take(4096)).read_line(&mut line).await?;
    if !line.ends_with('\n') {
        return Err("the request is too long, or has no line end".into());
    }
    // No request sees another's module or aliases, and returning early cancels the line.
    let session = shell.session()?;
    let mut output = session.stream(line.trim());
    while let Some(piece) = output.next().await {
        client.write_all(piece.text.plain().as_bytes()).await?;
    }
    Ok(client.write_all(format!("status {}\n", output.finish().await.status()).as_bytes()).await?)
}

#[cfg(unix)]
mod requests {
    use std::io::Result;

    use tokio::net::{UnixListener, UnixStream};

    const SOCKET: &str = "requests.sock";

    pub struct Listener(UnixListener);

    impl Listener {
        pub fn new() -> Result<Self> {
            // One may be left from a crash. No other service has it, or `listen` would have failed.
            _ = std::fs::remove_file(SOCKET);
            UnixListener::bind(SOCKET).map(Self)
        }

        pub async fn accept(&mut self) -> Result<UnixStream> {
            Ok(self.0.accept().await?.0)
        }
    }

    impl Drop for Listener {
        fn drop(&mut self) {
            _ = std::fs::remove_file(SOCKET);
        }
    }
}

#[cfg(windows)]
mod requests {
    use std::io::Result;

    use tokio::net::windows::named_pipe::{NamedPipeServer, ServerOptions};

    const PIPE: &str = r"\\.\pipe\service-requests";

    pub struct Listener(NamedPipeServer);

    impl Listener {
        pub fn new() -> Result<Self> {
            ServerOptions::new().first_pipe_instance(true).create(PIPE).map(Self)
        }

        pub async fn accept(&mut self) -> Result<NamedPipeServer> {
            self.0.connect().await?;
            Ok(std::mem::replace(&mut self.0, ServerOptions::new().create(PIPE)?))
        }
    }
}

async fn serve_requests(shell: Handle, mut listener: requests::Listener) -> std::io::Result<()> {
    loop {
        let request = answer(shell.clone(), listener.accept().await?);
        tokio::spawn(async { request.await.inspect_err(|error| tracing::warn!(%error, "a request has failed")) });
    }
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn Error>> {
    let (runtime, depot) = (tokio::runtime::Handle::current(), Depot::default());
    let console = Shell::spawn(move || {
        let (shipping, tracking) = (depot.clone(), depot.clone());
        let track = Command::new("track")
            .description("Follows the parcels as they leave")
            .columns(["number", "city"])
            .run_async(move |call| Ok(tracking.clone().track(call.context()?)));
        let mut shell = Shell::builder()
            .source("service.lua", include_str!("service.lua"))
            .tokio(runtime)
            .async_function("parcels", move |()| depot.clone().parcels())
            .async_function("ship", move |city| shipping.clone().ship(city))
            .command(track)
            .build()?;
        shell.listen("service.sock")?;
        Ok(shell)
    })?;
    tracing_subscriber::registry().with(console.handle()).init();
    let requests = requests::Listener::new()?;
    println!("Listening on service.sock");

    tokio::select! {
        result = serve_requests(console.handle(), requests) => result?,
        result = tokio::signal::ctrl_c() => result?,
    }
    // This cancels what is running, tells the clients and removes the socket.
    drop(console);
    println!("Stopped");
    Ok(())
}
