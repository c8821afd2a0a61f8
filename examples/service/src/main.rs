use std::net::Ipv4Addr;

use synbit_service::{Store, model, router};
use tokio::net::TcpListener;

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, 3000)).await?;
    println!("try http://{}/v2/1/tickets", listener.local_addr()?);
    axum::serve(listener, router(&Store::new(model::sample().into()))).await
}
