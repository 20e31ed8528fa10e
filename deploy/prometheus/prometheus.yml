global:
  scrape_interval: 15s
  evaluation_interval: 15s

rule_files:
  - alerts.yml

# Docker's DNS answers a service's name with the address of each of its containers.
scrape_configs:
  - job_name: pickwave-scheduler
    dns_sd_configs:
      - {names: [scheduler], type: A, port: 9100, refresh_interval: 15s}
  - job_name: pickwave-worker
    dns_sd_configs:
      - {names: [worker], type: A, port: 9100, refresh_interval: 15s}
  - job_name: pickwave-serve
    dns_sd_configs:
      - {names: [serve], type: A, port: 9100, refresh_interval: 15s}
