# promtool test rules infra/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: a stopped projection is one alert, and a slow one another
    interval: 1m
    input_series:
      - { series: 'farthing_projection_failed{name="balances", instance="a"}', values: 1x10 }
      - { series: 'farthing_projection_failed{name="balances", instance="b"}', values: 1x10 }
      - { series: 'farthing_projection_lag_seconds{name="balances"}', values: 60+60x10 }
      - { series: 'farthing_projection_lag_seconds{name="cards"}', values: 9x10 }
    alert_rule_test:
      - alertname: FarthingProjectionStopped
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: page, name: balances }
            exp_annotations:
              summary: balances has failed at an event. GET /v1/projections says which.
      - alertname: FarthingProjectionBehind
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: ticket, name: cards }
            exp_annotations:
              summary: cards is more than five seconds behind the log.

  - name: one node with the lease is enough, and a seller's origin pages nobody
    interval: 1m
    input_series:
      - { series: 'farthing_lease_held{instance="a"}', values: 0x10 }
      - { series: 'farthing_lease_held{instance="b"}', values: 1x10 }
      - series: 'farthing_http_request_seconds_count{route="GET /c/:id", status="502"}'
        values: 0+100x10
    alert_rule_test:
      - { alertname: FarthingNoWorker, eval_time: 10m, exp_alerts: [] }
      - { alertname: FarthingRequestsFailing, eval_time: 10m, exp_alerts: [] }

  - name: failing charges and a lost lease each page
    interval: 1m
    input_series:
      - { series: 'farthing_lease_held{instance="a"}', values: 0x10 }
      - series: 'farthing_http_request_seconds_count{route="POST /v1/charges", status="201"}'
        values: 0+100x10
      - series: 'farthing_http_request_seconds_count{route="POST /v1/charges", status="503"}'
        values: 0+5x10
    alert_rule_test:
      - alertname: FarthingNoWorker
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations:
              summary: No node holds the lease, so projections, settlements and webhooks stand still.
      - alertname: FarthingRequestsFailing
        eval_time: 10m
        exp_alerts:
          - exp_labels: { severity: page }
            exp_annotations:
              summary: More than one request in a hundred fails.
