# promtool test rules infra/alerts.test.yml
rule_files: [alerts.yml]
tests:
  - name: a stopped projection is one alert, and a slow one another
    input_series:
      - { series: 'farthing_projection_failed{name="balances", instance="a"}', values: 1x10 }
      - { series: 'farthing_projection_failed{name="balances", instance="b"}', values: 1x10 }
      - { series: 'farthing_projection_lag_seconds{name="balances"}', values: 60+60x10 }
      - { series: 'farthing_projection_lag_seconds{name="cards"}', values: 9x10 }
    promql_expr_test:
      - expr: count by (alertname, name) (ALERTS{alertstate="firing"})
        eval_time: 10m
        exp_samples:
          - { labels: '{alertname="FarthingProjectionStopped", name="balances"}', value: 1 }
          - { labels: '{alertname="FarthingProjectionBehind", name="cards"}', value: 1 }

  - name: one node with the lease is enough, and a seller's origin pages nobody
    input_series:
      - { series: 'farthing_lease_held{instance="a"}', values: 0x10 }
      - { series: 'farthing_lease_held{instance="b"}', values: 1x10 }
      - series: 'farthing_http_request_seconds_count{route="GET /c/:id", status="502"}'
        values: 0+100x10
    promql_expr_test:
      - { expr: ALERTS, eval_time: 10m, exp_samples: [] }

  - name: failing charges and a lost lease each page
    input_series:
      - { series: 'farthing_lease_held{instance="a"}', values: 0x10 }
      - series: 'farthing_http_request_seconds_count{route="POST /v1/charges", status="201"}'
        values: 0+100x10
      - series: 'farthing_http_request_seconds_count{route="POST /v1/charges", status="503"}'
        values: 0+5x10
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing", severity="page"})
        eval_time: 10m
        exp_samples:
          - { labels: '{alertname="FarthingNoWorker"}', value: 1 }
          - { labels: '{alertname="FarthingRequestsFailing"}', value: 1 }
