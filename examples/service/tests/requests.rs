//! Drives the router, without a socket.

use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use synbit_service::model::{Ticket, sample};
use synbit_service::{Store, router};
use tower::ServiceExt;

async fn send(store: &Store, method: &str, path: &str, body: Value) -> (u16, Value) {
    let request = Request::builder().method(method).uri(path).header("content-type", "application/json");
    let response = router(store).oneshot(request.body(Body::from(body.to_string())).unwrap()).await.unwrap();
    let status = response.status().as_u16();
    (status, serde_json::from_slice(&to_bytes(response.into_body(), usize::MAX).await.unwrap()).unwrap())
}

/// A fresh store, and what `path` shows of it.
async fn opened(path: &str) -> (Store, Value) {
    let store = Store::new(sample().into());
    let view = send(&store, "GET", path, Value::Null).await.1;
    (store, view)
}

fn places(errors: &Value) -> Vec<&str> {
    errors.as_array().unwrap().iter().map(|error| error["place"].as_str().unwrap()).collect()
}

#[tokio::test]
async fn an_old_client_edits_and_adds_without_losing_what_it_cannot_see() {
    let (store, mut view) = opened("/v1/1/tickets").await;
    view[1]["estimate"] = json!("045");
    view.as_array_mut().unwrap().push(json!({ "title": "Keys", "estimate": "5" }));
    let (status, shown) = send(&store, "PUT", "/v1/1/tickets", view).await;
    assert_eq!((status, &shown[2]), (200, &json!({ "id": 4, "title": "Keys", "estimate": "5" })));
    let mut wanted = sample();
    (wanted[2].minutes, wanted[2].revision) = (45, 2);
    let (subject, staff_note) = ("Keys".into(), String::new());
    wanted.push(Ticket { id: 4, tenant: 1, subject, minutes: 5, priority: 0, revision: 1, staff_note });
    assert_eq!(*store.lock().unwrap(), wanted);
}

#[tokio::test]
async fn every_wrong_field_is_reported() {
    let (store, mut view) = opened("/v1/1/tickets").await;
    (view[0]["estimate"], view[1]["estimate"]) = (json!("soon"), json!("-1"));
    let (status, errors) = send(&store, "PUT", "/v1/1/tickets", view).await;
    assert_eq!((status, places(&errors)), (422, vec!["view[0].estimate", "view[1].estimate"]));
    assert_eq!(*store.lock().unwrap(), sample());
}

#[tokio::test]
async fn no_request_reaches_another_tenants_ticket() {
    for (path, field, value) in [
        ("/v2/1/tickets", "url", json!("/tickets/2")),
        ("/v2/1/tickets", "id", json!(2)),
        ("/v1/1/tickets", "id", json!(2)),
    ] {
        let (store, mut view) = opened(path).await;
        view[0][field] = value;
        let (status, errors) = send(&store, "PUT", path, view).await;
        assert_eq!(status, 422, "{path}, {field}");
        assert!(!errors.to_string().contains("key account"));
        assert_eq!(*store.lock().unwrap(), sample());
    }
}

#[tokio::test]
async fn patches_of_both_versions_merge_until_they_meet() {
    let (store, old) = opened("/v1/1/tickets").await;
    let new = send(&store, "GET", "/v2/1/tickets", Value::Null).await.1;
    let patch = |base: &Value, field: &str, value: Value| {
        let mut edited = base.clone();
        edited[0][field] = value;
        json!({ "base": base, "edited": edited })
    };
    assert_eq!(send(&store, "PATCH", "/v2/1/tickets", patch(&new, "minutes", json!(90))).await.0, 200);
    let (status, shown) =
        send(&store, "PATCH", "/v1/1/tickets", patch(&old, "title", json!("Slow VPN"))).await;
    assert_eq!((status, &shown[0]), (200, &json!({ "id": 1, "title": "Slow VPN", "estimate": "90" })));
    let (status, errors) = send(&store, "PATCH", "/v1/1/tickets", patch(&old, "estimate", json!("10"))).await;
    assert_eq!((status, places(&errors)), (409, vec!["view[0].estimate"]));
}
