# A clinic on PostgreSQL and Redis. docs/deployment.md says what to put in .env first.
name: gaitclinic

x-application: &application
  build: .
  init: true
  restart: unless-stopped
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  # Every other setting in .env, such as S3's, reaches the application as it is.
  env_file: .env
  environment:
    GAITCLINIC_URL: ${GAITCLINIC_URL:?Set it in .env to the address that users type}
    GAITCLINIC_SECRET_KEY: ${GAITCLINIC_SECRET_KEY:?Make one with openssl rand -hex 32}
    GAITCLINIC_DATA_DIR: /data
    DATABASE_URL: postgres://gaitclinic@database:5432/gaitclinic
    # Apart from the URL, so that it may hold any character.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Make one with openssl rand -hex 32}
    REDIS_URL: redis://redis:6379/0
  volumes:
    - data:/data
  depends_on:
    migrate: {condition: service_completed_successfully}
    redis: {condition: service_healthy}
  healthcheck:
    test: [CMD, gaitclinic, check]
    interval: 60s
    timeout: 30s
    start_period: 30s

services:
  database:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: gaitclinic
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Make one with openssl rand -hex 32}
    # By default, PostgreSQL logs the values of a statement that fails, names included.
    command: [postgres, -c, log_error_verbosity=terse, -c, log_min_error_statement=panic]
    # Parallel queries fail in a container's usual 64 MB.
    shm_size: 256m
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, which the image opens only once it has created the database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, gaitclinic]
      interval: 5s
      retries: 20

  redis:
    image: redis:7
    restart: unless-stopped
    # It need keep nothing: the database knows what is still to be done.
    command: [redis-server, --save, "", --appendonly, "no"]
    healthcheck:
      test: [CMD, redis-cli, -p, "6379", ping]
      interval: 5s
      retries: 20

  migrate:
    <<: *application
    command: [gaitclinic, migrate]
    restart: "no"
    depends_on:
      database: {condition: service_healthy}
    healthcheck: {disable: true}

  web:
    <<: *application
    command: [gaitclinic, web, --bind, "0.0.0.0:8000", --processes, "4"]
    # Only for the proxy on this machine, which ends TLS.
    ports:
      - "127.0.0.1:8000:8000"
    volumes:
      - data:/data
      - backups:/backups
    healthcheck:
      # Not through the outgoing proxy that Docker may have been told to give its containers.
      test:
        - CMD
        - python
        - -c
        - import urllib.request as r; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:8000/healthz')
      interval: 15s
      timeout: 15s
      start_period: 30s

  worker:
    <<: *application
    command: [gaitclinic, worker]
    stop_grace_period: 60s
    deploy:
      replicas: ${WORKERS:-2}

  scheduler:
    <<: *application
    command: [gaitclinic, scheduler]

volumes:
  backups:
  data:
  database:
