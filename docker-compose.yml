# A farm on one machine. See docs/farm.md.
x-pickwave: &pickwave
  build:
    context: .
    dockerfile: deploy/Dockerfile
  environment: &broker
    PICKWAVE_BROKER: "redis://:${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}@redis:6379/0"
  volumes:
    - kernels:/var/cache/pickwave
  depends_on:
    redis:
      condition: service_healthy
  healthcheck:
    test:
      - CMD
      - python
      - -c
      - import urllib.request; urllib.request.urlopen('http://127.0.0.1:9100/health', timeout=4)
    interval: 15s
    timeout: 5s
    # The first start compiles the kernels.
    start_period: 3m
  init: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  restart: unless-stopped

services:
  redis:
    image: redis:7.4
    command:
      - redis-server
      - /etc/redis/redis.conf
      - --requirepass
      - "${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}"
    environment:
      REDISCLI_AUTH: "${REDIS_PASSWORD:?set REDIS_PASSWORD in .env}"
    volumes:
      - ./deploy/redis.conf:/etc/redis/redis.conf:ro
      - redis:/data
    ports: ["127.0.0.1:6379:6379"]
    healthcheck:
      test: [CMD-SHELL, "redis-cli ping | grep -q PONG"]
      interval: 5s
      start_period: 1m
    restart: unless-stopped

  scheduler:
    <<: *pickwave
    command:
      - scheduler
      - --keep-hours=${KEEP_HOURS:-168}
      - --metrics-port=9100
      - --metrics-host=0.0.0.0
    stop_grace_period: 1m

  worker:
    <<: *pickwave
    command:
      - worker
      - --concurrency=${WORKER_CONCURRENCY:-1}
      - --metrics-port=9100
      - --metrics-host=0.0.0.0
    # Time to finish the jobs in hand. Any that need longer are sent to another worker.
    stop_grace_period: 10m

  serve:
    <<: *pickwave
    command:
      - serve
      - --host=0.0.0.0
      - --port=8000
      - --data=/home/pickwave/data
      - --metrics-port=9100
      - --metrics-host=0.0.0.0
    environment:
      <<: *broker
      # Without a token this one service refuses to start, and the rest of the farm runs.
      PICKWAVE_TOKEN: "${PICKWAVE_TOKEN:-}"
    volumes:
      - site:/home/pickwave
    ports: ["127.0.0.1:8000:8000"]
    stop_grace_period: 30s

  prometheus:
    image: prom/prometheus:v2.53.4
    volumes:
      - ./deploy/prometheus:/etc/prometheus:ro
      - prometheus:/prometheus
    ports: ["127.0.0.1:9090:9090"]
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:9090/-/ready"]
      interval: 15s
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.6.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: "${GRAFANA_PASSWORD:?set GRAFANA_PASSWORD in .env}"
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/farm.json
      GF_ANALYTICS_REPORTING_ENABLED: "false"
    volumes:
      - ./deploy/grafana/provisioning:/etc/grafana/provisioning:ro
      - ./deploy/grafana/dashboards:/etc/grafana/dashboards:ro
      - grafana:/var/lib/grafana
    ports: ["127.0.0.1:3000:3000"]
    depends_on: [prometheus]
    healthcheck:
      test: [CMD, wget, -q, --spider, "http://127.0.0.1:3000/api/health"]
      interval: 15s
    restart: unless-stopped

volumes:
  redis:
  kernels:
  site:
  prometheus:
  grafana:
