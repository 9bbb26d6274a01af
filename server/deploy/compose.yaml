# UNTESTED: this has never been run. Two nodes, on ports 3000 and 3001 of this machine, and one database.
#   export DB_PASSWORD=$(openssl rand -hex 24) ADMIN_TOKEN=$(openssl rand -hex 24) AGENT_TOKEN=$(openssl rand -hex 24)
#   export ENCRYPTION_KEY=$(openssl rand -hex 32)
#   docker compose -f server/deploy/compose.yaml up
x-node: &node
  build: { context: ../.., dockerfile: server/deploy/Dockerfile }
  init: true
  restart: unless-stopped
  stop_grace_period: 45s
  depends_on:
    database: { condition: service_healthy }
  environment:
    CODEMODE_CONFIG: /etc/codemode/config.json
    DB_PASSWORD: ${DB_PASSWORD:?}
    ENCRYPTION_KEY: ${ENCRYPTION_KEY:?}
    ADMIN_TOKEN: ${ADMIN_TOKEN:?}
    AGENT_TOKEN: ${AGENT_TOKEN:?}
  volumes: [".:/etc/codemode:ro"]

services:
  node1: { <<: *node, ports: ["127.0.0.1:3000:3000"] }
  node2: { <<: *node, ports: ["127.0.0.1:3001:3000"] }
  database:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: codemode
      POSTGRES_PASSWORD: ${DB_PASSWORD:?}
    volumes: ["state:/var/lib/postgresql/data"]
    healthcheck: { test: pg_isready --host 127.0.0.1 --username codemode, interval: 2s, retries: 30 }

volumes:
  state:
