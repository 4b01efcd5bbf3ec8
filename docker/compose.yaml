name: gridsettle

x-app: &app
  image: gridsettle
  pull_policy: never
  init: true
  restart: unless-stopped
  stop_grace_period: 1m
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  environment:
    DJANGO_SETTINGS_MODULE: config.settings.production
    SECRET_KEY: ${SECRET_KEY:?see docker/.env.example}
    ALLOWED_HOSTS: ${ALLOWED_HOSTS:?see docker/.env.example}
    DATABASE_URL: postgres://gridsettle_app:${APP_DATABASE_PASSWORD:?see docker/.env.example}@postgres:5432/gridsettle
    REDIS_URL: redis://:${REDIS_PASSWORD:?see docker/.env.example}@redis:6379/0
    GRIDSETTLE_PROXIES: "1"
    EMAIL_URL: ${EMAIL_URL:-}
    GRIDSETTLE_WEBHOOK_HOSTS: ${GRIDSETTLE_WEBHOOK_HOSTS:-}
    DEFAULT_FROM_EMAIL: ${DEFAULT_FROM_EMAIL:-}
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}

x-health: &health
  interval: 30s
  timeout: 20s
  retries: 3
  start_period: 1m

services:
  postgres:
    image: postgres:17
    restart: unless-stopped
    shm_size: 1gb
    command:
      - postgres
      - --shared_buffers=512MB
      - --work_mem=32MB
      - --max_wal_size=2GB
      - --random_page_cost=1.1
      - --jit=off
      - --client_connection_check_interval=1s
    environment:
      POSTGRES_USER: gridsettle # the superuser, whose password no other container is given
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?see docker/.env.example}
      APP_DATABASE_PASSWORD: ${APP_DATABASE_PASSWORD:?see docker/.env.example}
      POSTGRES_INITDB_ARGS: --data-checksums
    volumes:
      - books:/var/lib/postgresql/data
      - ./app-role.sql:/docker-entrypoint-initdb.d/app-role.sql:ro
    healthcheck:
      test: [CMD, pg_isready, --host=127.0.0.1, --username=gridsettle]
      interval: 5s
      retries: 20

  # It keeps nothing on disk: a message only wakes a worker.
  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, "", --requirepass, "${REDIS_PASSWORD:?see docker/.env.example}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD:?see docker/.env.example}
    healthcheck:
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 5s
      retries: 20

  migrate:
    <<: *app
    build: {context: .., dockerfile: docker/Dockerfile}
    restart: "no"
    command: [gridsettle, migrate, --no-input]
    depends_on:
      postgres: {condition: service_healthy}

  web:
    <<: *app
    command: [gridsettle, web, --host, 0.0.0.0, --port, "8000"]
    ports: ["127.0.0.1:8000:8000"] # for the TLS proxy on this host
    healthcheck:
      <<: *health
      test: [CMD, gridsettle, health, --only, database, --port, "8000"]

  worker-daily:
    <<: *app
    command: [gridsettle, worker, --queues, daily, --concurrency, "4"] # one a core could use up connections
    healthcheck:
      <<: *health
      test: [CMD, gridsettle, health, --only, daily]

  worker-auctions:
    <<: *app
    command: [gridsettle, worker, --queues, auctions, --concurrency, "1"]
    healthcheck:
      <<: *health
      test: [CMD, gridsettle, health, --only, auctions]

  worker-background:
    <<: *app
    command: [gridsettle, worker, --queues, background, --exact, --concurrency, "2"]
    healthcheck:
      <<: *health
      test: [CMD, gridsettle, health, --only, background]

  worker-analysis:
    <<: *app
    command: [gridsettle, worker, --queues, analysis, --concurrency, "2"]
    healthcheck:
      <<: *health
      test: [CMD, gridsettle, health, --only, analysis]

  beat:
    <<: *app
    command: [gridsettle, beat]
    healthcheck:
      <<: *health
      test: [CMD, gridsettle, health, --only, beat]

volumes:
  books:
