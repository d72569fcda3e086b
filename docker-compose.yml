# See docs/deploying.md. The secrets come from the environment, or from a .env file beside this one.
services:
  database:
    image: postgres:17
    restart: unless-stopped
    shm_size: 256mb
    environment:
      POSTGRES_DB: cads
      POSTGRES_USER: cads
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set it to a long random text}
    volumes:
      # From postgres:18 on, mount at /var/lib/postgresql instead. See "Upgrade" in the docs.
      - database:/var/lib/postgresql/data
    healthcheck:
      # Over TCP, as the server that sets up a new volume listens on a socket only.
      test: ["CMD", "pg_isready", "--host", "127.0.0.1", "--username", "cads"]
      interval: 5s
      retries: 12

  site:
    build: .
    restart: unless-stopped
    init: true
    stop_grace_period: 40s # Longer than gunicorn's graceful_timeout, so requests can finish.
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    depends_on:
      database:
        condition: service_healthy
    environment:
      DATABASE_URL: postgres://cads@database/cads
      PGPASSWORD: ${POSTGRES_PASSWORD:?Set it to a long random text}
      CADS_SECRET_KEY: ${CADS_SECRET_KEY:?Set it to 50 or more random characters}
      CADS_ALLOWED_HOSTS: ${CADS_ALLOWED_HOSTS:-}
      CADS_HTTPS: ${CADS_HTTPS:-true}
      CADS_PROXIES: ${CADS_PROXIES:-1}
      CADS_RATE_LIMIT: ${CADS_RATE_LIMIT:-600}
      CADS_READING_SECONDS: ${CADS_READING_SECONDS:-10}
      WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
    ports:
      - 127.0.0.1:8000:8000 # For the proxy on this host, and nobody else.
    volumes:
      - data:/var/lib/cads
      - media:/var/lib/cads/media
    healthcheck:
      test: ["CMD", "python", "-m", "cads.probe"]
      interval: 15s
      start_period: 5m

volumes:
  database:
  data:
  media:
