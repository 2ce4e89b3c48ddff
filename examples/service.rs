//! A tokio service with a console on a socket. Start it, and then run `moonshell attach service.sock`.
//!
//! ```sh
//! cargo run --example service --features tokio,tracing
//! ```

use std::sync::Arc;
use std::time::Duration;

use moonshell::{Failure, Shell};
use tokio::sync::Mutex;
use tracing_subscriber::prelude::*;

/// The service's state: the parcels that are on their way.
#[derive(Clone, Default)]
struct Depot(Arc<Mutex<Vec<String>>>);

impl Depot {
    async fn parcels(self) -> Result<Vec<String>, Failure> {
        Ok(self.0.lock().await.clone())
    }

    async fn ship(self, city: String) -> Result<usize, Failure> {
        tokio::time::sleep(Duration::from_millis(200)).await;
        tracing::info!(city, "a parcel has left");
        let mut parcels = self.0.lock().await;
        parcels.push(city);
        Ok(parcels.len())
    }
}

#[tokio::main]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    let (runtime, depot) = (tokio::runtime::Handle::current(), Depot::default());
    let console = Shell::spawn(move || {
        let shipping = depot.clone();
        let mut shell = Shell::builder()
            .source("service.lua", include_str!("service.lua"))
            .tokio(runtime)
            .async_function("parcels", move |()| depot.clone().parcels())
            .async_function("ship", move |city| shipping.clone().ship(city))
            .build()?;
        shell.listen("service.sock")?;
        Ok(shell)
    })?;
    tracing_subscriber::registry().with(console.handle()).init();
    println!("Listening on service.sock");

    tokio::signal::ctrl_c().await?;
    // This cancels what is running, tells the clients and removes the socket.
    drop(console);
    println!("Stopped");
    Ok(())
}
