apiVersion: 1
providers:
  - name: Pickwave
    type: file
    options:
      path: /etc/grafana/dashboards
