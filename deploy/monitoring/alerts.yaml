# Prometheus rules for Graphweld. The thresholds are a start: fit them to your traffic.
groups:
  - name: graphweld
    rules:
      - alert: GraphweldNoSupergraph
        expr: graphweld_supergraph_loaded_timestamp_seconds == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $labels.instance }} has no supergraph to serve."
          description: "`lastRefusal` in its /status has the cause."

      - alert: GraphweldServerErrors
        expr: |
          sum by (job) (rate(graphweld_requests_total{status=~"5.."}[5m]))
            / sum by (job) (rate(graphweld_requests_total[5m])) > 0.02
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $value | humanizePercentage }} of the requests to {{ $labels.job }} get a 5xx status."
          description: 503 is shed load, so add gateways. For 500, search the log for INTERNAL_ERROR.

      - alert: GraphweldSubgraphFailing
        expr: |
          sum by (job, subgraph) (rate(graphweld_subgraph_requests_total{outcome!="ok", outcome!="cancelled"}[5m]))
            / sum by (job, subgraph) (rate(graphweld_subgraph_requests_total[5m])) > 0.05
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: "{{ $value | humanizePercentage }} of the requests to subgraph {{ $labels.subgraph }} fail."
          description: Clients get status 200 with errors. The gateway's log has each cause.

      - alert: GraphweldBreakerOpening
        expr: sum by (job, subgraph) (increase(graphweld_subgraph_breaker_opens_total[5m])) > 0
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The breaker of subgraph {{ $labels.subgraph }} keeps opening."
          description: While it is open, that subgraph's fields fail without a request to it.

      - alert: GraphweldSlow
        expr: |
          histogram_quantile(0.95, sum by (job, le) (rate(graphweld_request_duration_seconds_bucket{kind="query"}[5m]))) > 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "One query in twenty to {{ $labels.job }} takes {{ $value | humanizeDuration }} or longer."
          description: Compare the subgraphs' latency with the event loop's delay.

      - alert: GraphweldOverloaded
        expr: |
          histogram_quantile(0.9, sum by (job, instance, le) (rate(graphweld_event_loop_delay_seconds_bucket[5m]))) > 0.1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "The event loop of {{ $labels.instance }} runs {{ $value | humanizeDuration }} late."
          description: It is short of CPU. Add workers or gateways.

      - alert: GraphweldReloadStuck
        expr: graphweld_reload_behind == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: "{{ $labels.instance }} cannot load what its source holds."
          description: "The last good version keeps serving. `lastRefusal` in its /status has the cause."

      - alert: GraphweldVersionsDiffer
        expr: count by (job) (count by (job, version) (graphweld_supergraph_info)) > 1
        for: 15m
        labels: { severity: warning }
        annotations:
          summary: "The gateways of {{ $labels.job }} serve {{ $value }} versions."
          description: "`graphweld status` shows which serves what. Give each channel a job of its own."

      - alert: GraphweldWorkerStalled
        expr: graphweld_workers{state="stalled"} > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: "A worker of {{ $labels.instance }} does not answer."
          description: Its connections wait. Kill it with SIGKILL, and another starts.

      - alert: GraphweldWorkersEnding
        expr: increase(graphweld_worker_exits_total[15m]) > 2
        labels: { severity: warning }
        annotations:
          summary: "The workers of {{ $labels.instance }} keep ending."
          description: Search the log for WORKER_ENDED.
