# A production site. Copy .env.example to .env first: nothing here has a default password.
name: makewhole

x-makewhole: &makewhole
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    MAKEWHOLE_SECRET_KEY: ${MAKEWHOLE_SECRET_KEY:?Set it in .env}
    MAKEWHOLE_SITE_URL: ${MAKEWHOLE_SITE_URL:?Set it in .env}
    DATABASE_URL: postgres://makewhole:${POSTGRES_PASSWORD:?Set it in .env}@postgres:5432/makewhole
    REDIS_URL: redis://:${REDIS_PASSWORD:?Set it in .env}@redis:6379/0
    MAKEWHOLE_HEARTBEAT_FILE: /tmp/heartbeat
  volumes:
    - data:/data
    - backups:/backups
  cap_drop: [ALL]
  security_opt: [no-new-privileges:true]

x-background: &background
  <<: *makewhole
  depends_on:
    # The web server is ready once it has migrated the database.
    web: {condition: service_healthy}
    redis: {condition: service_healthy}
  healthcheck:
    test: [CMD-SHELL, 'find "$$MAKEWHOLE_HEARTBEAT_FILE" -mmin -2 | grep -q .']
    interval: 30s
    start_period: 1m

services:
  web:
    <<: *makewhole
    command: [makewhole, serve, --host, 0.0.0.0, --port, "8000"]
    # For the proxy that holds the TLS certificate, and nobody else.
    ports: ["127.0.0.1:8000:8000"]
    depends_on:
      postgres: {condition: service_healthy}
    healthcheck:
      test: [CMD, curl, --fail, --silent, "http://127.0.0.1:8000/ready/"]
      interval: 10s
      start_period: 5m

  worker:
    <<: *background
    command: [makewhole, worker, --processes, "2"]
    stop_grace_period: 2m
    cpu_shares: 256  # of the usual 1024, so that pages come first when every core is busy
    deploy: {replicas: 2}

  scheduler:
    <<: *background
    command: [makewhole, scheduler]

  postgres:
    image: postgres:17
    restart: unless-stopped
    user: postgres
    shm_size: 256mb
    environment:
      POSTGRES_USER: makewhole
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it in .env}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes: ["database:/var/lib/postgresql/data"]
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, makewhole]
      interval: 5s
      start_period: 1m

  # It carries only the ids of jobs, which the scheduler can send again, so it has nothing to keep.
  redis:
    image: redis:7
    restart: unless-stopped
    user: redis
    command: [sh, -c, 'exec redis-server --save "" --requirepass "$$REDISCLI_AUTH"']
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?Set it in .env}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s

volumes:
  backups:
  data:
  database:
