# promtool test rules deploy/prometheus/alerts_test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: the scheduler goes away
    interval: 1m
    input_series:
      - {series: pickwave_broker_up, values: 1x4 stale}
    alert_rule_test:
      - {eval_time: 4m, alertname: PickwaveNoScheduler}
      - eval_time: 8m
        alertname: PickwaveNoScheduler
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No scheduler answers.}

  - name: one scheduler loses Redis, then both
    interval: 1m
    input_series:
      - {series: 'pickwave_broker_up{instance="a"}', values: 0x10}
      - {series: 'pickwave_broker_up{instance="b"}', values: 1x4 0x5}
    alert_rule_test:
      - {eval_time: 4m, alertname: PickwaveBrokerDown}
      - eval_time: 7m
        alertname: PickwaveBrokerDown
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: No scheduler can reach Redis.}

  - name: a queue without workers matters once a wave waits
    interval: 1m
    input_series:
      - {series: 'pickwave_worker_slots{queue="batching"}', values: 2x10}
      - {series: 'pickwave_worker_slots{queue="routing"}', values: 0x10}
      - {series: 'pickwave_waves{state="done"}', values: 9x10}
      - {series: 'pickwave_waves{state="queued"}', values: 0x4 3x5}
    alert_rule_test:
      - {eval_time: 4m, alertname: PickwaveNoWorkers}
      - eval_time: 8m
        alertname: PickwaveNoWorkers
        exp_alerts:
          - exp_labels: {severity: critical, queue: routing}
            exp_annotations: {summary: "Waves wait, and no worker serves the routing queue."}

  - name: a deadline is at risk for a moment, and later for good
    interval: 1m
    input_series:
      - {series: pickwave_waves_at_risk, values: 0 0 1 0 0 2x5}
    alert_rule_test:
      - {eval_time: 2m, alertname: PickwaveDeadlineAtRisk}
      - {eval_time: 4m, alertname: PickwaveDeadlineAtRisk}
      - eval_time: 6m
        alertname: PickwaveDeadlineAtRisk
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations: {summary: A wave may miss its deadline; pickwave status shows which.}

  - name: a wave vanishes
    interval: 1m
    input_series:
      - {series: pickwave_waves_vanished_total, values: 0x4 1x5}
    alert_rule_test:
      - {eval_time: 4m, alertname: PickwaveWaveVanished}
      - eval_time: 6m
        alertname: PickwaveWaveVanished
        exp_alerts:
          - exp_labels: {severity: critical}
            exp_annotations:
              summary: Redis lost a wave; the scheduler's log names it. Submit it again.

  - name: a queue grows old
    interval: 1m
    input_series:
      - {series: 'pickwave_queue_age_seconds{queue="batching"}', values: 0+60x40}
      - {series: 'pickwave_queue_age_seconds{queue="routing"}', values: 2x40}
    alert_rule_test:
      - {eval_time: 30m, alertname: PickwaveQueueSlow}
      - eval_time: 38m
        alertname: PickwaveQueueSlow
        exp_alerts:
          - exp_labels: {severity: warning, queue: batching}
            exp_annotations: {summary: A batching job has waited over 30 minutes.}

  - name: a wave fails, and the alert clears by itself
    interval: 1m
    input_series:
      - {series: 'pickwave_waves_ended_total{state="done"}', values: 0+5x30}
      - {series: 'pickwave_waves_ended_total{state="failed"}', values: 0x4 1x25}
    alert_rule_test:
      - {eval_time: 4m, alertname: PickwaveWaveFailed}
      - eval_time: 6m
        alertname: PickwaveWaveFailed
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: A wave failed; pickwave status gives the reason.}
      - {eval_time: 25m, alertname: PickwaveWaveFailed}

  - name: one retry is normal, a stream of them is not
    interval: 1m
    input_series:
      - {series: pickwave_job_retries_total, values: 0x4 1x14 1+3x10}
    alert_rule_test:
      - {eval_time: 15m, alertname: PickwaveJobsRetried}
      - eval_time: 28m
        alertname: PickwaveJobsRetried
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Jobs keep being sent again; workers may be short of memory.}
