# Prometheus rules. They expect every node to be scraped under the job `farthing`.
groups:
  - name: farthing
    rules:
      - alert: FarthingNodeDown
        expr: up{job="farthing"} == 0
        for: 2m
        labels: { severity: page }
        annotations:
          summary: '{{ $labels.instance }} does not answer.'

      - alert: FarthingStoreUnavailable
        expr: sum(rate(farthing_problems_total{code="store_unavailable"}[2m])) > 0
        for: 3m
        labels: { severity: page }
        annotations:
          summary: Requests fail for want of a store. GET /health/ready says which.

      - alert: FarthingRequestsFailing
        # The gateway's 502 and 504 are a seller's origin, and no fault of the ledger.
        expr: |
          sum(rate(farthing_http_request_seconds_count{route=~".* /v1/.*", status=~"500|503"}[5m]))
            / sum(rate(farthing_http_request_seconds_count{route=~".* /v1/.*"}[5m])) > 0.01
        for: 5m
        labels: { severity: page }
        annotations:
          summary: More than one request in a hundred fails.

      - alert: FarthingChargesSlow
        expr: |
          histogram_quantile(0.99,
            sum by (le) (rate(farthing_http_request_seconds_bucket{route="POST /v1/charges"}[5m]))) > 0.25
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: One charge in a hundred takes more than 250 ms.

      - alert: FarthingNoWorker
        expr: max(farthing_lease_held) == 0
        for: 1m
        labels: { severity: page }
        annotations:
          summary: No node holds the lease, so projections, settlements and webhooks stand still.

      - alert: FarthingProjectionStopped
        expr: max by (name) (farthing_projection_failed) == 1
        for: 1m
        labels: { severity: page }
        annotations:
          summary: '{{ $labels.name }} has failed at an event. GET /v1/projections says which.'

      - alert: FarthingNeedsAttention
        expr: max by (name) (farthing_alert) == 1
        for: 2m
        labels: { severity: page }
        annotations:
          summary: "{{ $labels.name }} keeps failing, or has found a fault. The node's log says what."

      - alert: FarthingProjectionBehind
        # A query waits five seconds for its projection, and then fails.
        expr: |
          max by (name) (farthing_projection_lag_seconds) > 5
            unless max by (name) (farthing_projection_failed) == 1
        for: 5m
        labels: { severity: ticket }
        annotations:
          summary: '{{ $labels.name }} is more than five seconds behind the log.'

      - alert: FarthingAppendsConflict
        expr: |
          sum(rate(farthing_append_conflicts_total[10m])) / sum(rate(farthing_events_total[10m])) > 0.1
        for: 15m
        labels: { severity: ticket }
        annotations:
          summary: Nodes often write one stream at once, and must decide again.

      - alert: FarthingJunkCredentials
        expr: sum by (kind) (rate(farthing_junk_total[5m])) > 10
        for: 10m
        labels: { severity: ticket }
        annotations:
          summary: 'More than ten false credentials a second, of the kind {{ $labels.kind }}.'
