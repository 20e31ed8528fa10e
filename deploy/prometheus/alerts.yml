# Every scheduler reports the same figures from the ledger, so they are joined by max, not sum.
groups:
  - name: pickwave
    rules:
      - alert: PickwaveNoScheduler
        expr: absent(pickwave_broker_up)
        for: 2m
        labels: {severity: critical}
        annotations: {summary: No scheduler answers.}

      - alert: PickwaveBrokerDown
        expr: max(pickwave_broker_up) == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: No scheduler can reach Redis.}

      - alert: PickwaveNoWorkers
        expr: >
          max by (queue) (pickwave_worker_slots) == 0
          and on () max(pickwave_waves{state=~"queued|running"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "Waves wait, and no worker serves the {{ $labels.queue }} queue."}

      # The wait outlasts the restart of a farm's only worker.
      - alert: PickwaveDeadlineAtRisk
        expr: max(pickwave_waves_at_risk) > 0
        for: 30s
        labels: {severity: critical}
        annotations: {summary: A wave may miss its deadline; pickwave status shows which.}

      - alert: PickwaveWaveVanished
        expr: max(increase(pickwave_waves_vanished_total[15m])) > 0
        labels: {severity: critical}
        annotations: {summary: Redis lost a wave; the scheduler's log names it. Submit it again.}

      - alert: PickwaveQueueSlow
        expr: max by (queue) (pickwave_queue_age_seconds) > 1800
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "A {{ $labels.queue }} job has waited over 30 minutes."}

      - alert: PickwaveWaveFailed
        expr: max(increase(pickwave_waves_ended_total{state="failed"}[15m])) > 0
        labels: {severity: warning}
        annotations: {summary: A wave failed; pickwave status gives the reason.}

      - alert: PickwaveJobsRetried
        expr: max(increase(pickwave_job_retries_total[15m])) > 10
        labels: {severity: warning}
        annotations: {summary: Jobs keep being sent again; workers may be short of memory.}
